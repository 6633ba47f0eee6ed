package org.gramshare.plugins.adsgan;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramshare.custodian.smoothing.Smoothing;
import org.gramshare.shared.data.Column;
import org.hipparchus.distribution.continuous.NormalDistribution;

/**
 * A number, coded as the normal score of its rank. Skew, outliers, units and heaps of equal values
 * are then no concern of the networks.
 */
final class NumberMargin implements Margin {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  /** A number's entropy is that of its tenths, with equal values kept together. */
  private static final int BINS = 10;

  private final int[] byRank;
  private final float[] scores;
  private final double entropy;
  private final Smoothing smoothing;

  private NumberMargin(int[] byRank, float[] scores, double entropy, Smoothing smoothing) {
    this.byRank = byRank;
    this.scores = scores;
    this.entropy = entropy;
    this.smoothing = smoothing;
  }

  /** Equal values share the score of their middle rank. */
  static NumberMargin of(Column column, double[] values) {
    int n = values.length;
    int[] byRank = sorted(n, Comparator.comparingDouble(person -> values[person]));
    float[] scores = new float[n];
    double[] shares = new double[BINS];
    for (int from = 0, to = 0; from < n; from = to) {
      while (to < n && values[byRank[to]] == values[byRank[from]]) {
        to++;
      }
      double middle = (from + to) / 2.0 / n;
      float score = (float) NORMAL.inverseCumulativeProbability(middle);
      Arrays.stream(byRank, from, to).forEach(person -> scores[person] = score);
      shares[(int) (middle * BINS)] += (double) (to - from) / n;
    }
    return new NumberMargin(
        byRank, scores, Margin.entropyOf(shares), new Smoothing(column, values, byRank));
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public void code(int person, float[] coded, int from) {
    coded[from] = scores[person];
  }

  @Override
  public double entropy() {
    return entropy;
  }

  /**
   * Draws as many ranks at random, and deals them out in the order of the output. A rank's value is
   * smoothed as the built-in generator's are, so a rare one is nobody's own.
   */
  @Override
  public double[] decode(Batch output, int slot, RandomGenerator random) {
    int[] order = sorted(output.rows(), Comparator.comparingDouble(row -> output.get(row, slot)));
    int[] ranks = random.ints(order.length, 0, byRank.length).sorted().toArray();
    double[] values = new double[order.length];
    for (int i = 0; i < order.length; i++) {
      values[order[i]] = smoothing.donate(byRank[ranks[i]], random);
    }
    return values;
  }

  private static int[] sorted(int count, Comparator<Integer> order) {
    return IntStream.range(0, count).boxed().sorted(order).mapToInt(Integer::intValue).toArray();
  }
}
