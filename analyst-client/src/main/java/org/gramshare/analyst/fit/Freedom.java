package org.gramshare.analyst.fit;

import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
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

  /**
   * Barnard and Rubin's, as R's mice has them.
   *
   * @param between (1 + 1/M) B, the part of the covariance that comes from the missing values
   * @param complete the degrees had nothing been missing
   */
  record Imputed(RealMatrix between, int imputations, double complete) implements Freedom {
    /** mice takes the share from missing values to be at least this. */
    private static final double LEAST_SHARE = 1e-4;

    @Override
    public double of(double[] weights, double variance) {
      double share = Math.max(LEAST_SHARE, share(weights, variance));
      return 1
          / (share * share / (imputations - 1)
              + (complete + 3) / ((complete + 1) * complete * (1 - share)));
    }

    @Override
    public double missingInformation(double[] weights, double variance) {
      double share = share(weights, variance);
      return share + (1 - share) * 2 / (of(weights, variance) + 3);
    }

    private double share(double[] weights, double variance) {
      return Kernels.dot(weights, between.operate(weights)) / variance;
    }

    @Override
    public Freedom only(int[] indexes) {
      return new Imputed(between.getSubMatrix(indexes, indexes), imputations, complete);
    }

    /**
     * A few imputations cannot estimate a whole B, so it is taken to be a multiple r of Ū (Li,
     * Raghunathan and Rubin's D1).
     */
    Fit.WaldTest test(String term, double[] values, RealMatrix total) {
      int size = values.length;
      RealMatrix precision = Matrices.inverse(total.subtract(between).getData());
      double ratio = Math.max(LEAST_SHARE, between.multiply(precision).getTrace() / size);
      double chiSquare = Kernels.dot(values, precision.operate(values)) / (1 + ratio);
      double terms = size * (imputations - 1.0);
      double degrees =
          terms > 4
              ? 4 + (terms - 4) * Math.pow(1 + (1 - 2 / terms) / ratio, 2)
              : terms * (1 + 1.0 / size) * Math.pow(1 + 1 / ratio, 2) / 2;
      return new Fit.WaldTest(
          term,
          chiSquare,
          size,
          Reference.upperTail(chiSquare, size, 1 / (1 / degrees + 1 / complete)));
    }
  }
}
