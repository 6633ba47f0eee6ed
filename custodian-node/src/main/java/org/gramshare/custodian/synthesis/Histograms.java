package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.List;

/**
 * For one node, the count of rows and the sum of the target in each bin of each number that
 * predicts it. A split often parts only a few rows from the rest, whose histograms are then the
 * node's less theirs.
 */
final class Histograms {
  /** Far more than rounding can part two equal scores by. */
  private static final double NEAR = 1e-6;

  private final List<RankedColumn> predictors;
  private final int[][] counts;
  private final double[][] sums;
  private final double[] scores;

  /** The predictors that are still searched, in order. Only they have histograms. */
  private int[] candidates;

  Histograms(List<RankedColumn> predictors, int[] candidates) {
    this.predictors = predictors;
    this.candidates = candidates;
    this.counts = new int[predictors.size()][];
    this.sums = new double[predictors.size()][];
    this.scores = new double[predictors.size()];
    for (int p : candidates) {
      counts[p] = new int[predictors.get(p).binCount()];
      sums[p] = new double[counts[p].length];
    }
  }

  /**
   * The predictors that may have the best split, in order. They are then searched from the rows, so
   * that the rounding of a subtraction never decides a tie. A factor always is.
   */
  int[] contenders(int rows, double total, int leafRows) {
    double best = 0;
    for (int p : candidates) {
      scores[p] =
          counts[p].length == 0
              ? Double.POSITIVE_INFINITY
              : bestScore(counts[p], sums[p], rows, total, leafRows);
      best = counts[p].length == 0 ? best : Math.max(best, scores[p]);
    }
    return scoring(best * (1 - NEAR));
  }

  /** Keeps the factors, and so many of the numbers that {@link #contenders} last found best. */
  int[] narrowTo(int most) {
    double[] ofNumbers = new double[candidates.length];
    int numbers = 0;
    for (int p : candidates) {
      if (counts[p].length > 0) {
        ofNumbers[numbers++] = scores[p];
      }
    }
    if (numbers > most) {
      Arrays.sort(ofNumbers, 0, numbers);
      candidates = scoring(ofNumbers[numbers - most]);
    }
    return candidates;
  }

  private int[] scoring(double least) {
    int[] found = new int[candidates.length];
    int count = 0;
    for (int p : candidates) {
      if (scores[p] >= least) {
        found[count++] = p;
      }
    }
    return Arrays.copyOf(found, count);
  }

  private static double bestScore(
      int[] counts, double[] sums, int rows, double total, int leafRows) {
    double best = 0;
    double sum = 0;
    int left = 0;
    for (int bin = 0; bin < counts.length; bin++) {
      left += counts[bin];
      sum += sums[bin];
      int right = rows - left;
      double scaled = sum * sum * right + (total - sum) * (total - sum) * left;
      if (scaled > best * left * right && left >= leafRows && right >= leafRows) {
        best = scaled / left / right;
      }
    }
    return best;
  }

  /** Adds some rows, or with a sign of −1 takes them out. */
  void add(int[] rows, double[] targets, int sign) {
    for (int p : candidates) {
      if (counts[p].length > 0) {
        add(predictors.get(p).bins(), rows, targets, sign, counts[p], sums[p]);
      }
    }
  }

  private static void add(
      byte[] bins, int[] rows, double[] targets, int sign, int[] counts, double[] sums) {
    double factor = sign;
    for (int i = 0; i < rows.length; i++) {
      int bin = bins[rows[i]] & 0xff;
      counts[bin] += sign;
      sums[bin] += factor * targets[i];
    }
  }

  void subtract(Histograms part) {
    for (int p : candidates) {
      for (int bin = 0; bin < counts[p].length; bin++) {
        counts[p][bin] -= part.counts[p][bin];
        sums[p][bin] -= part.sums[p][bin];
      }
    }
  }
}
