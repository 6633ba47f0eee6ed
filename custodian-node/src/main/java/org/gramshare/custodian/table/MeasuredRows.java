package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The kept rows of a source that was read on this machine. Only the raw cells are stored, so each
 * pass codes them again, one block at a time.
 *
 * @param keptInBlocks how many rows each raw block keeps
 * @param completion fills the gaps of columns that are imputed
 */
record MeasuredRows(
    RawTable raw,
    CodedRows coded,
    List<MeasuredColumn> columns,
    List<Long> keptInBlocks,
    Completion completion) {
  /** Gives a block of the measured columns with no NaN in it. */
  interface Completion {
    double[][] of(double[][] block, long firstRow);
  }

  /** With nothing to fill any gaps. */
  MeasuredRows(
      RawTable raw, CodedRows coded, List<MeasuredColumn> columns, List<Long> keptInBlocks) {
    this(raw, coded, columns, keptInBlocks, (block, firstRow) -> block);
  }

  MeasuredRows completedBy(Completion filling) {
    return new MeasuredRows(raw, coded, columns, keptInBlocks, filling);
  }

  /** These columns alone. */
  Schema schema() {
    return new Schema(columns.stream().map(MeasuredColumn::column).toList());
  }

  /** Runs a pass under a schema that is these columns, and then any derived from them. */
  <T> T aggregate(Schema schema, Aggregate<Rows, T> aggregate) {
    return run(
        aggregate, (block, firstRow) -> Rows.deriving(schema, completion.of(block, firstRow)));
  }

  /** Runs a pass over these columns, which have NaN where a value is to be imputed. */
  <T> T aggregateWithGaps(Aggregate<double[][], T> aggregate) {
    return run(aggregate, (block, firstRow) -> block);
  }

  private <B, T> T run(Aggregate<B, T> aggregate, BiFunction<double[][], Long, B> form) {
    int[] blocks =
        IntStream.range(0, keptInBlocks.size()).filter(i -> keptInBlocks.get(i) > 0).toArray();
    long[] firstRows = new long[blocks.length];
    for (int i = 1; i < blocks.length; i++) {
      firstRows[i] = firstRows[i - 1] + keptInBlocks.get(blocks[i - 1]);
    }
    return Blocks.run(aggregate, firstRows, i -> form.apply(block(blocks[i]), firstRows[i]));
  }

  private double[][] block(int index) {
    double[][] all = coded.code(raw.block(index), (long) index * Blocks.ROWS);
    return columns.stream().map(column -> column.values(all)).toArray(double[][]::new);
  }

  /** The pass that finds the raw rows whose code is not this one. */
  private record Others(Coding coding, double code) implements Aggregate<RawBlock, List<BitSet>> {
    @Override
    public List<BitSet> of(RawBlock block, long firstRow) {
      double[] codes = coding.code(block.cells(coding.source()));
      BitSet others = new BitSet();
      IntStream.range(0, block.rows()).filter(i -> codes[i] != code).forEach(others::set);
      return new ArrayList<>(List.of(others));
    }

    @Override
    public List<BitSet> merge(List<BitSet> earlier, List<BitSet> later) {
      earlier.addAll(later);
      return earlier;
    }
  }

  /** The rows in which a factor or a flag has one level. */
  MeasuredRows withOnly(int column, int level) {
    BitSet unused = (BitSet) coded.unused().clone();
    List<BitSet> others =
        raw.aggregate(new Others(columns.get(column).coding(), columns.get(column).codeOf(level)));
    IntStream.range(0, others.size())
        .forEach(
            block -> others.get(block).stream().forEach(i -> unused.set(block * Blocks.ROWS + i)));
    CodedRows fewer = coded.without(unused);
    return new MeasuredRows(raw, fewer, columns, raw.aggregate(new Census(fewer)).keptInBlocks());
  }
}
