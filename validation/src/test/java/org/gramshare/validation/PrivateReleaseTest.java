package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.validation.Failures.assertFails;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.verify.Release;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Family;
import org.gramshare.validation.demo.Cohort;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.gramshare.validation.privacy.PrivateSite;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** 'publish --epsilon' and what analysts make of it, by the commands that they would type. */
class PrivateReleaseTest {
  static final String COLUMNS =
      """
      columns:
        age: {bottom: 18, top: 95}
        sex: {levels: [female, male]}
        unit: {levels: [cardiac, medical, surgical, burns]}
        heart_rate: {bottom: 20, top: 160}
        lactate: {bottom: 0, top: 10}
        sepsis: {bottom: 0, top: 1}
      """;

  private static final String MODEL = "sepsis ~ age + sex + heart_rate + lactate";

  @TempDir Path folder;

  /** The words of a private publish of a simulated cohort. */
  static List<String> publishing(
      Path folder, String dataset, int seed, int rows, double epsilon, String moreSpec) {
    Path spec = folder.resolve(dataset + ".yaml");
    WholeFile.write(
        spec, "version: 1\nrows: 2000\noutcomes: {sepsis: binomial}\n" + COLUMNS + moreSpec);
    return Programs.words(
        "publish",
        Cohort.write(folder.resolve(dataset + ".csv"), seed, rows),
        "--dataset",
        dataset,
        "--spec",
        spec,
        "--epsilon",
        epsilon);
  }

  private Run publish(Hospital site, String dataset, int rows, double epsilon, Object... more) {
    return site.run(
        publishing(folder, dataset, site.name().charAt(0) - 'a', rows, epsilon, ""),
        Programs.words(more));
  }

  private static Run fit(Researcher analyst, String formula, String family, Object... more) {
    return analyst.run(
        "fit",
        "--formula",
        formula,
        "--family",
        family,
        "--variance",
        "analytic",
        Programs.words(more));
  }

  @Test
  void theBudgetIsSpentOnceAndNeverComesBack() {
    Hospital site = Hospital.create(folder, "a");
    assertThat(publish(site, "icu", 3_000, 3, "--dry-run").ok().out())
        .contains("Forecast for sepsis", "epsilon 1.5", "for your eyes only", "no budget was spent")
        .containsPattern("unitburns .*swamped");
    assertThat(Wards.events(site)).containsExactly("key_change");

    assertThat(publish(site, "icu", 3_000, 3).ok().out())
        .contains("epsilon = 3, delta = 1e-6", "leaves 1 of 4", "Published icu, version 1");
    assertThat(Wards.events(site)).endsWith("spend", "publish");
    site.run("withdraw", "--dataset", "icu").ok();
    assertFails(publish(site, "other", 3_000, 1.5), 3, "max-epsilon", "1 of 4 is left");
    assertFails(publish(site, "other", 3_000, 1, "--delta", "1e-4"), 3, "at the budget's delta");
    assertFails(
        site.run(publishing(folder, "births", 1, 500, 1.5, "population: births\n")),
        3,
        "1 of 4 is left for births");
    publish(site, "other", 3_000, 1).ok();

    assertThat(site.run("list").ok().out())
        .containsPattern("\\(the node\\) +4 +4 +0 +3.2")
        .containsPattern("other .* served +epsilon = 1,");
    site.run("audit", "verify").ok();
    assertThat(site.policy("max-epsilon: 3.5").run("list").ok().out())
        .contains("not served: breaks max-epsilon");
  }

  @Test
  void nothingThatWouldReadTheRowsGoesWithIt() {
    Hospital site = Hospital.create(folder, "a");
    assertFails(
        publish(site, "icu", 100, 1, "--fix"), 2, "--fix chooses its remedies from the real rows");
    assertFails(publish(site, "icu", 100, 1, "--report", folder.resolve("r.html")), 2, "--dry-run");
    assertFails(publish(site, "icu", 100, 1, "--generator", "other"), 2, "noisy sums alone");
    assertFails(publish(site, "icu", 100, 0), 2, "Epsilon must be");
    Path table = folder.resolve("icu.csv");
    assertFails(
        site.run("publish", table, "--dataset", "icu", "--delta", "1e-7"),
        2,
        "goes with --epsilon");
    assertFails(
        site.run("publish", table, "--dataset", "icu", "--epsilon", 1), 2, "must name its columns");
    assertFails(
        site.run(
            "publish",
            table,
            "--dataset",
            "icu",
            "--epsilon",
            1,
            "--columns",
            "age,sex",
            "--outcome",
            "sepsis"),
        2,
        "age: 'bottom' and 'top', or 'levels'",
        "sepsis:");
    assertThat(Wards.events(site)).containsExactly("key_change");
  }

  @Test
  void onlyTheNoisyFiguresDifferBetweenAnyTwoTables() throws IOException {
    Researcher alice = Researcher.create(folder, "alice");
    List<Release> releases = new ArrayList<>();
    for (int rows : List.of(0, 1, 3_000)) {
      Hospital site = Hospital.create(folder, "site" + rows);
      List<String> command = publishing(folder, "icu", 1, rows, 1, "");
      if (rows > 1) {
        Files.writeString(
            folder.resolve("icu.csv"), "130,unknown,moon,fast,-4,1\n", StandardOpenOption.APPEND);
      }
      site.run(command, "--dry-run").ok();
      site.run(command).ok();
      releases.add(alice.verify(site.handOver(alice, "icu")));
    }
    assertThat(releases)
        .map(
            release ->
                List.of(
                    release.kind(),
                    release.schema(),
                    release.disclosure(),
                    release.sample().count(),
                    release.moments().guarantee()))
        .containsOnly(
            List.of(
                ReleaseKind.PRIVATE,
                releases.get(0).schema(),
                releases.get(0).disclosure(),
                2_000,
                Optional.of(Accounting.guarantee(1, 1e-6))));
    assertFails(
        fit(alice, MODEL, "binomial", folder.resolve("site0-icu.gsr")), 6, "site0", "noise");
  }

  @Test
  void aFitAllowsForTheNoiseAndRefusesWhatItSwamps() throws IOException {
    Hospital site = Hospital.create(folder, "a");
    Researcher alice = Researcher.create(folder, "alice");
    publish(site, "icu", 8_000, 4).ok();
    Path file = site.handOver(alice, "icu");
    Path report = folder.resolve("report.html");

    assertThat(fit(alice, MODEL, "binomial", file, "--report", report).ok().out())
        .contains("Privacy:  epsilon = 4, delta = 1e-6 at a", "n about", "plus the noise")
        .containsPattern("lactate .*% +\\d+\\.\\d%");
    assertThat(Files.readString(report).replace("&#x3D;", "="))
        .contains("ε = 4 and δ = 1e-6 at a", ">Noise<", "≈ ");
    assertThat(fit(alice, MODEL, "binomial", file, "--format", "json").ok().out())
        .contains("\"noise_share\"", "\"epsilon\": 4");
    assertThat(fit(alice, MODEL, "poisson", file, "--format", "csv").ok().out())
        .contains("synthesis_share,noise_share");
    assertThat(fit(alice, "heart_rate ~ age", "gaussian", file).ok())
        .satisfies(
            run -> {
              assertThat(run.out()).contains("Noise").doesNotContain("exact");
              assertThat(run.err()).contains("not a declared outcome");
            });

    assertFails(
        fit(alice, "sepsis ~ age + unit", "binomial", file), 6, "swamps unitburns", "fct_collapse");
    fit(
            alice,
            "sepsis ~ age + fct_collapse(unit, surgical = c('surgical', 'burns'))",
            "binomial",
            file)
        .ok();
    assertFails(fit(alice, "sex ~ age", "binomial", file), 2, "but for sepsis");
    assertFails(
        fit(alice, MODEL, "binomial", file, "--estimator", "unaligned"),
        2,
        "only the corrected estimator");

    assertThat(alice.run("verify", file).ok().out()).contains("epsilon = 4, delta = 1e-6");
    alice.run("export", file, "--dir", folder.resolve("plain")).ok();
    assertThat(folder.resolve("plain"))
        .isDirectoryContaining("glob:**noisy-gram.csv")
        .isDirectoryNotContaining("glob:**/gram.csv");
  }

  @Test
  void aLevelThatNobodyHasCanAlwaysBeJoinedWithAnother() {
    Glm model =
        Glm.of(
                "sepsis ~ age + fct_collapse(unit, surgical = c('surgical', 'burns'))",
                Family.binomial())
            .variance(Glm.Variance.ANALYTIC);
    try (PrivateSite site =
        PrivateSite.read(
            "a",
            Cohort.write(folder.resolve("icu.csv"), 0, 8_000),
            "version: 1\noutcomes: {sepsis: binomial}\n" + COLUMNS)) {
      for (int seed = 0; seed < 10; seed++) {
        SiteData released = site.released(4, 300, new SplittableRandom(seed));
        assertThat(released.sample().column(released.schema().indexOf("unit")))
            .contains(0, 1, 2, 3);
        assertThat(model.fitUnverified(List.of(released)).coefficients())
            .hasSize(4)
            .allMatch(term -> term.standardError() > 0);
      }
    }
  }

  @Test
  void aTermThatRestsOnExtremePeopleIsWarnedOf() {
    Hospital site = Hospital.create(folder, "a");
    Researcher alice = Researcher.create(folder, "alice");
    Random random = new Random(1);
    WholeFile.write(
        folder.resolve("t.csv"),
        IntStream.range(0, 30_000)
            .mapToObj(i -> (i % 50 == 0 ? 10 : random.nextDouble()) + "," + random.nextInt(2))
            .collect(Collectors.joining("\n", "dose,y\n", "\n")));
    WholeFile.write(
        folder.resolve("t.yaml"),
        "version: 1\nrows: 2000\ncolumns: {dose: {bottom: 0, top: 10}, y: {bottom: 0, top: 1}}\n");
    site.run(
            "publish",
            folder.resolve("t.csv"),
            "--dataset",
            "t",
            "--spec",
            folder.resolve("t.yaml"),
            "--outcome",
            "y",
            "--epsilon",
            0.5)
        .ok();
    assertThat(fit(alice, "y ~ dose", "binomial", site.handOver(alice, "t")).ok().err())
        .contains("count for less", "variance of dose (");
  }

  @Test
  void aNoisySiteCountsForLessBesideAnExactOne() {
    Researcher alice = Researcher.create(folder, "alice");
    Hospital noisy = Hospital.create(folder, "a");
    Hospital exact = Hospital.create(folder, "b");
    publish(noisy, "icu", 8_000, 1).ok();
    exact
        .run(
            "publish",
            Cohort.write(folder.resolve("b.csv"), 1, 1_500),
            "--dataset",
            "icu",
            "--outcome",
            "sepsis")
        .ok();
    List<Release> releases =
        List.of(
            alice.verify(noisy.handOver(alice, "icu")), alice.verify(exact.handOver(alice, "icu")));

    Glm model = Glm.of(MODEL, Family.binomial()).variance(Glm.Variance.ANALYTIC);
    Fit pooled = model.fit(releases);
    assertThat(pooled.guarantees()).containsOnlyKeys("a");
    assertThat(pooled.siteWeights()).containsEntry("b", 1.0);
    assertThat(pooled.siteWeights().get("a")).isBetween(0.1, 0.9);
    assertThat(releases)
        .allSatisfy(
            one ->
                assertThat(pooled.coefficient("age").standardError())
                    .isLessThan(model.fit(one).coefficient("age").standardError()));
    assertThat(model.commonIntercept(true).fit(releases).siteWeights().values()).containsOnly(1.0);
    assertThat(model.fitEachSite(releases).bySite().get("a").get(1).noiseShare()).isPositive();

    assertThat(publish(exact, "again", 1_500, 1).ok().err())
        .contains("an exact release of icu", "does not cover");
    assertThat(
            noisy
                .run("publish", Cohort.write(folder.resolve("a.csv"), 0, 900), "--dataset", "plain")
                .ok()
                .err())
        .contains("a private release of icu", "does not cover");
  }

  @Test
  void anotherNameForItsPopulationGivesADatasetNoNewBudget() {
    Hospital site = Hospital.create(folder, "a");
    site.run(publishing(folder, "icu", 1, 500, 4, "population: kids\n")).ok();

    assertFails(
        site.run(publishing(folder, "icu", 1, 500, 4, "population: children\n")),
        3,
        "budget of the population kids");
    assertFails(
        site.run(publishing(folder, "other", 1, 500, 4, "population: Kids\n")),
        3,
        "0 of 4 is left for kids");
  }

  @Test
  void aPlanIsCheckedBeforeTheSpendingAndAnEarlierReleaseMakesItLate() {
    Hospital site = Hospital.create(folder, "a");
    Researcher alice = Researcher.create(folder, "alice");
    Path table = Cohort.write(folder.resolve("icu.csv"), 1, 8_000);
    String study =
        "version: 2\nstudy: s1\ndata:\n"
            + COLUMNS.indent(2)
            + "models:\n  - {name: risk, formula: sepsis ~ age, family: binomial}\n";
    WholeFile.write(
        folder.resolve("two.yaml"),
        study + "  - {name: pulse, formula: heart_rate ~ sepsis, family: gaussian}\n");
    WholeFile.write(folder.resolve("one.yaml"), study);
    alice.run("study", "plan", folder.resolve("two.yaml")).ok();
    alice.run("study", "plan", folder.resolve("one.yaml")).ok();

    assertFails(
        site.run("publish", table, "--plan", folder.resolve("two.plan"), "--epsilon", 4),
        2,
        "model 'risk'",
        "Nothing was spent");

    site.run("publish", table, "--dataset", "old", "--columns", "age,sepsis", "--rows", 500).ok();
    assertThat(
            site.run(
                    "publish",
                    table,
                    "--plan",
                    folder.resolve("one.plan"),
                    "--epsilon",
                    4,
                    "--rows",
                    2_000)
                .ok()
                .out())
        .contains("can join the model risk");
    assertThat(site.run("list").ok().err()).contains("exact release of old");
    assertThat(fit(alice, "sepsis ~ age", "binomial", site.handOver(alice, "s1")).ok().out())
        .contains("came later");
  }
}
