package org.gramshare.plugins.adsgan;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** A factor or a flag, coded as one indicator for each level. The generator gives their chances. */
final class LevelMargin implements Margin {
  /**
   * Rounds of proportional fitting. Chances near 0 and 1 converge slowly, and the rest in a few.
   */
  private static final int ROUNDS = 50;

  private final double[] values;
  private final double[] shares;

  private LevelMargin(double[] values, double[] shares) {
    this.values = values;
    this.shares = shares;
  }

  static LevelMargin of(int levels, double[] values) {
    double[] shares = new double[levels];
    Arrays.stream(values).forEach(level -> shares[(int) level] += 1.0 / values.length);
    return new LevelMargin(values, shares);
  }

  @Override
  public int width() {
    return shares.length;
  }

  @Override
  public void code(int person, float[] coded, int from) {
    coded[from + (int) values[person]] = 1;
  }

  @Override
  public double entropy() {
    return Margin.entropyOf(shares);
  }

  /** The share of the real rows that have a level. */
  double share(int level) {
    return shares[level];
  }

  /**
   * A GAN tends to drop rare levels, and a sample must have them all. So each level's odds are
   * multiplied by one factor in every row, until it is as common as in the real rows.
   */
  @Override
  public double[] decode(Batch output, int slot, RandomGenerator random) {
    double[] factors = shares.clone();
    for (int round = 0; round < ROUNDS; round++) {
      double[] expected = expectedShares(output, slot, factors);
      Arrays.setAll(factors, k -> shares[k] == 0 ? 0 : factors[k] * shares[k] / expected[k]);
    }
    double[] levels = new double[output.rows()];
    Arrays.setAll(levels, row -> choose(output, row, slot, factors, random));
    return levels;
  }

  /** Replaces each row's chances by the indicators of a level drawn with them. */
  void choose(Batch output, int slot, RandomGenerator random) {
    double[] even = new double[width()];
    Arrays.fill(even, 1);
    for (int row = 0; row < output.rows(); row++) {
      int level = choose(output, row, slot, even, random);
      for (int k = 0; k < even.length; k++) {
        output.set(row, slot + k, k == level ? 1 : 0);
      }
    }
  }

  private static int choose(
      Batch output, int row, int slot, double[] factors, RandomGenerator random) {
    double left = random.nextDouble() * total(output, row, slot, factors);
    int level = 0;
    for (int k = 0; k < factors.length && left >= 0; k++) {
      level = factors[k] > 0 ? k : level;
      left -= factors[k] * output.get(row, slot + k);
    }
    return level;
  }

  private static double[] expectedShares(Batch output, int slot, double[] factors) {
    double[] expected = new double[factors.length];
    for (int row = 0; row < output.rows(); row++) {
      double weight = 1 / total(output, row, slot, factors) / output.rows();
      for (int k = 0; k < factors.length; k++) {
        expected[k] += weight * factors[k] * output.get(row, slot + k);
      }
    }
    return expected;
  }

  private static double total(Batch output, int row, int slot, double[] factors) {
    double total = 0;
    for (int k = 0; k < factors.length; k++) {
      total += factors[k] * output.get(row, slot + k);
    }
    return total;
  }
}
