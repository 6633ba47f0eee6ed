package org.gramshare.analyst.bootstrap;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A sample's rows in random bundles, which are resampled whole. A bundle's Gram matrix is summed
 * once for many draws, so their cost no longer grows with the rows. The rows are independent, so
 * the variance has the same expectation, and with b bundles a relative error of √(2/b).
 *
 * <p>Bundle b has the places b, b + count, b + 2 count and so on, which make its layers.
 */
record Bundles(int rows, int count, int layers) {
  private static final int FEWEST = 4096;

  /** Bundling then adds at most a quarter to the squared error that the draws have anyway. */
  private static final int FOR_EACH_DRAW = 4;

  /** Each row by itself, as in Algorithm 1. */
  static Bundles single(int rows) {
    return new Bundles(rows, rows, 1);
  }

  /** The fewest that are enough for so many draws. */
  static Bundles of(int rows, int draws) {
    int layers = rows / Math.max(FEWEST, FOR_EACH_DRAW * draws);
    if (layers < 2) {
      return single(rows);
    }
    int count = BatchKernel.padded((rows + layers - 1) / layers, Resamples.BLOCK);
    return new Bundles(rows, count, (rows + count - 1) / count);
  }

  /**
   * The columns in single precision, with zeros up to whole blocks. Rows that share bundles are
   * shuffled, since bundles of sorted rows would be too alike.
   */
  float[][] arrange(double[][] columns, long seed) {
    int[] places = IntStream.range(0, rows).toArray();
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = rows - 1; layers > 1 && i > 0; i--) {
      int other = (int) (((random.nextLong() >>> 32) * (i + 1)) >>> 32);
      int place = places[other];
      places[other] = places[i];
      places[i] = place;
    }
    return Arrays.stream(columns).map(column -> narrow(column, places)).toArray(float[][]::new);
  }

  private float[] narrow(double[] column, int[] places) {
    float[] values = new float[BatchKernel.padded(count, Resamples.BLOCK) * layers];
    for (int i = 0; i < rows; i++) {
      values[places[i]] = (float) column[i];
    }
    return values;
  }
}
