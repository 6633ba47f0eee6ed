package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Greedy swaps between the chosen rows, which come first, and the rest. Swapping f out and f' in
 * changes |r|² by (|f'|² + 2r·f') + (|f|² − 2r·f) − 2f·f'.
 */
final class Swaps {
  /**
   * Up to 2,000 swaps a round, several for each feature. The cost does not grow with the sample.
   */
  private static final int DRAWS_A_ROUND = 500;

  /** Half of the finalists. Those that remain are the worse half, and a new draw does better. */
  private static final int SWAPS_A_DRAW = 4;

  /** Rows looked at on each side. The best of k improves only as √log k, and costs k. */
  private static final int CANDIDATES = 64;

  /** Rows kept on each side, so that their pairs cost as much as that side's candidates did. */
  private static final int FINALISTS = 8;

  private final float[][] features;
  private final double[] squares;
  private final int[] order;
  private final int chosen;
  private final SplittableRandom random;

  Swaps(float[][] features, int chosen, SplittableRandom random) {
    this.features = features;
    this.squares = Arrays.stream(features).mapToDouble(row -> dot(row, row)).toArray();
    this.order = IntStream.range(0, features.length).toArray();
    this.chosen = chosen;
    this.random = random;
  }

  int rowAt(int place) {
    return order[place];
  }

  void doubleWeights(int[] doubled) {
    for (int i = 0; i < features.length; i++) {
      for (int j : doubled) {
        squares[i] += 3 * features[i][j] * features[i][j];
        features[i][j] *= 2;
      }
    }
  }

  void reduce(double[] residual) {
    float[] narrowed = new float[residual.length];
    for (int draw = 0; draw < DRAWS_A_ROUND; draw++) {
      narrow(residual, narrowed);
      swapAmong(
          finalists(0, chosen, narrowed, -2),
          finalists(chosen, order.length, narrowed, 2),
          residual,
          narrowed);
    }
  }

  private static void narrow(double[] residual, float[] narrowed) {
    for (int j = 0; j < narrowed.length; j++) {
      narrowed[j] = (float) residual[j];
    }
  }

  private double cost(int place, float[] narrowed, double sign) {
    return squares[order[place]] + sign * dot(narrowed, features[order[place]]);
  }

  /** The pool is in random order, so a run of places is a random draw, and is quick to read. */
  private int[] finalists(int from, int to, float[] narrowed, double sign) {
    int[] best = new int[Math.min(FINALISTS, to - from)];
    double[] costs = new double[best.length];
    int start = random.nextInt(to - from);
    for (int i = 0; i < Math.min(CANDIDATES, to - from); i++) {
      int place = from + (start + i) % (to - from);
      double cost = cost(place, narrowed, sign);
      if (i < best.length || cost < costs[i % best.length]) {
        best[i % best.length] = place;
        costs[i % best.length] = cost;
      }
    }
    return best;
  }

  /** Makes the best swap among the finalists, a few times. No place is used twice. */
  private void swapAmong(int[] leaving, int[] entering, double[] residual, float[] narrowed) {
    double[] shared = new double[leaving.length * entering.length];
    Arrays.setAll(
        shared,
        pair ->
            -2
                * dot(
                    features[order[leaving[pair / entering.length]]],
                    features[order[entering[pair % entering.length]]]));
    for (int swap = 0; swap < SWAPS_A_DRAW; swap++) {
      int best = bestPair(costs(leaving, narrowed, -2), costs(entering, narrowed, 2), shared);
      if (best < 0) {
        return;
      }
      exchange(leaving[best / entering.length], entering[best % entering.length], residual);
      narrow(residual, narrowed);
      Arrays.setAll(
          shared,
          pair ->
              pair / entering.length == best / entering.length
                      || pair % entering.length == best % entering.length
                  ? Double.POSITIVE_INFINITY
                  : shared[pair]);
    }
  }

  private double[] costs(int[] places, float[] narrowed, double sign) {
    double[] costs = new double[places.length];
    Arrays.setAll(costs, i -> cost(places[i], narrowed, sign));
    return costs;
  }

  /** The pair that lowers |r|² most, or −1 if none does. */
  private static int bestPair(double[] leaving, double[] entering, double[] shared) {
    int best = -1;
    double lowest = 0;
    for (int pair = 0; pair < shared.length; pair++) {
      double change =
          leaving[pair / entering.length] + entering[pair % entering.length] + shared[pair];
      if (change < lowest) {
        lowest = change;
        best = pair;
      }
    }
    return best;
  }

  private void exchange(int out, int in, double[] residual) {
    int left = order[out];
    order[out] = order[in];
    order[in] = left;
    for (int j = 0; j < residual.length; j++) {
      residual[j] += features[order[out]][j] - features[left][j];
    }
  }

  private static double dot(float[] a, float[] b) {
    float s0 = 0, s1 = 0, s2 = 0, s3 = 0;
    int j = 0;
    for (; j + 3 < a.length; j += 4) {
      s0 += a[j] * b[j];
      s1 += a[j + 1] * b[j + 1];
      s2 += a[j + 2] * b[j + 2];
      s3 += a[j + 3] * b[j + 3];
    }
    for (; j < a.length; j++) {
      s0 += a[j] * b[j];
    }
    return (s0 + s1) + (s2 + s3);
  }
}
