package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.fit.Misprint;
import org.gramshare.validation.simulation.Covariates;
import org.gramshare.validation.simulation.Experiment;
import org.gramshare.validation.simulation.Population;
import org.gramshare.validation.simulation.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A small seeded run of each kind of experiment. */
class SimulationTest {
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
