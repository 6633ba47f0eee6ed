package org.gramshare.analyst.fit;

import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/**
 * The distribution that a Wald statistic is read against: t, or with infinite degrees of freedom
 * the normal.
 */
final class Reference {
  private final double degreesOfFreedom;
  private final double quantile;

  Reference(double degreesOfFreedom, double level) {
    this.degreesOfFreedom = degreesOfFreedom;
    this.quantile =
        Double.isInfinite(degreesOfFreedom)
            ? Math.sqrt(2) * Erf.erfInv(level)
            : new TDistribution(degreesOfFreedom, 1e-13)
                .inverseCumulativeProbability((1 + level) / 2);
  }

  /** P(χ²_df > x), or P(F > x/df) for finite residual degrees of freedom, with no cancellation. */
  static double upperTail(double x, int df, double residual) {
    return Double.isInfinite(residual)
        ? Gamma.regularizedGammaQ(df / 2.0, x / 2)
        : Beta.regularizedBeta(residual / (residual + x), residual / 2, df / 2.0);
  }

  Coefficient coefficient(
      String term,
      double estimate,
      double variance,
      double synthesisVariance,
      double noiseVariance,
      double missingInformation) {
    double error = Math.sqrt(variance);
    double statistic = estimate / error;
    double p =
        Double.isInfinite(degreesOfFreedom)
            ? Erf.erfc(Math.abs(statistic) / Math.sqrt(2))
            : 2 * new TDistribution(degreesOfFreedom).cumulativeProbability(-Math.abs(statistic));
    return new Coefficient(
        term,
        estimate,
        error,
        statistic,
        p,
        estimate - quantile * error,
        estimate + quantile * error,
        synthesisVariance / variance,
        noiseVariance / variance,
        degreesOfFreedom,
        missingInformation);
  }
}
