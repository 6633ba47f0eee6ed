package org.gramshare.shared.solver;

import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** K = mean[(y − μ)² z z'], which assumes nothing of the outcome's variance (HC0). */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RobustVariance(FittedRows rows, double[] outcome) implements VarianceTerm {
  @Override
  public RealMatrix perRow() {
    double[] residuals = Kernels.minus(outcome, rows.means());
    return MatrixUtils.createRealMatrix(
        Kernels.weightedGram(rows.whitened(), Kernels.times(residuals, residuals)));
  }
}
