package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.gramshare.shared.numeric.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * Finds a node's best split from histograms: least squares for a number, and Gini for a factor.
 *
 * <p>Both maximise Σ (sum of the target)² / count over the two sides, a factor's target being its
 * vector of indicators. A factor predictor's levels are ordered by the target's mean, or by the
 * share of the node's commonest class, and then cut like a number's. That is exact for numbers and
 * two classes, and otherwise avoids trying 2^levels subsets.
 */
final class SplitSearch {
  /** In a smaller node most bins are empty, and it is quicker to visit only the others. */
  private static final int MANY_ROWS = 128;

  private final List<RankedColumn> predictors;

  private final int leafRows;
  private final int classes;
  private final double[] target;
  private final byte[] classOfRow;
  private final int[] counts = new int[RankedColumn.MOST_BINS];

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
    this.classOfRow = classes > 1 ? column.bins() : new byte[target.length];
    if (classes > 1) {
      Arrays.fill(target, 1);
    } else {
      Kernels.shift(target, -Kernels.mean(target));
    }
    this.sums = new double[RankedColumn.MOST_BINS * classes];
    this.totals = new double[classes];
    this.leftSums = new double[classes];
  }

  /** Whether a node of so many rows is worth keeping histograms for. */
  boolean keepsHistograms(int rows) {
    return classes == 1 && rows >= MANY_ROWS;
  }

  Histograms histograms(int[] rows, int[] candidates) {
    Histograms histograms = new Histograms(predictors, candidates);
    histograms.add(rows, targets(rows), 1);
    return histograms;
  }

  void takeOut(int[] rows, Histograms histograms) {
    histograms.add(rows, targets(rows), -1);
  }

  private double[] targets(int[] rows) {
    double[] targets = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      targets[i] = target[rows[i]];
    }
    return targets;
  }

  Optional<Split> best(int[] rows, int[] candidates, @Nullable Histograms kept) {
    if (rows.length < 2 * leafRows || !total(rows)) {
      return Optional.empty();
    }
    bestScore = Kernels.dot(totals, totals) / rows.length * (1 + 1e-12);

    double[] targets = targets(rows);
    int bestPredictor = -1;
    for (int p : kept == null ? candidates : kept.contenders(rows.length, totals[0], leafRows)) {
      int used = fill(predictors.get(p), rows, targets);
      if (predictors.get(p).column().isFactor()) {
        orderLevels(used);
      }
      if (classes == 1 ? scan(used, rows.length) : scanClasses(used, rows.length)) {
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
  private boolean total(int[] rows) {
    Arrays.fill(totals, 0);
    boolean varies = false;
    int first = rows[0];
    for (int row : rows) {
      totals[classOfRow[row] & 0xff] += target[row];
      varies |= target[row] != target[first] || classOfRow[row] != classOfRow[first];
    }
    return varies;
  }

  /** Fills the histogram, lists the bins that have rows, and returns their number. */
  private int fill(RankedColumn predictor, int[] rows, double[] targets) {
    byte[] bins = predictor.bins();
    int[] counts = this.counts;
    double[] sums = this.sums;
    // Which bins have rows, a bit for each. In an array, each row would wait for the one before.
    long first = 0, second = 0, third = 0, fourth = 0;
    for (int i = 0; i < rows.length; i++) {
      int bin = bins[rows[i]] & 0xff;
      counts[bin]++;
      sums[classes == 1 ? bin : bin * classes + (classOfRow[rows[i]] & 0xff)] += targets[i];
      long upper = (1L << bin) & -(bin >> 7);
      long lower = (1L << bin) ^ upper;
      long odd = -(bin >> 6 & 1);
      first |= lower & ~odd;
      second |= lower & odd;
      third |= upper & ~odd;
      fourth |= upper & odd;
    }
    return list(fourth, 3, list(third, 2, list(second, 1, list(first, 0, 0))));
  }

  private int list(long occupied, int word, int listed) {
    int used = listed;
    for (long bits = occupied; bits != 0; bits &= bits - 1) {
      order[used++] = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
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
    double best = bestScore;
    double total = totals[0];
    double sum = 0;
    int left = 0;
    for (int i = 0; i < used; i++) {
      int bin = order[i];
      left += counts[bin];
      sum += sums[bin];
      counts[bin] = 0;
      sums[bin] = 0;
      double leftSquares = sum * sum;
      double rightSquares = (total - sum) * (total - sum);
      int right = rows - left;
      if (leftSquares * right + rightSquares * left > best * left * right
          && left >= leafRows
          && right >= leafRows) {
        best = leftSquares / left + rightSquares / right;
        bestCut = i + 1;
        improved = true;
      }
    }
    bestScore = best;
    return improved;
  }

  /** The same for a target of several classes. */
  private boolean scanClasses(int used, int rows) {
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
