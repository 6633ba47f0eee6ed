package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.privacy.NoisyExperiment;
import org.gramshare.validation.privacy.PrivacyAudit;
import org.gramshare.validation.privacy.SepsisTrial;
import org.gramshare.validation.simulation.Covariates;
import org.gramshare.validation.simulation.Performance;
import org.gramshare.validation.simulation.Population;
import org.gramshare.validation.simulation.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Short runs of 'gramshare-validate privacy'. */
class PrivateStatisticsTest {
  private static double meanSquare(Performance performance) {
    return Arrays.stream(performance.standardisedErrors())
        .flatMapToDouble(Arrays::stream)
        .map(error -> error * error)
        .average()
        .orElseThrow();
  }

  /**
   * With 12 repetitions of 20 coefficients, the mean square of the standardised errors has an SD of
   * 0.1. The limits are over three of those away.
   */
  @ParameterizedTest
  @EnumSource(names = {"POISSON", "LINEAR"})
  void theErrorsHaveTheStatedSizeOnlyWithTheNoiseTerm(Response response) {
    NoisyExperiment.Result result =
        new NoisyExperiment(
                new Population(response, Covariates.A), List.of(20_000), List.of(), 5_000)
            .run(List.of(1.0), List.of(NoisyExperiment.Terms.ALL), 12, 1)
            .get(0);
    assertThat(result.noisy().against(result.truth()).failures()).isZero();
    assertThat(meanSquare(result.noisy().against(result.truth()))).isBetween(0.65, 1.35);
    assertThat(result.noisy().withoutNoise().against(result.truth()).coverage()).isLessThan(0.8);
  }

  @Test
  void sepsisAtEpsilonOne() {
    assumeTrue(Files.exists(RealTable.SEPSIS_A.file()), "The real tables are absent");
    SepsisTrial trial = SepsisTrial.run(List.of("sepsis ~ ."), 1, 8, 1).get(0);
    assertThat(trial.errorRatio()).isBetween(1.0, 2.1);
    assertThat(trial.coverage()).isGreaterThan(0.9);
  }

  @Test
  void theAuditPassesThisBuildAndCatchesATenthOfTheNoise() {
    Guarantee claimed = Accounting.guarantee(1, Accounting.USUAL_DELTA);
    PrivacyAudit audit = new PrivacyAudit(PrivacyAudit.Added.AT_THE_RADIUS, 200, 1);
    assertThat(audit.run(claimed, 1).epsilon()).isLessThan(claimed.epsilon());
    assertThat(audit.run(claimed, 0.1).epsilon()).isGreaterThan(claimed.epsilon());
  }
}
