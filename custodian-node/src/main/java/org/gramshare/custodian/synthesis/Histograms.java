package org.gramshare.custodian.synthesis;

import java.util.List;
import java.util.stream.IntStream;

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

  Histograms(List<RankedColumn> predictors) {
    this.predictors = predictors;
    this.counts = predictors.stream().map(one -> new int[one.binCount()]).toArray(int[][]::new);
    this.sums = predictors.stream().map(one -> new double[one.binCount()]).toArray(double[][]::new);
  }

  /**
   * The predictors that may have the best split, in order. They are then searched from the rows, so
   * that the rounding of a subtraction never decides a tie. A factor always is.
   */
  int[] contenders(int rows, double total, int leafRows) {
    double[] scores = new double[counts.length];
    double best = 0;
    for (int p = 0; p < scores.length; p++) {
      scores[p] = bestScore(counts[p], sums[p], rows, total, leafRows);
      best = Math.max(best, scores[p]);
    }
    double least = best * (1 - NEAR);
    return IntStream.range(0, scores.length)
        .filter(p -> counts[p].length == 0 || scores[p] >= least)
        .toArray();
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
    for (int p = 0; p < counts.length; p++) {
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
    for (int p = 0; p < counts.length; p++) {
      for (int bin = 0; bin < counts[p].length; bin++) {
        counts[p][bin] -= part.counts[p][bin];
        sums[p][bin] -= part.sums[p][bin];
      }
    }
  }
}
