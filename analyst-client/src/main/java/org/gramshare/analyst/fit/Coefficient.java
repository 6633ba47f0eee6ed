package org.gramshare.analyst.fit;

/**
 * An estimate on the scale of the linear predictor, with its Wald interval.
 *
 * @param term its name, as R gives it
 * @param estimate the estimate
 * @param standardError its standard error, synthesis and noise included
 * @param statistic the estimate over its standard error
 * @param pValue the two-sided p-value against zero
 * @param low the interval's lower end
 * @param high the interval's upper end
 * @param synthesisShare the share of its variance that comes from having a sample in place of the
 *     real rows, from 0 to 1
 * @param noiseShare the further share that comes from the noise in private releases
 * @param degreesOfFreedom those of the statistic's t distribution; infinite for the normal
 * @param missingInformation the fraction of the information on it that imputed values lack
 */
public record Coefficient(
    String term,
    double estimate,
    double standardError,
    double statistic,
    double pValue,
    double low,
    double high,
    double synthesisShare,
    double noiseShare,
    double degreesOfFreedom,
    double missingInformation) {
  /** An estimate that is read against the normal, from releases with no noise and no imputation. */
  public Coefficient(
      String term,
      double estimate,
      double standardError,
      double statistic,
      double pValue,
      double low,
      double high,
      double synthesisShare) {
    this(
        term,
        estimate,
        standardError,
        statistic,
        pValue,
        low,
        high,
        synthesisShare,
        0,
        Double.POSITIVE_INFINITY,
        0);
  }
}
