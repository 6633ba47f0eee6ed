package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.fit.Misprint;
import org.gramshare.validation.simulation.Covariates;
import org.gramshare.validation.simulation.Experiment;
import org.gramshare.validation.simulation.Performance;
import org.gramshare.validation.simulation.Population;
import org.gramshare.validation.simulation.Response;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A small seeded run of each kind of experiment. */
class SimulationTest {
  /** How often intervals of the right width fail one check of it. There are eight such checks. */
  private static final double FALSE_FAILURE_RATE = 1e-4;

  /** The variance from X'y alone is conservative. This is the width that it is measured to have. */
  private static final double XTY_ONLY_WIDTH = 1.2;

  /** Right intervals, made this much wider, slip through less often than that rate. */
  private static final double INFLATION = 1.25;

  /**
   * Under right standard errors each z = (estimate − truth) / SE is N(0, 1). Over r repetitions of
   * p coefficients with correlations ρ, the mean of z² then has mean 1 and variance 2Σρ²/(rp²), and
   * is close to χ²/ν with ν = rp²/Σρ² (Satterthwaite). Intervals that are w times too wide divide
   * it by w². Here ν is about 800, so the bound on w is about 1.10.
   *
   * <p>Σρ² is estimated from the same repetitions. That overstates it, which only makes false
   * failures rarer.
   *
   * @param factor multiplies every standard error first
   */
  private static void assertNotTooWide(Performance performance, double factor) {
    RealMatrix errors =
        MatrixUtils.createRealMatrix(performance.standardisedErrors()).scalarMultiply(1 / factor);
    RealMatrix products = errors.transposeMultiply(errors);
    int repetitions = errors.getRowDimension();
    double meanSquare = products.getTrace() / (repetitions * errors.getColumnDimension());
    double degrees = repetitions * Math.pow(products.getTrace() / products.getFrobeniusNorm(), 2);
    double least =
        new ChiSquaredDistribution(degrees).inverseCumulativeProbability(FALSE_FAILURE_RATE)
            / degrees;

    assertThat(1 / Math.sqrt(meanSquare))
        .as("width over the right width")
        .isLessThan(1 / Math.sqrt(least));
  }

  /**
   * 60 repetitions of 20 intervals estimate coverage with a standard error near 0.008, allowing for
   * their correlation, so a sound estimator misses these bounds for fewer than one seed in a
   * thousand.
   */
  private static void assertCovers(Experiment experiment, Glm model) {
    Experiment.Result result = experiment.run(model.draws(200), 60, 1, () -> {}).get(0);

    assertThat(result.corrected().failures()).isZero();
    assertThat(result.corrected().coverage()).isBetween(0.92, 0.98);
    assertThat(result.naive().coverage()).isLessThan(0.92);
    assertNotTooWide(result.corrected(), 1);
    assertThatThrownBy(() -> assertNotTooWide(result.corrected(), INFLATION))
        .as("the same check, of the same intervals inflated")
        .isInstanceOf(AssertionError.class);
  }

  @ParameterizedTest
  @CsvSource({"POISSON, A", "POISSON, B", "LOGISTIC, A", "EXPONENTIAL, B", "ARCTAN, A"})
  void intervalsCover(Response response, Covariates covariates) {
    assertCovers(Experiment.of(response, covariates, 500), response.model());
  }

  @Test
  void intervalsCoverAcrossUnequalSitesInClosedForm() {
    assertCovers(
        new Experiment(
            new Population(Response.LOGISTIC, Covariates.A),
            List.of(900, 400, 250),
            List.of(1.0),
            false),
        Response.LOGISTIC.model().variance(Glm.Variance.ANALYTIC));
  }

  @ParameterizedTest
  @EnumSource(names = {"UNALIGNED", "XTY_ONLY"})
  void theOtherEstimatorsCoverAtLeastAsOften(Glm.Estimator estimator) {
    Experiment.Result result =
        Experiment.of(Response.POISSON, Covariates.A, 2_000)
            .run(Response.POISSON.model().estimator(estimator), 60, 1, () -> {})
            .get(0);

    assertThat(result.corrected().coverage()).isGreaterThan(0.92);
    assertThat(result.corrected().errorRatio(result.real())).isGreaterThan(1);
    assertNotTooWide(
        result.corrected(), estimator == Glm.Estimator.XTY_ONLY ? 1 / XTY_ONLY_WIDTH : 1);
  }

  @Test
  void theCoverageTestRejectsThePapersMisprint() {
    assertThatThrownBy(
            () ->
                assertCovers(
                    Experiment.of(Response.POISSON, Covariates.A, 500),
                    Misprint.in(Response.POISSON.model())))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("[0.92, 0.98]");
  }
}
