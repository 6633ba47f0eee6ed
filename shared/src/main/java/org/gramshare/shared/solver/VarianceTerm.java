package org.gramshare.shared.solver;

import org.hipparchus.linear.RealMatrix;

/**
 * One source of variance in an equation's residual t − s at the root, and one way to find it. The
 * real rows' own is K, and that of having only a sample is nV. Independent sources add, and a
 * {@link Sandwich} turns any of them into a covariance of the coefficients.
 */
public interface VarianceTerm {
  /** The variance, times the number of real rows. Each call may compute it anew. */
  RealMatrix perRow();
}
