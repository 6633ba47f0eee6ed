package org.gramshare.plugins.adsgan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.validation.simulation.Covariates;
import org.gramshare.validation.simulation.Experiment;
import org.gramshare.validation.simulation.Response;
import org.junit.jupiter.api.Test;

/** One repetition of {@code simulate --generator ads-gan}. Coverage takes hundreds. */
class SimulationTest {
  @Test
  void theSameRealRowsGetThisGeneratorsSample() {
    Experiment builtIn = Experiment.of(Response.LOGISTIC, Covariates.A, 500);

    Experiment.Result cart = once(builtIn);
    Experiment.Result gan = once(builtIn.with(Optional.of("ads-gan")));

    assertThat(gan.real().standardisedErrors()).isDeepEqualTo(cart.real().standardisedErrors());
    assertThat(gan.naive().largestBias()).isNotEqualTo(cart.naive().largestBias());
    assertThat(gan.corrected().standardisedErrors()[0])
        .containsExactly(gan.real().standardisedErrors()[0], within(0.5));
  }

  private static Experiment.Result once(Experiment experiment) {
    return experiment
        .run(Response.LOGISTIC.model().variance(Glm.Variance.ANALYTIC), 1, 1, () -> {})
        .get(0);
  }
}
