package org.gramshare.custodian.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Combination;

/**
 * The real rows that the generator learns from: all of a small table, or a sample of a large one.
 */
public final class Training implements Aggregate<Rows, List<Rows>> {
  /** The sample is held whole and sorted by each column, so its rows and values are bounded. */
  private static final int MOST_ROWS = 100_000;

  private static final int MOST_VALUES = 4_000_000;

  /** A rare level's rows are taken more often, so that about this many are kept. */
  private static final int PER_LEVEL = 30;

  /** However wide the table, there are as many rows to learn from as a usual sample has. */
  private static final int FEWEST_ROWS = 20_000;

  /** 2⁶⁴ over the golden ratio, whose multiples spread neighbouring rows' seeds far apart. */
  private static final long SEED_STEP = 0x9e3779b97f4a7c15L;

  private final double rate;
  private final double[][] levelRates;
  private final long seed;

  private Training(double rate, double[][] levelRates, long seed) {
    this.rate = rate;
    this.levelRates = levelRates;
    this.seed = seed;
  }

  /** A uniform sample of bounded size, plus rows of rare levels. The source must be secret. */
  public static Rows of(Table table, SplittableRandom random) {
    return of(
        table,
        Math.min(MOST_ROWS, Math.max(FEWEST_ROWS, MOST_VALUES / table.schema().columns().size())),
        random);
  }

  static Rows of(Table table, int size, SplittableRandom random) {
    double rate = size / (double) table.moments().n();
    return Rows.concatenate(
        table.aggregate(new Training(rate, levelRates(table), random.split().nextLong())));
  }

  @Override
  public List<Rows> of(Rows block, long firstRow) {
    return new ArrayList<>(List.of(rate >= 1 ? block : thin(block, firstRow)));
  }

  @Override
  public List<Rows> merge(List<Rows> earlier, List<Rows> later) {
    earlier.addAll(later);
    return earlier;
  }

  private Rows thin(Rows block, long firstRow) {
    double[] chances = new double[block.count()];
    Arrays.fill(chances, rate);
    for (int j = 0; j < levelRates.length; j++) {
      for (int i = 0; i < chances.length && levelRates[j].length > 0; i++) {
        chances[i] = Math.max(chances[i], levelRates[j][(int) block.value(i, j)]);
      }
    }
    return block.select(
        IntStream.range(0, chances.length).filter(i -> lot(firstRow + i) < chances[i]).toArray());
  }

  /** A uniform number that depends only on the seed and the row's place. */
  private double lot(long row) {
    return new SplittableRandom(seed + row * SEED_STEP).nextDouble();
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
