package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.clinical.ImputedSepsis;
import org.gramshare.validation.clinical.Peer;
import org.gramshare.validation.clinical.Scenario;
import org.gramshare.validation.clinical.SurvivalTable;
import org.gramshare.validation.simulation.Performance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Short runs of 'gramshare-validate clinical'. */
class ClinicalStatisticsTest {
  static Stream<Scenario> scenarios() {
    return Stream.of(new Scenario.Survival(List.of(900, 600), 0.3), new Scenario.Missing(2_000));
  }

  private static double meanSquare(Performance performance) {
    return Arrays.stream(performance.standardisedErrors())
        .flatMapToDouble(Arrays::stream)
        .map(error -> error * error)
        .average()
        .orElseThrow();
  }

  /**
   * With 16 repetitions of 5 coefficients, the mean square of the standardised errors has an SD of
   * about 0.17. The limits are three of those away.
   */
  @ParameterizedTest
  @MethodSource("scenarios")
  void theErrorsHaveTheStatedSize(Scenario scenario) {
    List<Performance> results = scenario.run(16, 1).get(0);

    assertThat(results.get(0).failures()).isZero();
    assertThat(meanSquare(results.get(0))).isBetween(0.45, 1.5);
    assertThat(meanSquare(results.get(1)) > 3)
        .as("complete cases are biased")
        .isEqualTo(scenario instanceof Scenario.Missing);
  }

  @Test
  void colonIsNearCoxph() {
    assumeTrue(Peer.has("survival"), "Needs Rscript, with R's package survival");
    SurvivalTable.Result result = SurvivalTable.COLON.run(2, 1);

    assertThat(result.rows()).isEqualTo(888);
    assertThat(result.declared().getMax()).isLessThan(0.15);
    assertThat(result.halves().getAverage()).isLessThan(0.5);
    assertThat(result.errorRatios().getAverage()).isBetween(0.95, 1.3);
    assertThat(result.rareTimes()).isZero();
  }

  @Test
  void sepsisWithLactateIsNearMice() {
    assumeTrue(Files.exists(RealTable.SEPSIS_A.file()), "The real tables are absent");
    assumeTrue(Peer.has("mice"), "Needs Rscript, with R's package mice");
    ImputedSepsis result = ImputedSepsis.run(List.of("age", "male", "lactate"), 10);

    assertThat(result.fit().n()).isEqualTo(20_336);
    assertThat(result.mice().distance(result.fit())).isLessThan(0.5);
  }
}
