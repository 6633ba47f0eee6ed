package org.gramshare.custodian.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.shared.data.Change;

/**
 * A number, converted, top and bottom coded and perhaps filled, or the flag that says where it was
 * filled.
 *
 * @param fill what a missing cell becomes, or NaN to drop its row
 */
record NumberCoding(
    String source, Conversion conversion, double bottom, double top, double fill, boolean isFlag)
    implements Coding {

  /** Where the spec gives no number to fill with, it is zero until {@link #filledWith}. */
  static NumberCoding of(RawColumn column) {
    ColumnSpec spec = column.spec();
    return new NumberCoding(
        column.name(),
        spec.conversion(),
        spec.bottom(),
        spec.top(),
        spec.missing() == ColumnSpec.Missing.FILL ? spec.fill().orElse(0) : Double.NaN,
        false);
  }

  /**
   * Fills with the rounded mean of the released values. A mean of any others could give away an
   * outlier that was capped or dropped.
   */
  NumberCoding filledWith(NumberSummary values, NumberSummary flags) {
    double mean = flags.mean() < 1 ? values.mean() / (1 - flags.mean()) : 0;
    double rounded =
        values.whole()
            ? Math.rint(mean)
            : new BigDecimal(mean).round(new MathContext(3)).doubleValue();
    return new NumberCoding(
        source, conversion, bottom, top, Math.max(bottom, Math.min(top, rounded)), isFlag);
  }

  NumberCoding flag() {
    return new NumberCoding(source, conversion, bottom, top, fill, true);
  }

  @Override
  public String name() {
    return isFlag ? Change.Filled.flagOf(source) : source;
  }

  @Override
  public double[] code(double[] cells) {
    return codeConverted(
        isFlag || conversion.equals(Conversion.NONE)
            ? cells
            : Arrays.stream(cells).map(conversion::apply).toArray());
  }

  private double[] codeConverted(double[] cells) {
    double[] values = cells.clone();
    if (isFlag) {
      Arrays.setAll(values, i -> Double.isNaN(cells[i]) ? 1 : 0);
    } else if (Double.isFinite(bottom) || Double.isFinite(top) || !Double.isNaN(fill)) {
      Arrays.setAll(
          values, i -> Double.isNaN(cells[i]) ? fill : Math.max(bottom, Math.min(top, cells[i])));
    }
    return values;
  }

  /**
   * The same for a sample made elsewhere, which is in the released unit. The fill may already stand
   * there, even beyond the top or the bottom.
   */
  double[] codeGiven(double[] cells) {
    return codeConverted(
        Arrays.stream(cells).map(cell -> cell == fill ? Double.NaN : cell).toArray());
  }

  List<Change> changes(ColumnSpec settings) {
    return isFlag ? List.of(new Change.Filled(source, fill)) : settings.changesOfNumber(source);
  }
}
