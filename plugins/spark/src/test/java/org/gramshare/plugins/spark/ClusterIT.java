package org.gramshare.plugins.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.gramshare.analyst.verify.Release;
import org.gramshare.custodian.engine.Engine;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.custodian.table.GramMatrix;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.text.Setting;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.RealRows;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;
import org.gramshare.validation.harness.SparkCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A standalone cluster of two worker processes, against the embedded engine. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
  private static final String SMALL_PIECES = "spark.sql.files.maxPartitionBytes";

  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
  private static final String QUICK_START = "-XX:TieredStopAtLevel=1";

  @TempDir static Path folder;
  private static Simulated tables;
  private static SparkCluster cluster;
  private static Researcher alice;

  @BeforeAll
  static void start() {
    cluster = new SparkCluster(folder.resolve("cluster"), 1);
    tables = Simulated.in(folder);
    alice = Researcher.create(folder, "alice");
    System.setProperty(SMALL_PIECES, "64k");
    System.setProperty(EXECUTOR_OPTIONS, QUICK_START);
  }

  @AfterAll
  static void stop() {
    cluster.close();
    System.clearProperty(SMALL_PIECES);
    System.clearProperty(EXECUTOR_OPTIONS);
  }

  private static List<Object> onSpark() {
    return List.of("--engine", "spark", "--master", cluster.url());
  }

  private static DatasetSpec onSpark(DatasetSpec spec) {
    return spec.source(Engine.KEY, "spark").source(Engine.MASTER, cluster.url());
  }

  static Stream<Arguments> refusals() {
    String all = "SELECT * FROM r";
    return Stream.of(
        Arguments.of(
            "seems to name the person",
            "a.parquet",
            "SELECT * REPLACE (CASE i WHEN 11000 THEN 'P10000005' ELSE patient_id END AS patient_id) FROM r",
            ""),
        Arguments.of(
            "min-level-count",
            "b.parquet",
            "SELECT * REPLACE (CASE WHEN i > 11996 THEN 'burns' ELSE unit END AS unit) FROM r",
            ""),
        Arguments.of(
            "max-leverage",
            "c.parquet",
            "SELECT * REPLACE (CASE i WHEN 9000 THEN 9999 ELSE lactate END AS lactate) FROM r",
            ""),
        Arguments.of(
            "'<0.5' in row 9001",
            "d.parquet",
            "SELECT * REPLACE (CASE i WHEN 9000 THEN '<0.5' ELSE lactate::TEXT END AS lactate) FROM r",
            "columns: [age, lactate]"),
        Arguments.of(
            "Row 9001",
            "e.parquet",
            "SELECT * REPLACE (CASE WHEN i != 9000 THEN patient_id END AS patient_id) FROM r",
            "id: patient_id"),
        Arguments.of("min-rows", "f.parquet", all, "where: age == 18 & lactate > 3"),
        Arguments.of("no column 'weight'", "g.parquet", all, "columns: [age, weight]"),
        Arguments.of("has no rows", "h.parquet", all + " WHERE i < 0", ""),
        Arguments.of(
            "'n.d.' in row 9002",
            "i.csv",
            "SELECT * REPLACE (CASE i WHEN 9000 THEN 'n.d.' ELSE age::TEXT END AS age) FROM r",
            "columns: [age, sex]"));
  }

  @Order(1)
  @ParameterizedTest(name = "{0}")
  @MethodSource("refusals")
  void refusesInTheSameWords(String phrase, String file, String query, String spec) {
    Hospital hospital = Hospital.create(folder, "refusing-" + file.charAt(0));
    List<Object> publish =
        List.of(
            "publish",
            tables.table(file, query),
            "--dataset",
            "d",
            "--rows",
            1_000,
            "--spec",
            tables.spec(file, spec));

    Run embedded = hospital.run(publish);
    Run spark = hospital.run(publish, onSpark());

    assertThat(embedded.out() + embedded.err()).contains(phrase);
    assertThat(spark.status()).isEqualTo(embedded.status()).isIn(2, 3);
    assertThat(withoutChance(spark)).isEqualTo(withoutChance(embedded));
  }

  /** All that a command printed, but for the one figure that comes from a random sample. */
  private static String withoutChance(Run run) {
    return (run.out() + run.err()).replaceAll("a trial sample gives [\\d.]+", "");
  }

  @Order(1)
  @Test
  void keepsTheSameRowOfEachPerson() {
    Path visits =
        tables.table(
            "visits.parquet", "SELECT * REPLACE ('P' || (i * 7919 % 5000) AS patient_id) FROM r");
    for (String keep : List.of("first", "last")) {
      Path spec = tables.spec(keep, "id: patient_id\nkeep: " + keep);
      try (Dataset embedded = read(visits, DatasetSpec.of(Setting.read(spec)));
          Dataset spark = read(visits, onSpark(DatasetSpec.of(Setting.read(spec))))) {
        assertThat(RealRows.difference(spark.moments(), embedded.moments())).isLessThan(1e-12);
        assertThat(spark.notes())
            .isEqualTo(embedded.notes())
            .anyMatch(note -> note.startsWith("7,000 rows"));
      }
    }
  }

  @Order(1)
  @Test
  void parquetWithTypesThatSparkLacksIsReadAllTheSame() {
    Path odd =
        tables.table(
            "odd.parquet",
            "SELECT * REPLACE (md5(patient_id)::UUID AS patient_id, admitted::TIMESTAMP_NS AS admitted) FROM r");
    try (Dataset embedded = read(odd, new DatasetSpec());
        Dataset spark = read(odd, onSpark(new DatasetSpec()))) {
      assertThat(RealRows.difference(spark.moments(), embedded.moments())).isLessThan(1e-12);
      assertThat(spark.notes())
          .containsAll(embedded.notes())
          .anyMatch(note -> note.contains("UUIDs"));
    }
  }

  @Order(1)
  @Test
  void aPartitionedFolderIsTheTableOfOneFile() {
    Path parts = tables.table("parts", "SELECT * FROM r", "FORMAT parquet, PARTITION_BY (unit)");
    List<String> columns = List.of("age", "unit", "died");
    try (Dataset embedded = read(tables.registry(), new DatasetSpec().select(columns));
        Dataset spark = read(parts, onSpark(new DatasetSpec().select(columns)))) {
      assertThat(RealRows.difference(spark.moments(), embedded.moments())).isLessThan(1e-12);
    }
  }

  @Order(2)
  @Test
  void aLostWorkerChangesNoBitUnlessTheTableHasChanged() {
    tables.table("changing/1.csv", "SELECT age, lactate FROM r WHERE i < 6000");
    tables.table("changing/2.csv", "SELECT age, lactate FROM r WHERE i >= 6000");
    try (Dataset steady = read(tables.registry(), onSpark(new DatasetSpec()));
        Dataset changing = read(folder.resolve("changing"), onSpark(new DatasetSpec()))) {
      tables.table("changing/1.csv", "SELECT age + 1 AS age, lactate FROM r WHERE i < 6000");
      tables.table("changing/2.csv", "SELECT age + 1 AS age, lactate FROM r WHERE i >= 6000");

      cluster.killWorker(0);

      assertThat(RealRows.difference(steady.aggregate(new GramMatrix()), steady.moments()))
          .isZero();
      assertThatThrownBy(() -> changing.aggregate(new GramMatrix()))
          .isInstanceOf(GramshareException.class)
          .hasMessageContaining("read other rows in its place");
    }
  }

  @Order(3)
  @Test
  void theCommandPublishesTheSameGramMatrixThoughAWorkerIsKilled() {
    cluster.close();
    cluster = new SparkCluster(folder.resolve("second"), 1);
    List<Object> publish =
        List.of(
            "publish", tables.registry(), "--dataset", "d", "--outcome", "died", "--rows", 2_000);
    Hospital embedded = Hospital.create(folder, "embedded");
    String notes = embedded.run(publish).ok().err();
    Hospital hospital = Hospital.create(folder, "registry");

    String options =
        "-Xmx1g %s -D%s=%s -D%s=128k"
            .formatted(QUICK_START, EXECUTOR_OPTIONS, QUICK_START, SMALL_PIECES);

    CompletableFuture<Run> running =
        CompletableFuture.supplyAsync(
            () -> Programs.run(cluster.command(hospital, options, publish)));
    assertThat(cluster.killWorkerDuring(running)).as(() -> running.join().err()).isTrue();

    assertThat(running.join().ok().err()).isEqualTo(notes);
    Release release = alice.verify(hospital.handOver(alice, "d"));
    Release expected = alice.verify(embedded.handOver(alice, "d"));
    assertThat(release.schema()).isEqualTo(expected.schema());
    assertThat(RealRows.difference(release.moments(), expected.moments())).isLessThan(1e-12);
    assertThat(hospital.run("audit", "verify").status()).isZero();
  }

  @Order(4)
  @Test
  void aDeadClusterIsNamedAndNothingIsReleased() {
    Hospital hospital = Hospital.create(folder, "stranded");
    List<Object> publish = List.of("publish", tables.registry(), "--dataset", "d");
    cluster.killWorker(0);
    cluster.killWorker(1);
    Run noWorkers =
        Programs.run(
            cluster.command(hospital, QUICK_START + " -D" + Settings.PATIENCE + "=2s", publish));
    cluster.close();
    Run noMaster = Programs.run(cluster.command(hospital, "", publish));

    assertThat(noWorkers.err())
        .startsWith("Error: The Spark cluster at " + cluster.url() + " has had no executor");
    assertThat(noMaster.err()).startsWith("Error: No Spark master answers at " + cluster.url());
    assertThat(List.of(noWorkers.status(), noMaster.status())).containsOnly(5);
    assertThat(hospital.run("list").ok().out()).doesNotContain("served");
  }

  private static Dataset read(Path table, DatasetSpec spec) {
    return Dataset.read(table.toString(), spec, rows -> {});
  }
}
