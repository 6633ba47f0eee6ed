package org.gramshare.custodian.synthesis;

import java.util.List;

/**
 * For one node, the count of rows and the sum of the target in each bin of each predictor. A split
 * often parts only a few rows from the rest, whose histograms are then the node's less theirs.
 */
final class Histograms {
  private final List<RankedColumn> predictors;
  private final int[][] counts;
  private final double[][] sums;

  Histograms(List<RankedColumn> predictors) {
    this.predictors = predictors;
    this.counts = predictors.stream().map(one -> new int[one.binCount()]).toArray(int[][]::new);
    this.sums = predictors.stream().map(one -> new double[one.binCount()]).toArray(double[][]::new);
  }

  int[] counts(int predictor) {
    return counts[predictor];
  }

  double[] sums(int predictor) {
    return sums[predictor];
  }

  /** Adds some rows, or with a sign of −1 takes them out. */
  void add(int[] rows, double[] targets, int sign) {
    for (int p = 0; p < counts.length; p++) {
      add(predictors.get(p).bins(), rows, targets, sign, counts[p], sums[p]);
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
