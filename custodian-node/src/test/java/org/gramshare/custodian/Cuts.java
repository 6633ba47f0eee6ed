package org.gramshare.custodian;

import java.util.Random;
import java.util.function.BiFunction;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/** An unkind engine: it cuts rows anywhere, runs them in any order, and merges in any grouping. */
public final class Cuts {
  private Cuts() {}

  /**
   * Runs an aggregate over so many rows. {@code block} gives those from one place up to another.
   */
  public static <B, T> T run(
      Aggregate<B, T> aggregate, int rows, BiFunction<Integer, Integer, B> block, long seed) {
    return run(aggregate, 0, rows, block, new Random(seed), 6);
  }

  private static <B, T> T run(
      Aggregate<B, T> aggregate,
      int from,
      int to,
      BiFunction<Integer, Integer, B> block,
      Random random,
      int depth) {
    if (depth == 0 || to - from == 1) {
      return aggregate.of(block.apply(from, to), from);
    }
    int cut = from + 1 + random.nextInt(to - from - 1);
    if (random.nextBoolean()) {
      T later = run(aggregate, cut, to, block, random, depth - 1);
      return aggregate.merge(run(aggregate, from, cut, block, random, depth - 1), later);
    }
    T earlier = run(aggregate, from, cut, block, random, depth - 1);
    return aggregate.merge(earlier, run(aggregate, cut, to, block, random, depth - 1));
  }

  /** Rows as a table of this engine. */
  public static Table table(Rows rows, long seed) {
    Moments moments = Moments.of(rows);
    return new Table() {
      @Override
      public Schema schema() {
        return rows.schema();
      }

      @Override
      public Moments moments() {
        return moments;
      }

      @Override
      public <T> T aggregate(Aggregate<Rows, T> aggregate) {
        return run(aggregate, rows.count(), rows::slice, seed);
      }
    };
  }
}
