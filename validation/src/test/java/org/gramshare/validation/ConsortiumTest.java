package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gramshare.validation.Failures.assertFails;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.verify.Release;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.service.NodeServer;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.validation.harness.Consortium;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One consortium of simulated wards, from its call to its audit. */
class ConsortiumTest {
  @TempDir static Path folder;
  private static Consortium wards;
  private static Run refused;
  private static Run combined;
  private static Path file;
  private static Release release;

  @BeforeAll
  static void combine() {
    wards = Wards.convene(folder, 600, 90, 400, 70, 12, 1).contributeAll();
    refused = wards.combine();
    combined = wards.combine("--fix", "--report", folder.resolve("lead.html")).ok();
    file = wards.handOver();
    release = wards.analyst().verify(file);
  }

  private static Run fit(String formula, String family, Object... more) {
    return wards
        .analyst()
        .run("fit", file, "--formula", formula, "--family", family, List.of(more));
  }

  private static List<double[]> pooledRows() {
    return wards.sites().stream().flatMap(site -> Wards.slots(wards.table(site)).stream()).toList();
  }

  @Test
  void theLeadMergesARareLevelWithNoSecondRound() {
    assertFails(refused, 3, "min-level-count", "Nothing was published");
    assertThat(combined.out()).contains("merge: {III+IV: [III, IV]}", "1,173 rows from 6 sites");
    assertThat(release.schema().find("stage").orElseThrow().levels())
        .containsExactly("I", "II", "III+IV");
    assertThat(Wards.events(wards.lead()))
        .containsSubsequence("convene", "refusal", "combine", "publish");
    assertThat(Wards.events(wards.members().get(0))).containsOnlyOnce("contribute");
    wards.sites().forEach(site -> site.run("audit", "verify").ok());
    assertThat(folder.resolve("lead.html"))
        .content()
        .contains("What the analysts will learn", "Rules and margins of the sum", "III+IV");
  }

  @Test
  void theGramMatrixIsThatOfThePooledRows() {
    List<double[]> rows = pooledRows();
    BigDecimal n = BigDecimal.valueOf(rows.size());
    BiFunction<Integer, Integer, BigDecimal> sum =
        (j, k) ->
            rows.stream()
                .map(
                    row ->
                        new BigDecimal(row[j])
                            .multiply(k < 0 ? BigDecimal.ONE : new BigDecimal(row[k])))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    assertThat(release.moments().n()).isEqualTo(rows.size());
    for (int j = 0; j < 6; j++) {
      assertThat(release.moments().mean(j))
          .isCloseTo(sum.apply(j, -1).doubleValue() / rows.size(), withinPercentage(1e-10));
      for (int k = 0; k <= j; k++) {
        double centred =
            sum.apply(j, k)
                    .multiply(n)
                    .subtract(sum.apply(j, -1).multiply(sum.apply(k, -1)))
                    .doubleValue()
                / rows.size();
        assertThat(release.moments().crossProduct(j, k))
            .isCloseTo(centred, withinPercentage(1e-10));
      }
    }
  }

  @Test
  void onlyTheLargeSitesAreStrataAndTheirCountsAreRounded() {
    List<Stratum> strata = release.consortium().orElseThrow().strata().all();
    assertThat(strata).extracting(Stratum::name).containsExactly("a", "c", Stratum.SHARED);
    assertThat(strata.get(2).members()).containsExactly("b", "d", "e", "f");
    double deaths =
        Wards.slots(wards.table(wards.lead())).stream().mapToDouble(row -> row[5]).sum();
    assertThat(strata.get(0).totals().get(5)).isEqualTo(5 * Math.rint(deaths / 5));
  }

  @Test
  void withACommonInterceptALinearFitIsExact() {
    double[][] rows = pooledRows().toArray(double[][]::new);
    RealMatrix design =
        MatrixUtils.createRealMatrix(
            Arrays.stream(rows)
                .map(row -> new double[] {1, row[0], row[1]})
                .toArray(double[][]::new));
    RealVector exact =
        new QRDecomposition(design)
            .getSolver()
            .solve(
                MatrixUtils.createRealVector(
                    Arrays.stream(rows).mapToDouble(row -> row[4]).toArray()));
    Fit fit = Glm.of("marker ~ age + sex", Family.gaussian()).commonIntercept(true).fit(release);
    assertThat(fit.coefficients().stream().mapToDouble(Coefficient::estimate).toArray())
        .containsExactly(exact.toArray(), within(1e-11));
  }

  @Test
  void aFitNamesItsStrataAndWhatItLacks() {
    Run run =
        fit(
                Wards.FORMULA,
                "binomial",
                "--predict",
                "age=60,sex=M,stage=II,marker=1",
                "--report",
                folder.resolve("fit.html"))
            .ok();
    assertThat(run.out())
        .contains(
            "a consortium of 6, led by a",
            "(small sites) is one intercept for b, d, e, f",
            "no measured fidelity")
        .containsPattern("\\(small sites\\) +0\\.\\d+ +0\\.\\d+ +0\\.\\d+\\R");
    assertThat(folder.resolve("fit.html"))
        .content()
        .contains("1,173 people at 6 sites", "secure sum", "each of the 2 larger sites");
    assertThat(fit(Wards.FORMULA, "poisson").ok().err())
        .contains("Assumed shape: under the log link");
    assertThat(fit(Wards.FORMULA, "binomial", "--common-intercept", "--draws", 50).ok().out())
        .contains("50 bootstrap draws")
        .doesNotContain("(small sites)");
    assertThat(fit(Wards.FORMULA, "binomial", "--format", "json").ok().out())
        .contains("\"consortium\"", "\"rounded_totals\"");
    assertFails(fit(Wards.FORMULA, "binomial", "--by-site"), 2, "cannot be fitted one by one");
    assertFails(
        fit(Wards.FORMULA, "binomial", "--estimator", "xty-only"),
        2,
        "only the corrected estimator");
    assertFails(
        wards.analyst().run("fit", file, file, "--formula", Wards.FORMULA, "--family", "binomial"),
        2,
        "cannot be pooled");
  }

  @Test
  void itIsServedLikeAnyRelease() {
    try (Custodian custodian = Custodian.open(wards.lead().home());
        NodeServer server = NodeServer.start(custodian, "127.0.0.1", 0);
        Analyst analyst = Analyst.open(wards.analyst().home())) {
      wards.analyst().trust(wards.lead(), server.port());
      assertThat(analyst.fetch("a", "ward", "ward").provenance().releaseId())
          .isEqualTo(release.provenance().releaseId());
    }
  }

  @Test
  void anAuditorChecksOfflineWhoContributed(@TempDir Path elsewhere) {
    WholeFile.write(
        folder.resolve("run.yaml"),
        Wards.study(Wards.FORMULA) + "sites: [{node: a, file: first.gsr}]\n");
    wards.analyst().run("study", "run", folder.resolve("run.yaml")).ok();
    Researcher auditor = Researcher.create(elsewhere, "auditor");
    Hospital member = wards.members().get(0);
    auditor.run("trust", member.card()).ok();
    NodeCard card = NodeCard.read(member.card());
    assertThat(auditor.run("study", "verify", folder.resolve("run-results")).ok().out())
        .contains(
            "Each of these 6 sites signed",
            card.fingerprint() + "  pinned",
            "not pinned",
            "before any release was made",
            "Study ward verifies.");

    auditor.run("trust", Hospital.create(elsewhere, "c").card()).ok();
    assertFails(
        auditor.run("study", "verify", folder.resolve("run-results")),
        4,
        "calls c is not the node that you pinned");
    auditor.run("distrust", card.fingerprint()).ok();
    assertFails(
        auditor.run("study", "verify", folder.resolve("run-results")),
        4,
        "member b",
        "a key that you distrust");
  }

  @Test
  void askingAgainChangesNothing() throws IOException {
    Hospital member = wards.members().get(1);
    byte[] first = Files.readAllBytes(wards.share(member));
    assertThat(wards.contribute(member).ok().out()).contains("that same share");
    assertThat(wards.share(member)).hasBinaryContent(first);
    assertThat(wards.combine("--fix").ok().out()).contains("already published, as version 1");
    assertThat(Wards.events(member)).containsOnlyOnce("contribute");
    assertThat(Wards.events(wards.lead())).containsOnlyOnce("publish");
  }

  @Test
  void aSecondCallMayAddATermButNotRecode(@TempDir Path own) {
    Consortium first = Wards.convene(own, 500, 300, 150).contributeAll();
    first.combine("--fix").ok();
    Consortium capped =
        first
            .next("capped", first.sites())
            .plan(Wards.study(Wards.FORMULA).replace("top: 105", "top: 80"));
    capped.convene().ok();
    assertFails(
        capped.contribute(capped.members().get(0)), 3, "one-sum", "may only add columns and terms");

    Consortium second =
        first.next("second", first.sites()).plan(Wards.study(Wards.FORMULA + " + age:sex"));
    second.convene().ok();
    assertThat(second.contributeAll().combine("--fix").ok().out())
        .contains("as in the last release of this sum", "version 2");
    assertThat(
            second
                .analyst()
                .run(
                    "fit",
                    second.handOver(),
                    "--formula",
                    Wards.FORMULA + " + age:sex",
                    "--family",
                    "binomial")
                .ok()
                .out())
        .contains("age:sexM", "came later");
  }

  @Test
  void withNoLargeSiteOnlyWhatFollowsFromTheGramMatrixIsFitted(@TempDir Path own) {
    Consortium small = Wards.convene(own, 150, 2, 140, 130, 120).contributeAll();
    small.combine("--fix").ok();
    List<Object> fit = List.of("fit", small.handOver(), "--formula", Wards.FORMULA, "--family");
    assertThat(small.analyst().run(fit, "binomial").ok().err())
        .contains("no member could give a sample");
    assertFails(small.analyst().run(fit, "poisson"), 2, "only linear and logistic regression");
  }

  @Test
  void aPropertyOfSitesIsNotTakenForAnEffect(@TempDir Path own) {
    Consortium sites = Wards.convene(own, 500, 400, 300);
    sites
        .sites()
        .forEach(
            site ->
                WholeFile.write(
                    sites.table(site),
                    JsonFile.text(sites.table(site))
                        .replaceAll(",[FM],", site.equals(sites.lead()) ? ",F," : ",M,")));
    sites.contributeAll().combine("--fix").ok();
    List<Object> fit =
        List.of(
            "fit",
            sites.handOver(),
            "--formula",
            Wards.FORMULA,
            "--family",
            "binomial",
            "--variance",
            "analytic");
    assertFails(sites.analyst().run(fit), 6, "'sexM' varies almost only between");
    assertThat(sites.analyst().run(fit, "--common-intercept").ok().out()).contains("sexM");
  }
}
