package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The pass that finds, for each coding, what the kept rows hold and what the others lack. */
record Census(CodedRows coded) implements Aggregate<RawBlock, Census.Result> {
  /** The census of some rows. A coding goes by its place in the list. */
  static final class Result {
    private final List<NumberSummary> values = new ArrayList<>();
    private final List<BitSet> levels = new ArrayList<>();
    private final List<Long> missing = new ArrayList<>();
    private final List<Long> keptInBlocks = new ArrayList<>();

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

    /** The rows kept in each of the engine's blocks, from which it can number them. */
    List<Long> keptInBlocks() {
      return keptInBlocks;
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
    result.keptInBlocks.add(result.kept);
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
    earlier.keptInBlocks.addAll(later.keptInBlocks);
    return earlier;
  }
}
