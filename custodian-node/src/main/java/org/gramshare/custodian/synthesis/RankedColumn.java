package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.numeric.Kernels;

/** One training column in sorted order: its bins as a predictor, and its values as a donor. */
final class RankedColumn {
  static final int MOST_BINS = 256;

  /** A number that fewer rows share is never passed on as it is. */
  private static final int SHARED_BY = 10;

  private final Column column;
  private final double[] values;
  private final int[] bins;
  private final double[] upperEdges;

  /** For a rare value, its row's rank; −1 for a common one. */
  private final int[] rareRanks;

  private final double[] sorted;
  private final double[] windowMeans;

  RankedColumn(Column column, double[] values) {
    this.column = column;
    this.values = values;
    int n = values.length;
    this.bins = new int[n];
    this.rareRanks = new int[n];
    if (column.isFactor()) {
      Arrays.setAll(bins, i -> (int) values[i] % MOST_BINS);
      this.upperEdges = new double[0];
      this.sorted = new double[0];
      this.windowMeans = new double[0];
      return;
    }
    this.sorted = values.clone();
    Arrays.sort(sorted);
    int[] starts =
        IntStream.rangeClosed(0, n)
            .filter(i -> i == 0 || i == n || sorted[i] != sorted[i - 1])
            .toArray();
    double[] distinct =
        Arrays.stream(starts, 0, starts.length - 1).mapToDouble(i -> sorted[i]).toArray();
    int[] binOfValue = new int[distinct.length];
    this.upperEdges = bin(distinct, starts, binOfValue);
    int[] next = starts.clone();
    for (int i = 0; i < n; i++) {
      int value = indexOf(distinct, values[i]);
      bins[i] = binOfValue[value];
      rareRanks[i] = starts[value + 1] - starts[value] < SHARED_BY ? next[value]++ : -1;
    }
    int window = Math.min(SHARED_BY, n);
    this.windowMeans = new double[n - window + 1];
    Arrays.setAll(windowMeans, i -> Kernels.mean(Arrays.copyOfRange(sorted, i, i + window)));
  }

  /** Compares with {@code <}, so that −0 and 0 are one value. */
  private static int indexOf(double[] distinct, double value) {
    int low = 0;
    int high = distinct.length - 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (distinct[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** One bin for each value if they fit, and otherwise bins of about equal counts. */
  private static double[] bin(double[] distinct, int[] starts, int[] binOfValue) {
    double[] edges = new double[MOST_BINS];
    int bin = 0;
    int n = starts[distinct.length];
    for (int v = 0, from = 0; v < distinct.length; v++) {
      binOfValue[v] = bin;
      boolean full =
          (long) (starts[v + 1] - from) * (MOST_BINS - bin) >= n - from
              || distinct.length - v <= MOST_BINS - bin;
      if (full && v + 1 < distinct.length && bin + 1 < MOST_BINS) {
        edges[bin++] = distinct[v] / 2 + distinct[v + 1] / 2;
        from = starts[v + 1];
      }
    }
    return edges;
  }

  Column column() {
    return column;
  }

  double[] values() {
    return values;
  }

  int[] bins() {
    return bins;
  }

  double upperEdge(int bin) {
    return upperEdges[bin];
  }

  /**
   * How far in rank each donor's rare number may stray. Ten neighbours among all rows are much
   * closer than the next donor of a small group, so that whoever knows a person's group could pick
   * out their number. The reach is about two donors of the leaf each way, and the same up as down,
   * which keeps the tails.
   */
  double[] reaches(List<int[]> leaves) {
    double[] reaches = new double[values.length];
    for (int[] leaf : column.isFactor() ? List.<int[]>of() : leaves) {
      int[] rare =
          Arrays.stream(leaf)
              .filter(row -> rareRanks[row] >= 0)
              .boxed()
              .sorted(Comparator.comparingInt(row -> rareRanks[row]))
              .mapToInt(Integer::intValue)
              .toArray();
      for (int i = 0; i < rare.length; i++) {
        int rank = rareRanks[rare[i]];
        double around =
            (rareRanks[rare[Math.min(rare.length - 1, i + 2)]]
                    - rareRanks[rare[Math.max(0, i - 2)]])
                / 2.0;
        reaches[rare[i]] = Math.min(around, Math.min(rank, values.length - 1 - rank));
      }
    }
    return reaches;
  }

  /**
   * What a donor row passes on. A rare number becomes a point between two means of ten neighbours
   * in rank, so it is never an extreme. A whole number is then rounded at random, which keeps the
   * mean.
   */
  double donate(int row, double reach, RandomGenerator random) {
    if (column.isFactor() || column.type() == Column.Type.FLAG || rareRanks[row] < 0) {
      return values[row];
    }
    return blurred(rareRanks[row] + (reach > 0 ? random.nextDouble(-reach, reach) : 0), random);
  }

  /** A number from elsewhere, as a donor of its rank would pass it on. */
  double smooth(double value, RandomGenerator random) {
    int rank = indexOf(sorted, value);
    boolean common =
        rank + SHARED_BY <= sorted.length
            && sorted[rank] == value
            && sorted[rank + SHARED_BY - 1] == value;
    return common ? value : blurred(rank, random);
  }

  private double blurred(double rank, RandomGenerator random) {
    int last = windowMeans.length - 1;
    double position = Math.max(0, Math.min(last, rank - SHARED_BY / 2.0 + random.nextDouble()));
    int below = (int) position;
    double value =
        windowMeans[below]
            + (position - below) * (windowMeans[Math.min(last, below + 1)] - windowMeans[below]);
    if (column.type() == Column.Type.NUMBER) {
      return value;
    }
    double whole = Math.floor(value + random.nextDouble());
    return Math.min(Math.floor(windowMeans[last]), Math.max(Math.ceil(windowMeans[0]), whole));
  }
}
