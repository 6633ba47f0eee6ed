package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Untouched tables go from 'inspect' to a fit as the steward's guide says, and are compared with
 * R's glm on the same file.
 */
class RawTablesTest {
  @TempDir Path folder;

  /** The steward's part, with the remedies appended to the spec until a dry run passes. */
  private Run publishAndFit(Path table, String edits, String formula, String family)
      throws IOException {
    Hospital hospital = Hospital.create(folder, "site");
    Researcher alice = Researcher.create(folder, "alice");
    Path spec = folder.resolve("spec.yaml");
    String[] sides = formula.split(" ~ ", -1);
    hospital.run("inspect", table, "--out", spec).ok();
    Files.writeString(spec, edits, StandardOpenOption.APPEND);
    List<Object> publish =
        List.of(
            "publish",
            table,
            "--dataset",
            "d",
            "--spec",
            spec,
            "--outcome",
            sides[0] + ":" + family,
            "--columns",
            sides[1].replace(" + ", ","));
    Run dry = hospital.run(publish, "--dry-run", "--fix").ok();
    Files.write(
        spec,
        dry.out().lines().filter(line -> line.startsWith("  - ")).toList(),
        StandardOpenOption.APPEND);
    assertThat(hospital.run(publish).ok().out())
        .contains("Membership: the Gram matrix", "Published d");
    return alice
        .run(
            "fit",
            hospital.handOver(alice, "d"),
            "--formula",
            formula,
            "--family",
            family,
            "--se",
            "model",
            "--format",
            "csv")
        .ok();
  }

  private static String r(String script) {
    return Programs.run("Rscript", "-e", script).ok().out();
  }

  /** Each coefficient's estimate and standard error, from lines of "term,estimate,error,...". */
  private static Map<String, double[]> coefficients(Stream<String> lines) {
    return lines
        .map(line -> line.split(",", -1))
        .collect(
            Collectors.toMap(
                cells -> cells[0],
                cells ->
                    new double[] {Double.parseDouble(cells[1]), Double.parseDouble(cells[2])}));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          stroke-trial.csv.gz; FDEAD ~ AGE + SEX + RSBP + RCONSC + RXASP + RDELAY; binomial; d <- d[d$FDEAD %in% c("N", "Y"), ]|d$FDEAD <- d$FDEAD == "Y"; ; HOSPNUM RDATE
          rand-hie.csv.gz; mdvis ~ logc + idp + physlm + disea + xage + female; quasipoisson; d <- d[!duplicated(d$zper), ]; ; zper
          survival::colon; status ~ rx + sex + age + obstruct + node4; binomial; d <- d[!duplicated(d$id), ]; ; id
          survival::pbc; status ~ age + sex + albumin + edema; binomial; d$status <- d$status == 2; {column: status, type: factor, merge: {no: [0, 1], yes: [2]}}; id
          MASS::birthwt; low ~ age + lwt + smoke + ht + ui; binomial; d <- d; ;
          """)
  void aRealTableGivesTheFitOfR(
      String source,
      String formula,
      String family,
      String preparation,
      String edit,
      String identifiers)
      throws IOException {
    assumeTrue(
        Programs.run(
                    "Rscript",
                    "-e",
                    "stopifnot(nzchar(sapply(c('survival', 'MASS'), function(p) system.file(package = p))))")
                .status()
            == 0,
        "Needs Rscript, with R's packages survival and MASS");
    Path table = RealTable.folder().resolve(source);
    if (source.contains("::")) {
      table = folder.resolve("table.csv");
      r("write.csv(%s, '%s')".formatted(source, table));
    }
    assumeTrue(Files.exists(table), "The real tables are absent");
    Map<String, double[]> real =
        coefficients(
            r("d <- read.csv('%s'); %s; write.table(coef(summary(glm(%s, %s, d))), sep = ',', col.names = FALSE, quote = FALSE)"
                    .formatted(table, preparation.replace('|', ';'), formula, family))
                .lines());

    Map<String, double[]> fit =
        coefficients(
            publishAndFit(table, edit == null ? "" : "  - " + edit + "\n", formula, family)
                .out()
                .lines()
                .skip(1));

    assertThat(fit.keySet()).isEqualTo(real.keySet());
    real.forEach(
        (term, known) -> {
          assertThat(fit.get(term)[0]).as(term).isCloseTo(known[0], within(0.25 * known[1]));
          assertThat(fit.get(term)[1] / known[1]).as(term).isBetween(0.85, 1.3);
        });
    if (identifiers != null) {
      String proposed = Files.readString(folder.resolve("spec.yaml"));
      assertThat(identifiers.split(" ", -1))
          .allMatch(
              name ->
                  proposed.contains("\nid: " + name)
                      || proposed.contains("  " + name + ": {release: false}"));
    }
  }

  @Test
  void bothSidesAreToldWhichNumberSeparates() {
    Hospital hospital = Hospital.create(folder, "site");
    Researcher alice = Researcher.create(folder, "alice");
    Run published =
        hospital
            .run(
                "publish",
                Programs.inCheckout("testdata/faults/wrong-column-blamed/table.csv"),
                "--dataset",
                "d",
                "--outcome",
                "died")
            .ok();
    Run fit =
        alice.run(
            "fit",
            hospital.handOver(alice, "d"),
            "--formula",
            "died ~ age + marker + ward",
            "--family",
            "binomial");

    assertThat(published.out()).contains("'marker' separates");
    assertThat(fit.status()).isEqualTo(6);
    assertThat(fit.err()).contains("'marker'");
  }

  /** R's glm on one row for each person, and on the rows whose outcome is known. */
  @ParameterizedTest
  @CsvSource({
    "repeated-people-unnoticed, died ~ age, age, 0.04508, 0.0156",
    "missing-outcome-filled, died ~ age + arm, armdrug, -0.204, 0.277"
  })
  void aFaultsInputGivesTheFitOfR(
      String fault, String formula, String term, double estimate, double error) throws IOException {
    Run fit =
        publishAndFit(
            Programs.inCheckout("testdata/faults/" + fault + "/table.csv"),
            "",
            formula,
            "binomial");
    double[] own = coefficients(fit.out().lines().skip(1)).get(term);

    assertThat(own[0]).isCloseTo(estimate, within(0.1 * error));
    assertThat(own[1]).isCloseTo(error, withinPercentage(8));
  }
}
