package org.gramshare.plugins.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Moments;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.RealRows;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Every kind of pass must survive being sent to a worker. Spark runs in this JVM, where it copies
 * work and results just as it does on a cluster.
 */
class KindsIT {
  private static final List<String> ON_SPARK = List.of("--engine", "spark", "--master", "local[2]");
  private static final String BOUNDS =
      "age: {bottom: 18, top: 90}, sex: {levels: [female, male]}, lactate: {bottom: 0, top: 5}, died: {bottom: 0, top: 1}";

  @TempDir static Path folder;
  private static Simulated tables;
  private static Path stays;
  private static Researcher alice;

  @BeforeAll
  static void simulate() {
    tables = Simulated.in(folder);
    stays =
        tables.table(
            "stays.parquet",
            "SELECT *, admitted + (hash(i) % 400 + 1)::INTEGER AS left_on, hash(i + 1) % 4 AS visits FROM r WHERE i < 5000");
    alice = Researcher.create(folder, "alice");
    System.setProperty("spark.sql.files.maxPartitionBytes", "64k");
  }

  @AfterAll
  static void forget() {
    System.clearProperty("spark.sql.files.maxPartitionBytes");
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "groups | by: sex~outcomes: {visits: poisson}~columns: [age, sex, unit, visits]",
        "derived | where: admitted >= \"2016-01-01\" & unit != \"trauma\"~columns: {age: {top: 85}, unit: {merge: {other: [medical, surgical]}}, heart_rate: {missing: fill}, lactate: {}}~derived: [{log: lactate}, {product: [age, unit]}]",
        "survival | survival: [{time: days, event: died}]~columns: {age: {}, sex: {}, died: {}, days: {days-between: [admitted, left_on]}}"
      })
  void anExactReleaseHasTheEmbeddedGramMatrix(String name, String yaml) {
    Path spec = tables.spec(name, yaml.replace('~', '\n'));
    Release embedded = publish(name + "-embedded", "--spec", spec);
    Release spark = publish(name, "--spec", spec, ON_SPARK);

    assertThat(spark.schema().slotNames()).isEqualTo(embedded.schema().slotNames());
    assertThat(RealRows.difference(spark.moments(), embedded.moments())).isLessThan(1e-12);
  }

  @Test
  void anOutcomeThatAColumnSeparatesIsTriedWithOtherLinks() {
    Path separated =
        tables.table(
            "separated.parquet",
            "SELECT age, lactate, (age > 60)::INTEGER AS died FROM r WHERE i < 2000");
    List<Object> publish =
        List.of("publish", separated, "--dataset", "d", "--outcome", "died", "--dry-run");
    Hospital hospital = Hospital.create(folder, "separated");

    Run embedded = hospital.run(publish);
    Run spark = hospital.run(publish, ON_SPARK);

    assertThat(spark.status()).as(spark.err()).isEqualTo(embedded.status());
    assertThat(spark.out() + spark.err()).contains("separat");
  }

  @Test
  void imputationKeepsEveryRow() {
    Path gaps =
        tables.table(
            "gaps.parquet",
            "SELECT age, sex, CASE WHEN i % 5 > 0 THEN lactate END AS lactate FROM r WHERE i < 5000");
    Hospital hospital = Hospital.create(folder, "imputing");
    hospital
        .run(
            "publish",
            gaps,
            "--dataset",
            "d",
            "--rows",
            1_000,
            "--spec",
            tables.spec("gaps", "columns: {age: {}, sex: {}, lactate: {missing: impute}}"),
            ON_SPARK)
        .ok();

    Moments moments = alice.verify(hospital.handOver(alice, "d")).moments();
    assertThat(moments.n()).isEqualTo(5_000);
    assertThat(moments.imputations()).hasSizeGreaterThan(1);
  }

  @Test
  void aPrivateReleaseHasItsGuaranteeAndAboutTheRightMeans() {
    Path spec =
        tables.spec(
            "private", "id: patient_id\noutcomes: {died: binomial}\ncolumns: {" + BOUNDS + "}");
    Moments moments = publish("private", "--spec", spec, "--epsilon", 4, ON_SPARK).moments();

    assertThat(moments.guarantee().orElseThrow().epsilon()).isEqualTo(4);
    assertThat(moments.mean(0)).isCloseTo(54, within(3.0));
  }

  @Test
  void aPlanIsMappedAndASumIsTheSumOfItsSites() throws IOException {
    Path study =
        Files.writeString(
            folder.resolve("ward.yaml"),
            """
            version: 2
            study: trial
            data: {dataset: d, columns: {%s}}
            sites: [lead]
            models: [{name: main, formula: 'died ~ age * sex + ns(lactate, knots = c(1.5, 2.5))', family: binomial}]
            """
                .formatted(BOUNDS));
    alice.run("study", "plan", study).ok();
    Path plan = folder.resolve("ward.plan");
    Path call = folder.resolve("ward.call");
    Hospital lead = Hospital.create(folder, "lead");
    List<Hospital> members =
        List.of(Hospital.create(folder, "east"), Hospital.create(folder, "west"));
    assertThat(lead.run("inspect", stays, "--plan", plan, ON_SPARK).ok().out())
        .contains("engine: spark", "id: patient_id");
    lead.run(
            "convene",
            "--plan",
            plan,
            "--member",
            members.stream().map(Hospital::card).toList(),
            "--out",
            call)
        .ok();
    List<Path> shares = new ArrayList<>();
    for (Hospital member : members) {
      Path own =
          tables.table(
              member.name() + ".parquet",
              "SELECT * FROM r WHERE i // 1000 = " + (5 + shares.size()));
      shares.add(folder.resolve(member.name() + ".share"));
      member
          .run(
              "contribute",
              own,
              "--call",
              call,
              "--lead",
              lead.card(),
              "--out",
              shares.get(shares.size() - 1),
              ON_SPARK)
          .ok();
    }

    Run combined =
        lead.run("combine", stays, "--call", call, "--share", shares, "--fix", ON_SPARK).ok();

    assertThat(combined.out()).contains("7,000");
  }

  private static Release publish(String site, Object... options) {
    Hospital hospital = Hospital.create(folder, site);
    hospital.run("publish", stays, "--dataset", "d", "--rows", 1_000, Programs.words(options)).ok();
    return alice.verify(hospital.handOver(alice, "d"));
  }
}
