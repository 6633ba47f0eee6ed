package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Combination;

/**
 * The real rows that the generator learns from: all of a small table, or a sample of a large one.
 */
public final class Training {
  private static final int MOST_ROWS = 100_000;
  private static final int MOST_VALUES = 4_000_000;

  /** A rare level's rows are taken more often, so that about this many are kept. */
  private static final int PER_LEVEL = 30;

  private Training() {}

  /** A uniform sample of bounded size, plus rows of rare levels. */
  public static Rows of(Table table, SplittableRandom random) {
    return of(
        table,
        Math.min(MOST_ROWS, Math.max(20_000, MOST_VALUES / table.schema().columns().size())),
        random);
  }

  static Rows of(Table table, int size, SplittableRandom random) {
    double rate = size / (double) table.moments().n();
    double[][] levelRates = levelRates(table);
    List<SplittableRandom> randoms = Stream.generate(random::split).limit(table.blocks()).toList();
    return Rows.concatenate(
        IntStream.range(0, table.blocks())
            .parallel()
            .mapToObj(
                i ->
                    rate >= 1
                        ? table.block(i)
                        : thin(table.block(i), rate, levelRates, randoms.get(i)))
            .toList());
  }

  private static Rows thin(
      Rows block, double rate, double[][] levelRates, SplittableRandom random) {
    double[] chances = new double[block.count()];
    Arrays.fill(chances, rate);
    for (int j = 0; j < levelRates.length; j++) {
      for (int i = 0; i < chances.length && levelRates[j].length > 0; i++) {
        chances[i] = Math.max(chances[i], levelRates[j][(int) block.value(i, j)]);
      }
    }
    return block.select(
        IntStream.range(0, chances.length).filter(i -> random.nextDouble() < chances[i]).toArray());
  }

  private static double[][] levelRates(Table table) {
    Schema schema = table.schema();
    double[][] rates = new double[schema.columns().size()][];
    Arrays.setAll(
        rates,
        j ->
            Combination.indicators(schema, j).stream()
                .mapToDouble(
                    level ->
                        PER_LEVEL
                            / Math.max(
                                1, level.mean(table.moments()) * (double) table.moments().n()))
                .toArray());
    return rates;
  }
}
