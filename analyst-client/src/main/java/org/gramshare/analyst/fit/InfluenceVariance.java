package org.gramshare.analyst.fit;

import java.util.function.Supplier;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.RealMatrix;

/**
 * The closed form V = Cov(u) (1/m ± 1/n), from each sample row's influence u on the equation's
 * residual. It serves any equation that can give those influences, by column, in new arrays.
 */
final class InfluenceVariance implements VarianceTerm {
  private final Supplier<double[][]> influence;
  private final double realRows;
  private final int sign;

  private InfluenceVariance(Supplier<double[][]> influence, double realRows, int sign) {
    this.influence = influence;
    this.realRows = realRows;
    this.sign = sign;
  }

  /**
   * Synthetic rows vary by themselves, and with the table that they came from: 1/m + 1/n. A
   * subsample of the real rows varies only by what it leaves out: 1/m − 1/n.
   */
  static VarianceTerm of(Supplier<double[][]> influence, double realRows, boolean subsample) {
    return new InfluenceVariance(influence, realRows, subsample ? -1 : 1);
  }

  @Override
  public RealMatrix perRow() {
    double[][] columns = influence.get();
    int sampleRows = columns[0].length;
    return Matrices.covariance(columns, sampleRows)
        .scalarMultiply(1.0 / sampleRows + sign / realRows)
        .scalarMultiply(realRows);
  }
}
