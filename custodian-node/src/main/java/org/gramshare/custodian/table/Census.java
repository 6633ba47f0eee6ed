package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The pass that finds, for each coding, what the kept rows hold and what the others lack. */
record Census(CodedRows coded) implements Aggregate<RawBlock, Census.Result> {
  /** The census of some rows. A coding goes by its place in the list. */
  static final class Result {
    private final List<NumberSummary> values = new ArrayList<>();
    private final List<BitSet> levels = new ArrayList<>();
    private final List<Long> missing = new ArrayList<>();
    private final NavigableMap<Long, Long> keptInBlocks = new TreeMap<>();

    private long kept;

    long kept() {
      return kept;
    }

    NumberSummary values(int coding) {
      return values.get(coding);
    }

    /** A factor's levels that have rows. */
    int[] levels(int coding) {
      return levels.get(coding).stream().toArray();
    }

    long missing(int coding) {
      return missing.get(coding);
    }

    /** The place among the kept rows at which each block starts. */
    Numbering numbering() {
      long[] inSource = keptInBlocks.keySet().stream().mapToLong(first -> first).toArray();
      long[] amongKept = new long[inSource.length];
      for (int i = 1; i < amongKept.length; i++) {
        amongKept[i] = amongKept[i - 1] + requireNonNull(keptInBlocks.get(inSource[i - 1]));
      }
      return new Numbering(inSource, amongKept);
    }
  }

  @Override
  public Result of(RawBlock block, long firstRow) {
    long[] missing = new long[coded.codings().size()];
    double[][] columns = coded.code(block, firstRow, missing);
    Result result = new Result();
    for (int j = 0; j < columns.length; j++) {
      BitSet levels = new BitSet();
      if (coded.codings().get(j) instanceof FactorCoding) {
        Arrays.stream(columns[j])
            .filter(level -> !Double.isNaN(level))
            .forEach(level -> levels.set((int) level));
      }
      result.values.add(NumberSummary.of(columns[j]));
      result.levels.add(levels);
      result.missing.add(missing[j]);
    }
    result.kept = columns[0].length;
    result.keptInBlocks.put(firstRow, result.kept);
    return result;
  }

  @Override
  public Result merge(Result earlier, Result later) {
    for (int j = 0; j < earlier.values.size(); j++) {
      earlier.values.get(j).merge(later.values.get(j));
      earlier.levels.get(j).or(later.levels.get(j));
      earlier.missing.set(j, earlier.missing.get(j) + later.missing.get(j));
    }
    earlier.kept += later.kept;
    earlier.keptInBlocks.putAll(later.keptInBlocks);
    return earlier;
  }
}
