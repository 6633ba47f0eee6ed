package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import org.gramshare.validation.roots.RootTrial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The first tables of {@code gramshare-validate roots}. */
class RootsTest {
  @Test
  void rAcceptsEveryAnswer(@TempDir Path folder) {
    assumeTrue(RootTrial.canRun(), "Needs Rscript and R's package lpSolve");

    RootTrial trial = RootTrial.run(40, 1, folder);

    assertThat(trial.misses()).isEmpty();
    assertThat(trial.verdicts())
        .extracting(RootTrial.Verdict::truth)
        .contains("glm", "root", "separated");
  }
}
