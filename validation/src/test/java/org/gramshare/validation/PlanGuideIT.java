package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs every {@code sh} block of docs/plans.md, docs/models.md, docs/consortium.md and
 * docs/private-release.md, with the checkout's launchers.
 */
class PlanGuideIT {
  /** The stewards' commands here are over before the optimising compiler could repay its time. */
  private static final String QUICK_START =
      "gramshare-node() { JAVA_OPTS=-XX:TieredStopAtLevel=1 command gramshare-node \"$@\"; }\n";

  private static Run follow(String page, Path folder) throws IOException {
    Files.createSymbolicLink(
        Files.createDirectory(folder.resolve("gramshare-node-0.2.0")).resolve("simulated"),
        Programs.inCheckout("testdata/cases"));
    ProcessBuilder shell =
        Programs.command(
                "bash", "-c", "set -eu\n" + QUICK_START + String.join("", GuidesIT.blocks(page)))
            .directory(folder.toFile());
    shell
        .environment()
        .putAll(
            Map.of(
                "PATH",
                Programs.inCheckout("bin") + ":" + System.getenv("PATH"),
                "GRAMSHARE_HOME",
                folder + "/auditor"));

    return Programs.run(shell).ok();
  }

  @Test
  void takesAConsortiumFromCallToAudit(@TempDir Path folder) throws IOException {
    Run run = follow("consortium.md", folder);
    assertThat(run.out())
        .contains(
            "1 to 10 rows",
            "2,529 rows from 4 sites",
            "(small sites) is one intercept for",
            "Each of these 4 sites signed",
            "Study ward verifies.");
    assertThat(run.err()).doesNotContain("Warning", "WARNING", "Exception");
  }

  @Test
  void takesAPrivateReleaseFromForecastToAudit(@TempDir Path folder) throws IOException {
    Run run = follow("private-release.md", folder);

    assertThat(run.out())
        .contains(
            "Forecast for died",
            "leaves 0 of 4",
            "epsilon = 4, delta = 1e-6 at north",
            "Noisier sites count for less",
            "Study ward verifies.");
    assertThat(run.err()).doesNotContain("WARNING", "Exception");
  }

  @Test
  void fitsEachClinicalModel(@TempDir Path folder) throws IOException {
    Run run = follow("models.md", folder);

    assertThat(run.out())
        .contains(
            "Hazard ratio",
            "cox, with Breslow's ties",
            "Likelihood-ratio tests (approximate)",
            "Wald tests of whether effects differ by sex",
            "Model women was in the plan before any release was made.",
            "Study cohort verifies.",
            "in each of 10 imputations",
            "FMI",
            "Standard deviation of the sites' intercepts")
        .doesNotContain("can join as a consortium");
    assertThat(run.err()).contains("With only 2 sites").doesNotContain("WARNING", "Exception");
    assertThat(folder.resolve("cohort-results/results/all.html"))
        .content()
        .contains("Hazard ratio", "Likelihood-ratio tests", "differ by sex");
  }

  @Test
  void takesAStudyFromPlanToAudit(@TempDir Path folder) throws IOException {
    Run run = follow("plans.md", folder);

    assertThat(run.out())
        .contains(
            "Changed here: stage: the levels I, II were merged as 'I+II'.",
            "This site can join the model main; marker needs marker, log(marker).",
            "  stageIII: north, west\n",
            "Model main was in the plan before any release was made.",
            "Model marker was in the plan before",
            "Model curved came later: it is in a plan",
            "Study ward verifies.");
    assertThat(run.err())
        .contains("Unmatched:", "sex: no column was found")
        .doesNotContain("WARNING", "Exception");
    assertThat(folder.resolve("south.html"))
        .content()
        .contains("alice, for study ward", "from Geschlecht", "were merged as");
    assertThat(folder.resolve("ward-2-results/results/curved.html"))
        .content()
        .contains("This model came later", "Informed by");
  }
}
