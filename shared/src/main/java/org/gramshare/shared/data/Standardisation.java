package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.Arrays;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.numeric.Kernels;

/**
 * The coordinates in which a private release's noise was added: u = (1, B⁻¹(x − c)) for slots x,
 * with B lower triangular. Immutable.
 */
@Internal
public final class Standardisation {
  private final double[] centres;
  private final double[][] loadings;

  /**
   * Takes c, and each row of B up to its diagonal.
   *
   * @throws GramshareException unless they are finite and of one size, with a diagonal above zero
   */
  public Standardisation(double[] centres, double[][] loadings) {
    boolean valid =
        loadings.length == centres.length && Arrays.stream(centres).allMatch(Double::isFinite);
    for (int j = 0; valid && j < centres.length; j++) {
      valid =
          loadings[j].length == j + 1
              && loadings[j][j] > 0
              && Arrays.stream(loadings[j]).allMatch(Double::isFinite);
    }
    if (!valid) {
      throw INVALID_DATA.error("The coordinates of its noise are not finite and regular.");
    }
    this.centres = centres.clone();
    this.loadings = Arrays.stream(loadings).map(double[]::clone).toArray(double[][]::new);
  }

  /** The number of slots. There is one coordinate more, since coordinate 0 is the intercept. */
  public int width() {
    return centres.length;
  }

  /** c. */
  public double centre(int slot) {
    return centres[slot];
  }

  /** A slot's row of B, up to its diagonal. */
  public double[] loadings(int slot) {
    return loadings[slot].clone();
  }

  /** u for some rows, by column. A row's coordinates depend on no other row. */
  public double[][] of(Rows rows) {
    double[][] coordinates = new double[width() + 1][];
    coordinates[0] = new double[rows.count()];
    Arrays.fill(coordinates[0], 1);
    for (int j = 0; j < width(); j++) {
      double[] column = rows.slot(j);
      Kernels.shift(column, -centres[j]);
      for (int k = 0; k < j; k++) {
        Kernels.addScaled(column, -loadings[j][k], coordinates[k + 1]);
      }
      Kernels.scale(column, 1 / loadings[j][j]);
      coordinates[j + 1] = column;
    }
    return coordinates;
  }

  /** The weights a for which a'u is a slot. */
  public double[] weightsOf(int slot) {
    double[] weights = new double[width() + 1];
    weights[0] = centres[slot];
    System.arraycopy(loadings[slot], 0, weights, 1, slot + 1);
    return weights;
  }
}
