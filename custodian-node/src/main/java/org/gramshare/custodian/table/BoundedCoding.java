package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.DeclaredLevels;
import org.gramshare.custodian.spec.Domain;

/**
 * Codes one column of a private release. Each value follows from its own cell and the spec. A cell
 * that does not fit is missing, and a number beyond a bound is moved to it.
 */
record BoundedCoding(Domain.Measured declared, RawColumn raw) implements Coding {
  @Override
  public String source() {
    return declared.source();
  }

  @Override
  public String name() {
    return declared.column().name();
  }

  @Override
  public double[] code(double[] cells) {
    if (!declared.column().isFactor()) {
      return new NumberCoding(
              source(),
              raw.spec().conversion(),
              declared.bounds().least(),
              declared.bounds().most(),
              declared.fill().orElse(Double.NaN),
              declared.flagsFills())
          .code(cells);
    }
    double missing =
        raw.spec().missing() == ColumnSpec.Missing.LEVEL
            ? declared
                .column()
                .levels()
                .indexOf(DeclaredLevels.released(raw.spec(), Labels.MISSING))
            : -1;
    Map<Long, Integer> known = new HashMap<>();
    return Arrays.stream(cells)
        .map(
            cell ->
                known.computeIfAbsent(
                    Double.doubleToRawLongBits(cell), unused -> raw.declaredLevel(cell)))
        .map(level -> level >= 0 ? level : missing >= 0 ? missing : Double.NaN)
        .toArray();
  }
}
