package org.gramshare.validation.simulation;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.analyst.fit.Coefficient;

/** How one estimator did over the repetitions. */
public final class Performance {
  private final double[] truth;
  private final List<List<Coefficient>> fits;
  private final int failures;

  /** A repetition with no coefficients is a failure. */
  public Performance(double[] truth, List<List<Coefficient>> repetitions) {
    this.truth = truth;
    this.fits = repetitions.stream().filter(fit -> !fit.isEmpty()).toList();
    this.failures = repetitions.size() - fits.size();
  }

  /** Repetitions in which the model could not be estimated. */
  public int failures() {
    return failures;
  }

  /** The share of intervals that hold the truth, over all coefficients. */
  public double coverage() {
    return overCoefficients(this::coverage);
  }

  /** The same for one coefficient. */
  public double coverage(int j) {
    return mean(j, found -> found.low() <= truth[j] && truth[j] <= found.high() ? 1 : 0);
  }

  /** (estimate − truth) / standard error, with a row for each repetition that has a fit. */
  public double[][] standardisedErrors() {
    return fits.stream()
        .map(
            fit ->
                IntStream.range(0, truth.length)
                    .mapToDouble(
                        j -> (fit.get(j).estimate() - truth[j]) / fit.get(j).standardError())
                    .toArray())
        .toArray(double[][]::new);
  }

  /** The standard deviation of a coefficient's estimates. */
  public double empiricalError(int j) {
    double centre = mean(j, Coefficient::estimate);
    return Math.sqrt(
        mean(j, found -> Math.pow(found.estimate() - centre, 2)) * fits.size() / (fits.size() - 1));
  }

  /**
   * The largest distance of a coefficient's mean from the truth, in its reported standard errors.
   */
  public double largestBias() {
    return IntStream.range(0, truth.length)
        .mapToDouble(j -> Math.abs(mean(j, Coefficient::estimate) - truth[j]) / estimatedError(j))
        .max()
        .orElseThrow();
  }

  /** The mean of a coefficient's reported standard errors. */
  public double estimatedError(int j) {
    return mean(j, Coefficient::standardError);
  }

  /** The empirical standard error over another estimator's, on average over the coefficients. */
  public double errorRatio(Performance other) {
    return overCoefficients(j -> empiricalError(j) / other.empiricalError(j));
  }

  /** Estimated over empirical standard error, for each coefficient. */
  public DoubleSummaryStatistics calibration() {
    return IntStream.range(0, truth.length)
        .mapToDouble(j -> estimatedError(j) / empiricalError(j))
        .summaryStatistics();
  }

  private double overCoefficients(IntToDoubleFunction value) {
    return IntStream.range(0, truth.length).mapToDouble(value).average().orElseThrow();
  }

  private double mean(int j, ToDoubleFunction<Coefficient> value) {
    return fits.stream().map(fit -> fit.get(j)).mapToDouble(value).average().orElse(Double.NaN);
  }
}
