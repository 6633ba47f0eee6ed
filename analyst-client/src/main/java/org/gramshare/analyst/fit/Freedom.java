package org.gramshare.analyst.fit;

import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.RealMatrix;

/** The degrees of freedom with which an estimate's variance is known. Infinite means the normal. */
sealed interface Freedom {
  /** Those of w'β, whose variance is given. */
  double of(double[] weights, double variance);

  /** The fraction of the information on w'β that imputed values lack. */
  default double missingInformation(double[] weights, double variance) {
    return 0;
  }

  /** The same for only some of the estimates. */
  Freedom only(int[] indexes);

  /** The same for every estimate. */
  record Fixed(double degrees) implements Freedom {
    @Override
    public double of(double[] weights, double variance) {
      return degrees;
    }

    @Override
    public Freedom only(int[] indexes) {
      return this;
    }
  }

  /**
   * Satterthwaite's, where part of the variance is due to a random intercept. An effect within
   * sites has nearly the residual degrees, and one between them about as many as there are sites.
   *
   * @param part that part of the covariance
   * @param ofSites the degrees with which the intercept's variance is known
   */
  record BetweenSites(RealMatrix part, double ofSites, double residual) implements Freedom {
    /** Beyond this t is the normal to five digits. */
    private static final double MANY = 1e6;

    @Override
    public double of(double[] weights, double variance) {
      double share = Kernels.dot(weights, part.operate(weights)) / variance;
      double degrees = Math.max(1, 1 / (share * share / ofSites + 1 / residual));
      return degrees > MANY ? Double.POSITIVE_INFINITY : degrees;
    }

    @Override
    public Freedom only(int[] indexes) {
      return new BetweenSites(part.getSubMatrix(indexes, indexes), ofSites, residual);
    }
  }
}
