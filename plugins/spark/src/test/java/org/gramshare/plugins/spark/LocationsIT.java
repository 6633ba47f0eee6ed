package org.gramshare.plugins.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.gramshare.custodian.engine.Engine;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.text.Setting;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.RealRows;
import org.gramshare.validation.harness.Run;
import org.gramshare.validation.harness.SparkCluster;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each way to name a table gives the rows that DuckDB wrote. */
class LocationsIT {
  @TempDir static Path folder;
  private static Simulated tables;
  private static Moments expected;

  @BeforeAll
  static void simulate() {
    tables = Simulated.in(folder);
    expected = moments(tables.registry(), new DatasetSpec());
  }

  private static Moments moments(Object location, DatasetSpec spec) {
    try (Dataset table =
        Dataset.read(
            location.toString(),
            spec.select(List.of("age", "sex", "unit", "heart_rate", "died")),
            rows -> {})) {
      return table.moments();
    }
  }

  private static DatasetSpec onSpark() {
    return onSpark(new DatasetSpec());
  }

  private static DatasetSpec onSpark(DatasetSpec spec) {
    return spec.source(Engine.KEY, "spark").source(Engine.MASTER, "local[2]");
  }

  private static void assertIsTheRegistry(Object location, DatasetSpec spec) {
    assertThat(RealRows.difference(moments(location, spec), expected)).isLessThan(1e-12);
  }

  private static void assertRefused(
      Reason reason, String phrase, Object location, DatasetSpec spec) {
    assertThatThrownBy(() -> moments(location, spec))
        .hasMessageContaining(phrase)
        .isInstanceOfSatisfying(
            GramshareException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  @Test
  void aPartitionedFolderOfParquetOrOrc() {
    Path parquet =
        tables.table("by [unit]", "SELECT * FROM r", "FORMAT parquet, PARTITION_BY (unit)");
    assertIsTheRegistry(parquet, onSpark());

    Path orc = folder.resolve("orc");
    Cluster.at(Optional.of("local[2]"))
        .session()
        .read()
        .parquet(tables.registry().toString())
        .repartition(3)
        .write()
        .orc(orc.toString());
    assertIsTheRegistry(orc.toUri(), onSpark());
  }

  private static List<String> notes(Path location) {
    try (Dataset table =
        Dataset.read(location.toString(), onSpark().select(List.of("age", "died")), rows -> {})) {
      return table.notes();
    }
  }

  @Test
  void parquetInAPlainSubfolderIsReadToo() {
    Path root = tables.table("nested/0.parquet", "SELECT * FROM r WHERE i < 9000").getParent();
    tables.table("nested/late/0.parquet", "SELECT * FROM r WHERE i >= 9000");

    assertIsTheRegistry(root, onSpark());
    assertIsTheRegistry(root, onSpark().source("query", "SELECT * FROM source"));
    assertThat(notes(root))
        .contains("The table is 2 files: 0.parquet, late/0.parquet.")
        .noneMatch(note -> note.contains("is not a column"));
  }

  @Test
  void aFileBesideThePartitionsIsRefusedUntilItIsInOne() throws IOException {
    String query = "SELECT * FROM r WHERE i %s 9000";
    tables.table("beside/year=2023/0.parquet", query.formatted("<"));
    Path late = tables.table("beside/late.parquet", query.formatted(">="));
    Path root = late.getParent();
    assertRefused(
        Reason.MALFORMED_TABLE, "'late.parquet' and 'year=2023/0.parquet'", root, onSpark());

    Files.move(late, Files.createDirectory(root.resolve("year=2023/more")).resolve("1.parquet"));
    assertIsTheRegistry(root, onSpark());
  }

  @Test
  void codesInFoldersKeepTheirSpellings() {
    String query =
        "SELECT age, ['250.1', '250.10'][1 + i % 2] AS icd, ['01', '1', '02'][1 + i % 3] AS ward FROM r";
    DatasetSpec spec =
        DatasetSpec.of(
            Setting.read(
                tables.spec("codes", "columns: {age: {}, icd: {type: factor}, ward: {}}")));
    Path file = tables.table("codes.parquet", query);
    Path root = tables.table("codes", query, "FORMAT parquet, PARTITION_BY (icd, ward)");

    try (Dataset embedded = Dataset.read(file.toString(), spec, rows -> {});
        Dataset spark = Dataset.read(root.toString(), onSpark(spec), rows -> {})) {
      assertThat(spark.schema()).isEqualTo(embedded.schema());
      assertThat(spark.schema().toString()).contains("250.1, 250.10", "01");
      assertThat(RealRows.difference(spark.moments(), embedded.moments())).isLessThan(1e-12);
    }
  }

  @Test
  void wholeNumbersInFoldersCompareAsNumbers() {
    Path root =
        tables.table(
            "months",
            "SELECT *, 9 + i % 2 AS month FROM r",
            "FORMAT parquet, PARTITION_BY (month)");

    assertIsTheRegistry(root, onSpark().source("query", "SELECT * FROM source WHERE month >= '9'"));
  }

  @Test
  void foldersThatGiveNoColumnAreMentioned() {
    Path root = tables.table("text-by-unit", "SELECT * FROM r", "HEADER, PARTITION_BY (unit)");

    assertThat(notes(root)).anyMatch(note -> note.startsWith("The folders named unit=..."));
  }

  @Test
  void filesWhoseColumnsDifferAreNamed() {
    Path root = tables.table("drift/1.parquet", "SELECT * FROM r WHERE i < 9000").getParent();
    tables.table("drift/2.parquet", "SELECT * RENAME (heart_rate AS pulse) FROM r WHERE i >= 9000");
    assertThat(notes(root))
        .anyMatch(note -> note.matches("'heart_rate' is not a column of 1 .* 2.parquet,.*"))
        .anyMatch(note -> note.matches("'pulse' is not a column of 1 .* 1.parquet,.*"));

    tables.table("drift/2.parquet", "SELECT * REPLACE (age::TEXT AS age) FROM r WHERE i >= 9000");
    assertThatThrownBy(() -> notes(root))
        .hasMessageMatching(".*'age' is \\w+ in 1.parquet, and STRING in 2.parquet.*");
  }

  @Test
  void aFileOfAFolderThatWasNotCopiedWholeIsRefused() throws IOException {
    Path first = tables.table("unfinished/1.parquet", "SELECT * FROM r");
    Files.createFile(first.resolveSibling("2.parquet"));

    assertRefused(Reason.DAMAGED_TABLE, "2.parquet is cut short", first.getParent(), onSpark());
  }

  @Test
  void aSpecForAClusterAlsoServesTheEmbeddedEngine() {
    DatasetSpec embedded = onSpark().source(Engine.KEY, "embedded");

    assertIsTheRegistry(tables.registry(), embedded);
    assertRefused(Reason.UNSUPPORTED_SOURCE, "--engine spark", "catalog:stays", embedded);
    assertRefused(
        Reason.BAD_OPTION,
        "A master goes with an engine",
        tables.registry(),
        new DatasetSpec().source(Engine.MASTER, "local"));
  }

  @Test
  void aFolderOfTextFilesThatEachHaveTheirOwnDelimiter() {
    tables.table("text/1.csv", "SELECT * FROM r WHERE i < 100");
    tables.table("text/2.csv.gz", "SELECT * FROM r WHERE i >= 100", "HEADER, DELIMITER '\t'");
    assertIsTheRegistry(folder.resolve("text"), onSpark());

    tables.table("text/3.csv", "SELECT sex, * EXCLUDE sex FROM r LIMIT 5");
    assertRefused(
        Reason.MALFORMED_TABLE, "3.csv has the columns [sex,", folder.resolve("text"), onSpark());
  }

  @Test
  void aFolderWithABackupOrACopyIsRefused() throws IOException {
    Path first = tables.table("strays/a.csv", "SELECT * FROM r WHERE i < 500");
    Path backup = Files.copy(first, first.resolveSibling("a.csv~"));
    assertRefused(
        Reason.MALFORMED_TABLE,
        "'a.csv~', whose names end differently",
        first.getParent(),
        onSpark());

    Files.move(backup, first.resolveSibling("b.csv"));
    assertRefused(
        Reason.MALFORMED_TABLE,
        "'b.csv', which have the same contents",
        first.getParent(),
        onSpark());

    Path old = Files.createDirectory(first.resolveSibling("old"));
    Files.move(first.resolveSibling("b.csv"), old.resolve("a.csv"));
    assertRefused(
        Reason.MALFORMED_TABLE, "'old/a.csv', which have the same", first.getParent(), onSpark());
  }

  @Test
  void filesMustAgreeOnTheDecimalMark() {
    String query = "SELECT * EXCLUDE lactate REPLACE (%s AS heart_rate) FROM r WHERE i %s 6000";
    tables.table("marks/1.csv", query.formatted("'1.' || (100 + i % 800) || ',50'", "<"));
    Path marks =
        tables.table("marks/2.csv", query.formatted("'1.' || (100 + i % 800)", ">=")).getParent();

    assertRefused(Reason.MALFORMED_TABLE, "decimal mark", marks, onSpark());
    assertThat(moments(marks, onSpark().source("decimal", "comma")).mean(5))
        .isBetween(1_100.0, 1_900.0);
  }

  @Test
  void aRowInAFolderIsNamedWithItsFile() {
    tables.table("places/1.csv", "SELECT * FROM r WHERE i < 5000");
    Path second =
        tables.table(
            "places/2.csv",
            "SELECT * REPLACE (CASE i WHEN 5005 THEN 'old' ELSE age::TEXT END AS age, CASE WHEN i != 5007 THEN patient_id END AS patient_id) FROM r WHERE i >= 5000");

    assertRefused(
        Reason.SPEC_INCOMPLETE, "'old' in row 7 of " + second, second.getParent(), onSpark());
    assertRefused(
        Reason.SPEC_INCOMPLETE,
        "Row 9 of " + second,
        second.getParent(),
        onSpark().id("patient_id"));
  }

  @Test
  void aQueryThatJoinsFilesToAnotherTable() {
    Path people = tables.table("people.parquet", "SELECT patient_id, age, sex FROM r");
    Path stays =
        tables.table(
            "stays.parquet", "SELECT patient_id, unit, heart_rate, died FROM r ORDER BY hash(i)");
    assertIsTheRegistry(
        people,
        onSpark()
            .source(
                "query",
                "SELECT * FROM source JOIN parquet.`%s` USING (patient_id) ORDER BY age"
                    .formatted(stays)));
  }

  @Test
  void aTableOfAHiveMetastoreThatTheSettingsFolderNames() throws IOException {
    String metastore = "jdbc:derby:" + folder.resolve("metastore");
    Path settings = Files.createDirectory(folder.resolve("conf"));
    Files.writeString(
        settings.resolve("hive-site.xml"),
        "<configuration><property><name>javax.jdo.option.ConnectionURL</name><value>%s;create=true</value></property></configuration>"
            .formatted(metastore));
    Files.writeString(
        settings.resolve("spark-defaults.conf"),
        "spark.master local[1]\nspark.sql.warehouse.dir " + folder.resolve("warehouse"));
    UnaryOperator<ProcessBuilder> configured =
        command ->
            Programs.with(
                    "SPARK_CONF_DIR",
                    settings,
                    Programs.with(
                        "GRAMSHARE_PLUGINS", folder + ":" + SparkCluster.plugin(), command))
                .directory(folder.toFile());
    Programs.run(
            configured.apply(
                Programs.command(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    List.of(
                        "-XX:TieredStopAtLevel=1", "@" + Programs.inCheckout("bin/launch.plugins")),
                    List.of(
                        "-cp", System.getProperty("java.class.path"), Registrar.class.getName()),
                    "CREATE DATABASE registry",
                    "CREATE TABLE registry.stays USING parquet LOCATION '%s'"
                        .formatted(tables.registry()))))
        .ok();

    Run inspected =
        Programs.run(
            configured.apply(
                Programs.with(
                    "JAVA_OPTS",
                    "-XX:TieredStopAtLevel=1",
                    Hospital.create(folder, "site")
                        .command("inspect", "catalog:registry.stays", "--engine", "spark"))));

    assertThat(inspected.ok().out())
        .contains("12,000 rows", "id: patient_id", "order that Spark reads");
    assertThat(inspected.err()).isEmpty();
  }

  /** Runs its arguments as SQL, as a registry's own jobs would have. */
  static final class Registrar {
    private Registrar() {}

    public static void main(String[] statements) {
      Arrays.stream(statements).forEach(Cluster.at(Optional.empty()).session()::sql);
      System.exit(0);
    }
  }

  @Test
  void whatCannotBeReadIsNamed() throws IOException {
    assertRefused(Reason.FILE_ACCESS, "no such file", folder.resolve("absent"), onSpark());
    assertRefused(Reason.QUERY_FAILED, "`absent`", "catalog:absent", onSpark());
    assertRefused(Reason.BAD_OPTION, "--query", "catalog:", onSpark());
    assertRefused(Reason.UNSUPPORTED_SOURCE, "jdbc:", "jdbc:sqlite:a.db", onSpark());
    assertRefused(Reason.BAD_SETTING, "[sheet]", tables.registry(), onSpark().source("sheet", "1"));
    assertRefused(
        Reason.QUERY_FAILED,
        "`weight`",
        tables.registry(),
        onSpark().source("query", "SELECT weight FROM source"));

    byte[] whole = Files.readAllBytes(tables.registry());
    Path cut = Files.write(folder.resolve("cut.parquet"), Arrays.copyOf(whole, whole.length / 2));
    assertRefused(Reason.DAMAGED_TABLE, "cut.parquet is cut short", cut, onSpark());

    Path delta = tables.table("delta/0.parquet", "SELECT * FROM r").getParent();
    Files.createDirectory(delta.resolve("_delta_log"));
    assertRefused(Reason.UNSUPPORTED_SOURCE, "deleted rows", delta, onSpark());
  }

  @Test
  void aQueryCannotWrite() {
    Path target = folder.resolve("written");
    for (String start : List.of("", "WITH s AS (SELECT 1) ")) {
      String query =
          start
              + "INSERT OVERWRITE DIRECTORY '%s' USING csv SELECT * FROM source".formatted(target);
      assertRefused(
          Reason.UNSAFE_QUERY, "one SELECT", tables.registry(), onSpark().source("query", query));
    }
    assertThat(target).doesNotExist();
  }
}
