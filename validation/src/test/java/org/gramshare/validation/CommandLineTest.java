package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gramshare.validation.Failures.assertFails;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The three simulated sites of testdata/cases, through both command lines. */
class CommandLineTest {
  private static final String FORMULA = "died ~ age + sex + stage + marker";
  private static final List<Path> RELEASES = new ArrayList<>();

  @TempDir static Path folder;
  private static Researcher alice;

  private static Path table(String name) {
    return Programs.inCheckout("testdata/cases/" + name + ".csv");
  }

  @BeforeAll
  static void theDefaultsPublishEachSiteWithItsOwnSample() {
    alice = Researcher.create(folder, "alice");
    for (String site : List.of("site1", "site2", "site3")) {
      Hospital hospital = Hospital.create(folder, site);
      hospital
          .run(
              "publish",
              table(site + "-real"),
              "--dataset",
              "icu",
              "--synthetic",
              table(site + "-synthetic"),
              "--outcome",
              "died")
          .ok();
      RELEASES.add(hospital.handOver(alice, "icu"));
    }
  }

  private static Run fit(Object... options) {
    return alice.run(
        "fit", RELEASES, "--formula", FORMULA, "--family", "binomial", List.of(options));
  }

  @Test
  void jsonHoldsTheKnownAnswer() {
    JsonObject known =
        JsonParser.parseString(JsonFile.text(Programs.inCheckout("testdata/cases/expected.json")))
            .getAsJsonArray()
            .get(10)
            .getAsJsonObject();
    JsonObject json =
        JsonParser.parseString(fit("--variance", "analytic", "--format", "json").ok().out())
            .getAsJsonObject();

    assertThat(json.keySet()).contains("n", "warnings", "covariance");
    assertThat(json.getAsJsonArray("coefficients")).hasSize(8);
    for (int j = 0; j < 8; j++) {
      JsonObject row = json.getAsJsonArray("coefficients").get(j).getAsJsonObject();
      assertThat(row.keySet()).contains("statistic", "p_value", "conf_low", "conf_high");
      assertThat(row.get("term")).isEqualTo(known.getAsJsonArray("terms").get(j));
      assertThat(row.get("estimate").getAsDouble())
          .isCloseTo(known.getAsJsonArray("estimate").get(j).getAsDouble(), withinPercentage(1e-5));
      assertThat(row.get("std_error").getAsDouble())
          .isCloseTo(
              known.getAsJsonArray("se_analytic").get(j).getAsDouble(), withinPercentage(1e-4));
    }
  }

  @Test
  void theTableHasAllThatWasAskedFor() {
    Run run =
        fit(
                "--by-site",
                "--contrast",
                "stageIII - stageII",
                "--predict",
                "age=60,sex=male,stage=II,marker=1",
                "--covariance")
            .ok();

    assertThat(run.out())
        .contains(
            "the event is died = 1",
            "Pr(>|z|)",
            "Odds ratio",
            "Joint Wald test",
            "stageIII - stageII",
            "Prediction",
            "tau2",
            "Covariance");
    assertThat(run.err()).contains("Warning: site3 alone cannot estimate");
    assertThat(fit("--format", "csv", "--common-intercept").ok().out().lines()).hasSize(7);
  }

  @Test
  void exportGivesTheSampleAsItWasGiven() throws IOException {
    alice.run("export", RELEASES.get(0), "--dir", folder.resolve("plain")).ok();
    UnaryOperator<String> spelling = csv -> csv.replaceAll("\\.0\\b", "").replace("\r", "");

    assertThat(
            spelling.apply(Files.readString(folder.resolve("plain/sample.csv"))).lines().limit(20))
        .isEqualTo(
            spelling.apply(Files.readString(table("site1-synthetic"))).lines().limit(20).toList());
    assertThat(folder.resolve("plain/gram.csv"))
        .content()
        .contains("(Intercept)," + (Files.readAllLines(table("site1-real")).size() - 1) + ",");
    assertThat(alice.run("describe", RELEASES.get(0)).ok().out())
        .contains("released as given", "died (binomial), fidelity 0.");
    assertThat(RELEASES.get(0)).content(StandardCharsets.ISO_8859_1).doesNotContain("site1-real");
  }

  @Test
  void badFitsHaveTheirExitCodes() {
    assertFails(
        alice.run(
            "fit", RELEASES.get(0), RELEASES.get(0), "--formula", FORMULA, "--family", "binomial"),
        2,
        "site1",
        "twice");
    assertFails(
        alice.run(
            "fit", RELEASES.get(0), "--formula", "died ~ age + I(age/10)", "--family", "binomial"),
        6,
        "Aliased");
    assertFails(
        alice.run("fit", folder.resolve("none.gsr"), "--formula", FORMULA, "--family", "binomial"),
        2,
        "no such file");
    assertFails(fit("--report", RELEASES.get(0)), 2, "would be lost");
    assertFails(
        fit("--report", folder.resolve("fit.html"), "--plot", folder.resolve("nowhere/fit.svg")),
        2,
        "folder does not exist");
    assertThat(folder.resolve("fit.html")).doesNotExist();
    assertFails(fit("--link", "inverse"), 2, "Its links are");
    assertFails(fit("--level", "95"), 2, "such as 0.95");
  }

  @Test
  void aFailedPublishOrADryRunStoresNothing() throws IOException {
    Hospital hospital = Hospital.create(folder, "careful");
    Function<List<Object>, Run> publish =
        options -> hospital.run("publish", table("site1-real"), "--dataset", "icu", options);

    assertFails(publish.apply(List.of("--columns", "age,weight")), 2, "no column 'weight'");
    assertFails(
        publish.apply(List.of("--outcome", "cost:binomial")),
        2,
        "does not fit the binomial family");
    assertFails(publish.apply(List.of("--synthetic", table("site1-real"))), 3, "min-copy-count");
    assertThat(publish.apply(List.of("--dry-run", "--rows", 99_999)).out())
        .startsWith("  - {rows: ");
    assertThat(publish.apply(List.of("--dry-run")).ok().out()).contains("nothing was published");
    assertThat(hospital.run("list").ok().out()).doesNotContain("\nicu ");
    assertThat(hospital.run("audit", "list", "--event", "refusal,publish").ok().out().lines())
        .hasSize(2);
    hospital.policy("min-row: 5");
    assertFails(publish.apply(List.of()), 2, "policy.yaml, line 2", "unknown key 'min-row'");
  }

  @Test
  void aWideTableIsRefusedByANewHomeAndWarnedOfByAnOlderOne() {
    Hospital hospital = Hospital.create(folder, "wide");
    List<Object> publish =
        List.of(
            "publish",
            Programs.inCheckout("testdata/faults/wide-and-short/table.csv"),
            "--dataset",
            "icu");

    assertFails(
        hospital.run(publish), 3, "Membership: the Gram matrix", "AUC 0.722", "max-gram-auc");
    assertThat(hospital.policy().run(publish).ok().err())
        .contains("Warning: The Gram matrix tells members");
    assertThat(hospital.run("list").ok().err())
        .contains("Warning: icu: The Gram matrix tells members");
    assertThat(hospital.run("list").ok().out()).doesNotContain("not served");
    assertThat(hospital.policy("max-gram-auc: 0.65").run("list").ok().out())
        .contains("not served: breaks max-gram-auc");
  }

  @Test
  void poorFidelityIsAWarning() throws IOException {
    Random random = new Random(1);
    Function<Boolean, List<String>> rows =
        skewed ->
            Stream.concat(
                    Stream.of("dose,visits"),
                    DoubleStream.generate(
                            () ->
                                skewed
                                    ? Math.min(5, random.nextExponential())
                                    : random.nextGaussian())
                        .limit(3_000)
                        .mapToObj(
                            dose ->
                                dose
                                    + ","
                                    + Math.round(Math.exp(0.6 * dose) * 2 * random.nextDouble())))
                .toList();
    Hospital hospital = Hospital.create(folder, "skewed");
    hospital
        .run(
            "publish",
            Files.write(folder.resolve("real.csv"), rows.apply(true)),
            "--dataset",
            "icu",
            "--outcome",
            "visits",
            "--synthetic",
            Files.write(folder.resolve("normal.csv"), rows.apply(false)))
        .ok();

    assertThat(
            alice
                .run(
                    "fit",
                    hospital.handOver(alice, "icu"),
                    "--formula",
                    "visits ~ dose",
                    "--family",
                    "poisson")
                .ok()
                .err())
        .contains("Warning: Poor fidelity");
  }
}
