package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.source.Sources;

/** The cells of a table that was read on this machine. */
record LocalStore(Blocks blocks, long rows) implements RawStore {
  /** Enough blocks to keep the cores busy, and few enough that their results fit in memory. */
  private static final int AT_ONCE = 16;

  /** A row that is being compared takes 32 bytes, and a group may have a fifth of the heap. */
  private static final int HEAP_BYTES_FOR_A_KEY = 160;

  /** Reads a source into memory, and into a temporary file once that has its share. */
  static RawTable read(
      String location, Map<String, String> options, TableRequest request, LongConsumer progress) {
    Blocks blocks = new Blocks(Runtime.getRuntime().maxMemory() / 4);
    try {
      Intake intake = Intake.ofWhole(request, blocks::add, progress);
      intake.take(cells -> Sources.read(location, options, cells));
      return intake.finish(new LocalStore(blocks, intake.table().rows()));
    } catch (RuntimeException e) {
      blocks.close();
      throw e;
    }
  }

  /**
   * Runs an aggregate on this machine, over blocks of which all but the last are full. They run in
   * parallel and are merged in order, so that threads cannot change even the rounding.
   */
  static <B, T> T run(Aggregate<B, T> aggregate, long rows, IntFunction<B> block) {
    int count = (int) ((rows + Blocks.ROWS - 1) / Blocks.ROWS);
    T total = null;
    for (int from = 0; from < count; from += AT_ONCE) {
      for (T part :
          IntStream.range(from, Math.min(count, from + AT_ONCE))
              .parallel()
              .mapToObj(index -> aggregate.of(block.apply(index), (long) index * Blocks.ROWS))
              .toList()) {
        total = total == null ? part : aggregate.merge(total, part);
      }
    }
    return requireNonNull(total);
  }

  @Override
  public <T> T aggregate(Map<String, Integer> places, Aggregate<RawBlock, T> aggregate) {
    return run(aggregate, rows, index -> block(index, places));
  }

  private RawBlock block(int index, Map<String, Integer> places) {
    double[][] stored = blocks.get(index);
    int count = rowsOf(index);
    return new RawBlock(count, name -> first(count, stored[requireNonNull(places.get(name))]));
  }

  private int rowsOf(int index) {
    return (int) Math.min(Blocks.ROWS, rows - (long) index * Blocks.ROWS);
  }

  private static double[] first(int count, double[] cells) {
    return count == cells.length ? cells : Arrays.copyOf(cells, count);
  }

  @Override
  public void compare(Comparison comparison, Consumer<Comparison.Repeats> eachGroup) {
    int groups = (int) (1 + rows * HEAP_BYTES_FOR_A_KEY / Runtime.getRuntime().maxMemory());
    for (int group = 0; group < groups; group++) {
      List<Comparison.Keys> parts = new ArrayList<>();
      for (int index = 0; index < blocks.count(); index++) {
        double[] cells = first(rowsOf(index), blocks.get(index)[comparison.place()]);
        parts.add(comparison.keysOf(cells, (long) index * Blocks.ROWS).split(groups).get(group));
      }
      eachGroup.accept(comparison.among(parts));
    }
  }

  @Override
  public void close() {
    blocks.close();
  }
}
