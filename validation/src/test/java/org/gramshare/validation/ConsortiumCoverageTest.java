package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.consortium.CoverageTrial;
import org.gramshare.validation.consortium.SimulatedSites;
import org.junit.jupiter.api.Test;

/**
 * A short run of the consortium's simulation. The long one is 'gramshare-validate consortium
 * coverage'.
 */
class ConsortiumCoverageTest {
  /**
   * With 50 repetitions of 6 slopes, the mean square of the standardised errors has an SD of 0.08,
   * and each slope's mean one of 0.14. The limits are over three of those away.
   */
  @Test
  void theErrorsHaveTheStatedSizeAndOneInterceptAloneWouldBiasThem() {
    CoverageTrial trial =
        CoverageTrial.run(
            new SimulatedSites(
                Family.binomial(), SimulatedSites.sizes(20, 15, 600), true, 1, false),
            50,
            1);
    assertThat(trial.asReleased().failures()).isZero();
    assertThat(
            Arrays.stream(trial.asReleased().standardisedErrors())
                .flatMapToDouble(Arrays::stream)
                .map(error -> error * error)
                .average()
                .orElseThrow())
        .isBetween(0.7, 1.3);
    assertThat(trial.asReleased().largestBias()).isLessThan(0.6);
    assertThat(trial.oneIntercept().largestBias()).isGreaterThan(1);
  }
}
