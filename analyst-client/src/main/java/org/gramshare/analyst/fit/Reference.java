package org.gramshare.analyst.fit;

import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Erf;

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

  Coefficient coefficient(String term, double estimate, double variance, double synthesisVariance) {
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
        synthesisVariance / variance);
  }
}
