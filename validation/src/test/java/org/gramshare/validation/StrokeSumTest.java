package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.gramshare.validation.consortium.MembershipTrial;
import org.gramshare.validation.consortium.StrokeSum;
import org.gramshare.validation.stroke.StrokeTrial;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stroke trial's 36 countries as one consortium. */
class StrokeSumTest {
  @BeforeAll
  static void needsTheTable() {
    assumeTrue(StrokeSum.canRun(), "Needs the real tables and Rscript");
  }

  /**
   * The samples are random, so the limits are for the mean of five runs. Four more are made only if
   * the first is beyond them, as about one in 20 is.
   */
  @Test
  void everyPatientAndLevelIsKeptAndTheSlopesAreCloseToThoseOfR(@TempDir Path folder)
      throws IOException {
    List<StrokeSum.Result> runs =
        new ArrayList<>(List.of(StrokeSum.run(Files.createDirectory(folder.resolve("1")))));
    if (meanOfLargest(runs, StrokeTrial.Effect::distance) >= 0.6
        || meanOfLargest(runs, StrokeTrial.Effect::errorRatio) > 1.2) {
      for (int run = 2; run <= 5; run++) {
        runs.add(StrokeSum.run(Files.createDirectory(folder.resolve("" + run))));
      }
    }
    assertThat(runs)
        .allSatisfy(
            run -> {
              assertThat(run.release().moments().n()).isEqualTo(18_298);
              assertThat(run.release().consortium().orElseThrow().statements()).hasSize(36);
              assertThat(run.effects())
                  .extracting(StrokeTrial.Effect::term)
                  .hasSize(12)
                  .contains("RCONSCU", "STYPEOTH");
              assertThat(run.gramError()).isLessThan(1e-12);
            });
    assertThat(meanOfLargest(runs, StrokeTrial.Effect::distance)).isLessThan(0.6);
    assertThat(meanOfLargest(runs, StrokeTrial.Effect::errorRatio)).isBetween(1.0, 1.2);
  }

  private static double meanOfLargest(
      List<StrokeSum.Result> runs, ToDoubleFunction<StrokeTrial.Effect> figure) {
    return runs.stream()
        .mapToDouble(run -> run.effects().stream().mapToDouble(figure).max().orElseThrow())
        .average()
        .orElseThrow();
  }

  @Test
  void theSumDoesNotTellWhoIsInTheSmallCountriesThoughTheirOwnMatricesWould(@TempDir Path folder) {
    MembershipTrial trial = MembershipTrial.run(folder, 1);
    assertThat(trial.ofSum()).isLessThanOrEqualTo(0.56);
    assertThat(trial.withTotals()).isLessThanOrEqualTo(0.56);
    assertThat(trial.alone()).isGreaterThan(0.65);
  }
}
