package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.gramshare.shared.numeric.Kernels;

/**
 * Finds a node's best split from histograms: least squares for a number, and Gini for a factor.
 *
 * <p>Both maximise Σ (sum of the target)² / count over the two sides, a factor's target being its
 * vector of indicators. A factor predictor's levels are ordered by the target's mean, or by the
 * share of the node's commonest class, and then cut like a number's. That is exact for numbers and
 * two classes, and otherwise avoids trying 2^levels subsets.
 */
final class SplitSearch {
  private final List<RankedColumn> predictors;
  private final int leafRows;
  private final int classes;
  private final double[] target;
  private final int[] classOfRow;
  private final int[] counts = new int[RankedColumn.MOST_BINS];
  private final long[] occupied = new long[RankedColumn.MOST_BINS / Long.SIZE];
  private final int[] order = new int[RankedColumn.MOST_BINS];
  private final int[] bestOrder = new int[RankedColumn.MOST_BINS];
  private final double[] sums;
  private final double[] totals;
  private final double[] leftSums;
  private double bestScore;
  private int bestCut;

  record Split(int predictor, BitSet leftBins) {}

  SplitSearch(List<RankedColumn> predictors, RankedColumn column, int leafRows) {
    this.predictors = predictors;
    this.leafRows = leafRows;
    int levels = Math.min(column.column().levels().size(), RankedColumn.MOST_BINS);
    this.classes = levels > 2 ? levels : 1;
    this.target = column.values().clone();
    this.classOfRow = classes > 1 ? column.bins() : new int[target.length];
    if (classes > 1) {
      Arrays.fill(target, 1);
    } else {
      Kernels.shift(target, -Kernels.mean(target));
    }
    this.sums = new double[RankedColumn.MOST_BINS * classes];
    this.totals = new double[classes];
    this.leftSums = new double[classes];
  }

  Optional<Split> best(int[] rows, int from, int to) {
    if (to - from < 2 * leafRows || !total(rows, from, to)) {
      return Optional.empty();
    }
    bestScore = Kernels.dot(totals, totals) / (to - from) * (1 + 1e-12);
    int bestPredictor = -1;
    for (int p = 0; p < predictors.size(); p++) {
      fill(predictors.get(p).bins(), rows, from, to);
      int used = listOccupied();
      if (predictors.get(p).column().isFactor()) {
        orderLevels(used);
      }
      if (scan(used, to - from)) {
        bestPredictor = p;
        System.arraycopy(order, 0, bestOrder, 0, bestCut);
      }
    }
    if (bestPredictor < 0) {
      return Optional.empty();
    }
    BitSet left = new BitSet();
    for (int i = 0; i < bestCut; i++) {
      left.set(bestOrder[i]);
    }
    return Optional.of(new Split(bestPredictor, left));
  }

  /** Sums the target, and returns whether it varies. */
  private boolean total(int[] rows, int from, int to) {
    Arrays.fill(totals, 0);
    boolean varies = false;
    int first = rows[from];
    for (int i = from; i < to; i++) {
      int row = rows[i];
      totals[classOfRow[row]] += target[row];
      varies |= target[row] != target[first] || classOfRow[row] != classOfRow[first];
    }
    return varies;
  }

  private void fill(int[] bins, int[] rows, int from, int to) {
    for (int i = from; i < to; i++) {
      int row = rows[i];
      int bin = bins[row];
      counts[bin]++;
      sums[bin * classes + classOfRow[row]] += target[row];
      occupied[bin >> 6] |= 1L << bin;
    }
  }

  /** Most nodes are small, so only the bins with rows are visited. */
  private int listOccupied() {
    int used = 0;
    for (int word = 0; word < occupied.length; word++) {
      for (long bits = occupied[word]; bits != 0; bits &= bits - 1) {
        order[used++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
      }
      occupied[word] = 0;
    }
    return used;
  }

  private void orderLevels(int used) {
    int commonest = 0;
    for (int c = 1; c < classes; c++) {
      commonest = totals[c] > totals[commonest] ? c : commonest;
    }
    for (int i = 1; i < used; i++) {
      int bin = order[i];
      int at = i;
      for (; at > 0 && mean(order[at - 1], commonest) > mean(bin, commonest); at--) {
        order[at] = order[at - 1];
      }
      order[at] = bin;
    }
  }

  private double mean(int bin, int ofClass) {
    return sums[bin * classes + ofClass] / counts[bin];
  }

  /** Tries every cut, clearing the histogram on the way. Returns whether one is the best so far. */
  private boolean scan(int used, int rows) {
    boolean improved = false;
    int left = 0;
    Arrays.fill(leftSums, 0);
    for (int i = 0; i < used; i++) {
      int bin = order[i];
      left += counts[bin];
      counts[bin] = 0;
      double leftSquares = 0;
      double rightSquares = 0;
      for (int c = 0; c < classes; c++) {
        double sum = leftSums[c] += sums[bin * classes + c];
        sums[bin * classes + c] = 0;
        leftSquares += sum * sum;
        rightSquares += (totals[c] - sum) * (totals[c] - sum);
      }
      int right = rows - left;
      if (left >= leafRows
          && right >= leafRows
          && leftSquares * right + rightSquares * left > bestScore * left * right) {
        bestScore = leftSquares / left + rightSquares / right;
        bestCut = i + 1;
        improved = true;
      }
    }
    return improved;
  }
}
