package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Turns raw rows into coded ones, and drops those that are incomplete.
 *
 * @param unused the rows that are left out whatever they hold, by their place in the source
 * @param imputed the columns whose missing values cost no row, and stay NaN
 * @param only the group whose rows are kept, if the others are not
 */
record CodedRows(List<Coding> codings, BitSet unused, Set<String> imputed, Optional<Only> only) {
  /** The rows to which a coding gives one code. */
  record Only(Coding coding, double code) {
    private void markOthers(RawBlock block, BitSet others) {
      double[] codes = coding.code(block.cells(coding.source()));
      IntStream.range(0, codes.length).filter(i -> codes[i] != code).forEach(others::set);
    }
  }

  CodedRows(List<Coding> codings, BitSet unused, Set<String> imputed) {
    this(codings, unused, imputed, Optional.empty());
  }

  CodedRows(List<Coding> codings, BitSet unused) {
    this(codings, unused, Set.of());
  }

  CodedRows {
    codings = List.copyOf(codings);
  }

  /** New arrays of the rows that are kept, one for each coding. */
  double[][] code(RawBlock block, long firstRow) {
    return code(block, firstRow, new long[codings.size()]);
  }

  /** The same, and puts each coding's count of missing values in {@code missing}. */
  double[][] code(RawBlock block, long firstRow, long[] missing) {
    int count = block.rows();
    BitSet repeats = unused.get(Math.toIntExact(firstRow), Math.toIntExact(firstRow + count));
    only.ifPresent(group -> group.markOthers(block, repeats));
    BitSet dropped = (BitSet) repeats.clone();
    double[][] columns = new double[codings.size()][];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = codings.get(j).code(block.cells(codings.get(j).source()));
      missing[j] =
          imputed.contains(codings.get(j).name()) ? 0 : markMissing(columns[j], repeats, dropped);
    }
    if (!dropped.isEmpty()) {
      dropped.flip(0, count);
      int[] kept = dropped.stream().toArray();
      Arrays.setAll(columns, j -> pick(columns[j], kept));
    }
    return columns;
  }

  private static int markMissing(double[] values, BitSet repeats, BitSet dropped) {
    int missing = 0;
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i]) && !repeats.get(i)) {
        dropped.set(i);
        missing++;
      }
    }
    return missing;
  }

  private static double[] pick(double[] values, int[] rows) {
    double[] picked = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = values[rows[i]];
    }
    return picked;
  }

  /** The same, of one group's rows. */
  CodedRows within(Only group) {
    return new CodedRows(codings, unused, imputed, Optional.of(group));
  }
}
