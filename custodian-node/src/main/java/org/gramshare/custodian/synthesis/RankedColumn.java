package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramshare.custodian.smoothing.Smoothing;
import org.gramshare.shared.data.Column;

/** One training column, and its bins by rank, on which trees split. */
final class RankedColumn {
  /** A split is sought among bins and not values, so that its cost does not grow with the rows. */
  static final int MOST_BINS = 256;

  private final Column column;
  private final double[] values;
  private final byte[] bins;
  private final int binCount;
  private final double[] upperEdges;

  RankedColumn(Column column, double[] values) {
    this.column = column;
    this.values = values;
    int n = values.length;
    this.bins = new byte[n];

    if (column.isFactor()) {
      for (int i = 0; i < n; i++) {
        bins[i] = (byte) (int) values[i];
      }
      this.binCount = 0;
      this.upperEdges = new double[0];

      return;
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int[] starts =
        IntStream.rangeClosed(0, n)
            .filter(i -> i == 0 || i == n || sorted[i] != sorted[i - 1])
            .toArray();
    double[] distinct =
        Arrays.stream(starts, 0, starts.length - 1).mapToDouble(i -> sorted[i]).toArray();
    int[] binOfValue = new int[distinct.length];
    this.upperEdges = bin(distinct, starts, binOfValue);
    for (int i = 0; i < n; i++) {
      bins[i] = (byte) binOfValue[Smoothing.indexOf(distinct, values[i])];
    }
    this.binCount = Math.min(MOST_BINS, distinct.length);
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

  /** Each row's, as an unsigned byte. */
  byte[] bins() {
    return bins;
  }

  /** Those of a number. A factor has none that are in order. */
  int binCount() {
    return binCount;
  }

  double upperEdge(int bin) {
    return upperEdges[bin];
  }
}
