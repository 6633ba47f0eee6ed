package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;

/** The raw rows that are kept, one for each person and complete, in their coded form. */
final class CodedRows {
  private final RawTable raw;
  private final List<Coding> codings;
  private final BitSet surplus;

  /** What the kept rows hold, and what the others lacked, for each coding. */
  static final class Census {
    private final List<NumberSummary> values = new ArrayList<>();
    private final List<BitSet> levels = new ArrayList<>();
    private final List<Long> missing = new ArrayList<>();
    private final List<Integer> blocks = new ArrayList<>();

    private final List<Long> firstRows = new ArrayList<>();

    private Census merge(Census other) {
      other.firstRows.forEach(first -> firstRows.add(kept() + first));
      for (int j = 0; j < values.size(); j++) {
        values.get(j).merge(other.values.get(j));
        levels.get(j).or(other.levels.get(j));
        missing.set(j, missing.get(j) + other.missing.get(j));
      }
      blocks.addAll(other.blocks);
      return this;
    }

    long kept() {
      return values.get(0).count();
    }

    NumberSummary values(int coding) {
      return values.get(coding);
    }

    int[] levels(int coding) {
      return levels.get(coding).stream().toArray();
    }

    long missing(int coding) {
      return missing.get(coding);
    }

    /** The raw blocks that keep at least one row. */
    List<Integer> blocks() {
      return blocks;
    }

    /** For each of those blocks, the kept rows before it. */
    List<Long> firstRows() {
      return firstRows;
    }
  }

  CodedRows(RawTable raw, List<Coding> codings, BitSet surplus) {
    this.raw = raw;
    this.codings = codings;
    this.surplus = surplus;
  }

  Census census() {
    return Blocks.reduce(raw.blocks(), this::census, Census::merge);
  }

  private Census census(int block) {
    long[] missing = new long[codings.size()];
    double[][] columns = block(block, missing);
    Census census = new Census();
    for (int j = 0; j < columns.length; j++) {
      BitSet levels = new BitSet();
      if (codings.get(j) instanceof FactorCoding) {
        Arrays.stream(columns[j]).forEach(level -> levels.set((int) level));
      }
      census.values.add(NumberSummary.of(columns[j]));
      census.levels.add(levels);
      census.missing.add(missing[j]);
    }
    if (census.kept() > 0) {
      census.blocks.add(block);
      census.firstRows.add(0L);
    }
    return census;
  }

  /** New arrays, one for each coding. */
  double[][] block(int index) {
    return block(index, new long[codings.size()]);
  }

  private double[][] block(int index, long[] missing) {
    Function<String, double[]> cells = raw.block(index);
    int count = raw.rowsIn(index);
    BitSet repeats = surplus.get(index * Blocks.ROWS, index * Blocks.ROWS + count);
    BitSet dropped = (BitSet) repeats.clone();
    double[][] columns = new double[codings.size()][];
    for (int j = 0; j < columns.length; j++) {
      columns[j] = codings.get(j).code(cells.apply(codings.get(j).source()));
      missing[j] = markMissing(columns[j], repeats, dropped);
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
}
