package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What an analyst is told of releases and studies that version 0.1 stored with their faults. */
class OldReleasesTest {
  private static final Path STORED = Programs.inCheckout("testdata/stored/0.1-faults");
  private static final String KIDS_A = "kids-results/releases/kids@site-a.gsr";
  private static final String KIDS_B = "kids-results/releases/kids@site-b.gsr";

  @TempDir static Path folder;
  private static Researcher alice;

  @BeforeAll
  static void trustBothSites() {
    alice = Researcher.create(folder, "alice");
    for (String site : List.of("site-a", "site-b")) {
      alice.run("trust", STORED.resolve("kids-results/cards/" + site + ".json")).ok();
    }
  }

  private static Run fit(String formula, String... releases) {
    return alice.run(
        "fit",
        Arrays.stream(releases).map(STORED::resolve).toList(),
        "--formula",
        formula,
        "--family",
        "binomial",
        "--draws",
        20);
  }

  @Test
  void aFilledOutcomeIsRefused() {
    for (String formula : List.of("died ~ age + arm", "I(died == 0) ~ arm")) {
      Run run = fit(formula, "filled-results/releases/filled@site-a.gsr");

      assertThat(run.status()).isEqualTo(6);
      assertThat(run.err()).contains("the outcome 'died' were filled in", "missing: drop");
    }
  }

  @Test
  void aFilledColumnNeedsItsFlag() {
    assertThat(fit("died ~ age + lactate", KIDS_A, KIDS_B).ok().err())
        .contains("Filled values: at site-a, site-b", "Add lactate_missing");
    assertThat(fit("died ~ age + lactate + lactate_missing", KIDS_A, KIDS_B).ok().err())
        .doesNotContain("Filled");
  }

  @Test
  void aFilledColumnOfTwoValuesIsWarnedOfStrongly() {
    assertThat(fit("died ~ age + smoker", KIDS_A).ok().err())
        .contains("Invented values", "'smoker'", "Do not rely");
    assertThat(fit("arm ~ died", "filled-results/releases/filled@site-a.gsr").ok().err())
        .contains("Invented values");
  }

  @Test
  void anUntickedBoxAsTheEventIsWarnedOf() {
    assertThat(fit("died ~ age", "checked-a.gsr").ok().err())
        .contains("a guess: died = Unchecked", "I(died == \"Checked\")");

    Run chosen = fit("I(died == \"Checked\") ~ age", "checked-a.gsr").ok();
    // R's glm gives 0.05831.
    assertThat(chosen.out()).containsPattern("age +0\\.0583").doesNotContain("no fidelity");
    assertThat(chosen.err()).doesNotContain("guess");
  }

  @Test
  void mergesThatDifferAreWarnedOf() {
    assertThat(fit("died ~ age + grade", "merged-a.gsr", "merged-b.gsr").ok().err())
        .contains("Merges may differ", "'III+other' at site-a and 'other' at site-b");
    assertThat(fit("died ~ age + grade", "merged-a.gsr").ok().err()).doesNotContain("Merges");
    assertThat(fit("died ~ age + kids", KIDS_A, KIDS_B).ok().err()).doesNotContain("Merges");
  }

  @Test
  void oneFidelityFigureDoesNotVouchForASmallerModel() throws IOException {
    String doubt = "only for the model with every covariate";
    Path release = STORED.resolve("merged-a.gsr");
    alice.run("export", release, "--dir", folder.resolve("plain")).ok();

    assertThat(fit("died ~ age", "merged-a.gsr").ok().out()).contains(doubt);
    assertThat(fit("died ~ grade + age", "merged-a.gsr").ok().out()).doesNotContain(doubt);
    assertThat(alice.run("describe", release).ok().out()).contains("unknown for smaller ones");
    assertThat(Files.readString(folder.resolve("plain/schema.json")))
        .contains("\"smaller_fidelity\": null");
  }

  @Test
  void levelsThatNoSiteOrdersAreSortedAsInR() {
    assertThat(fit("died ~ kids", KIDS_A, KIDS_B).ok().out())
        .contains("kids2", "kids4+")
        .doesNotContain("kids0-1");
  }

  @Test
  void studiesStillVerifyAndSayThatTheyAreOutdated() {
    Researcher auditor = Researcher.create(folder, "auditor");
    assertThat(auditor.run("study", "verify", STORED.resolve("shock-results")).ok().out())
        .as("a site that was wrongly left out of the meta-analysis as separated")
        .contains("Model main: recomputed by the rules of version 0.1", "Run it again");
    assertThat(alice.run("study", "verify", STORED.resolve("filled-results")).ok().out())
        .contains(
            "Model main: recomputed by the rules of version 0.1", "were filled in", "Run it again");
    assertThat(alice.run("study", "verify", STORED.resolve("kids-results")).ok().out())
        .contains(
            "Model levels: recomputed by the rules",
            "Model products: recomputed by the rules",
            "Run it again");
  }
}
