package org.gramshare.analyst.fit;

import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** K = σ²I, for a linear model in whitened coordinates. It is exact, and needs no sample. */
record LinearVariance(int size, double residualVariance) implements VarianceTerm {
  @Override
  public RealMatrix perRow() {
    return MatrixUtils.createRealIdentityMatrix(size).scalarMultiply(residualVariance);
  }
}
