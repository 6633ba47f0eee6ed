package org.gramshare.shared.solver;

import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.RealMatrix;

/** Var(β) = T J⁻¹ M J⁻¹ T' / n, for any term M of the variance, where β = Tb. */
public final class Sandwich {
  private final RealMatrix bread;
  private final double realRows;

  private Sandwich(RealMatrix bread, double realRows) {
    this.bread = bread;
    this.realRows = realRows;
  }

  /**
   * The sandwich at a root.
   *
   * @param toCoefficients T, from the equation's coordinates to the coefficients that are reported
   * @param information J at the root, which must be regular
   * @param realRows n
   */
  public static Sandwich of(RealMatrix toCoefficients, double[][] information, double realRows) {
    return new Sandwich(toCoefficients.multiply(Matrices.inverse(information)), realRows);
  }

  /** That term's part of the coefficients' covariance. It is exactly symmetric. */
  public RealMatrix covariance(VarianceTerm term) {
    RealMatrix product =
        bread.multiply(term.perRow()).multiplyTransposed(bread).scalarMultiply(1 / realRows);
    return product.add(product.transpose()).scalarMultiply(0.5);
  }
}
