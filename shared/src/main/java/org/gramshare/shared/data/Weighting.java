package org.gramshare.shared.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramshare.shared.Internal;
import org.gramshare.shared.numeric.Kernels;

/**
 * Keeps a row with extreme covariates from moving a sum much, by giving it less weight. The weight
 * does not depend on the outcomes, so a model that holds for everyone holds for the weighted rows
 * too.
 *
 * @param covariates the coordinates z: the intercept's, and those of the slots that owe nothing to
 *     an outcome
 * @param radius C
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Weighting(Standardisation coordinates, int[] covariates, double radius) {
  /** With z the intercept and these slots. */
  public static Weighting ofSlots(Standardisation coordinates, int[] slots, double radius) {
    return new Weighting(
        coordinates,
        IntStream.concat(IntStream.of(0), Arrays.stream(slots).map(slot -> slot + 1)).toArray(),
        radius);
  }

  /** |z|² for each row, from all its coordinates by column. */
  public double[] squaredLengths(double[][] rows) {
    double[] squares = new double[rows[0].length];
    Arrays.stream(covariates)
        .forEach(j -> Kernels.addScaled(squares, 1, Kernels.times(rows[j], rows[j])));
    return squares;
  }

  /** w = min(1, C²/|z|²), so that w|z|² ≤ C², and w|z| ≤ C. */
  public double[] weights(double[][] rows) {
    return Arrays.stream(squaredLengths(rows))
        .map(square -> Math.min(1, radius * radius / square))
        .toArray();
  }
}
