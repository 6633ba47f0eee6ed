package org.gramshare.custodian.mechanism;

import org.gramshare.custodian.table.Aggregate;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.numeric.Kernels;

/**
 * A query's exact sum, in whole steps of a grid.
 *
 * <p><b>Sensitivity, rounding included.</b> Each entry of a row's part is rounded towards zero,
 * which cannot lengthen it. Its squared length is then checked in integers, and it is shrunk until
 * that is at most {@link #STEPS}². So whatever a query computes, even NaN, adding or removing a row
 * moves the sum by at most {@link #STEPS} in Euclidean length. The sum is of integers, so no other
 * row's part is rounded differently.
 */
record GridSum(Query query) implements Aggregate<Rows, long[]> {
  /**
   * Steps from 0 to 1. An entry loses under one, which is far below the noise. The squares of 2¹⁸
   * entries still fit a long, and so does the sum of 2⁴⁰ rows.
   */
  static final long STEPS = 1L << 22;

  @Override
  public long[] of(Rows block, long firstRow) {
    long[] sum = new long[query.size()];
    long[] steps = new long[sum.length];
    query.forEachRow(
        block,
        part -> {
          onGrid(part, steps);
          merge(sum, steps);
        });
    return sum;
  }

  /**
   * Fills {@code steps} with a vector of at most the grid's length, which points nearly as {@code
   * part} does.
   */
  static void onGrid(double[] part, long[] steps) {
    double scale = STEPS / Math.max(1, Kernels.norm(part));
    while (!fits(part, scale, steps)) {
      scale *= 0.999;
    }
  }

  private static boolean fits(double[] part, double scale, long[] steps) {
    long squares = 0;
    for (int i = 0; i < steps.length; i++) {
      // The cast rounds towards zero, and turns NaN into zero.
      steps[i] = Math.max(-STEPS, Math.min(STEPS, (long) (part[i] * scale)));
      squares += steps[i] * steps[i];
    }
    return squares <= STEPS * STEPS;
  }

  @Override
  public long[] merge(long[] earlier, long[] later) {
    for (int i = 0; i < earlier.length; i++) {
      earlier[i] += later[i];
    }
    return earlier;
  }
}
