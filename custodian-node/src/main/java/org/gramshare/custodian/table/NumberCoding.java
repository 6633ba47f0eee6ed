package org.gramshare.custodian.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.shared.data.Levels;

/**
 * A number, top and bottom coded and perhaps filled, or the flag that says where it was filled.
 *
 * @param fill what a missing cell becomes, or NaN to drop its row
 */
record NumberCoding(String source, double bottom, double top, double fill, boolean isFlag)
    implements Coding {
  static final String FLAG_SUFFIX = "_missing";

  /** The default fill is the mean to three digits, which is no one's own value. */
  static NumberCoding of(RawColumn column) {
    ColumnSpec spec = column.spec();
    double mean = new BigDecimal(column.numbers().mean()).round(new MathContext(3)).doubleValue();
    double usual =
        Math.max(
            spec.bottom(),
            Math.min(
                spec.top(), column.numbers().whole() ? Math.rint(column.numbers().mean()) : mean));
    double fill =
        spec.missing() == ColumnSpec.Missing.FILL ? spec.fill().orElse(usual) : Double.NaN;
    return new NumberCoding(column.name(), spec.bottom(), spec.top(), fill, false);
  }

  NumberCoding flag() {
    return new NumberCoding(source, bottom, top, fill, true);
  }

  @Override
  public String name() {
    return isFlag ? source + FLAG_SUFFIX : source;
  }

  @Override
  public double[] code(double[] cells) {
    double[] values = cells.clone();
    if (isFlag) {
      Arrays.setAll(values, i -> Double.isNaN(cells[i]) ? 1 : 0);
    } else if (Double.isFinite(bottom) || Double.isFinite(top) || !Double.isNaN(fill)) {
      Arrays.setAll(
          values, i -> Double.isNaN(cells[i]) ? fill : Math.max(bottom, Math.min(top, cells[i])));
    }
    return values;
  }

  List<String> changes() {
    List<String> changes = new ArrayList<>();
    if (isFlag) {
      changes.add(
          "%s: missing values were filled with %s, and %s flags them."
              .formatted(source, Levels.plain(fill), name()));
      return changes;
    }
    if (Double.isFinite(bottom)) {
      changes.add("%s: values below %s were raised to it.".formatted(source, Levels.plain(bottom)));
    }
    if (Double.isFinite(top)) {
      changes.add("%s: values above %s were lowered to it.".formatted(source, Levels.plain(top)));
    }
    return changes;
  }
}
