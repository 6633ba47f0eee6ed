package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.custodian.table.Inspection;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One table gives one Gram matrix, however it was saved. */
class SourcesTest {
  private static final List<String> LINES =
      Tables.with(
          Tables.with(
              Tables.patients(300, 1),
              "coût",
              i -> i % 17 == 0 ? "" : (1_000 + 37 * (i % 90)) + ".25"),
          "état",
          i -> i % 3 == 0 ? "sévère" : "léger");
  private static final String TEXT = String.join("\n", LINES) + "\n";
  private static final Dataset PLAIN = Tables.read(LINES, "");
  private static final String COLUMNS =
      "age DOUBLE PRECISION, sex TEXT, ward TEXT, marker DECIMAL(8, 3), died INTEGER, \"coût\" DECIMAL(9, 2), \"état\" TEXT";

  @TempDir Path folder;

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (OutputStream zip = new GZIPOutputStream(out)) {
      zip.write(bytes);
    }
    return out.toByteArray();
  }

  @TestFactory
  Stream<DynamicTest> textAsPeopleSaveIt() throws IOException {
    String semicolons = TEXT.replace(',', ';').replace('.', ',');
    Map<String, byte[]> files =
        new TreeMap<>(
            Map.of(
                "BOM and CRLF", ("\ufeff" + TEXT.replace("\n", "\r\n")).getBytes(UTF_8),
                "UTF-16 with tabs", TEXT.replace(',', '\t').getBytes(StandardCharsets.UTF_16),
                "Windows-1252 with decimal commas",
                    semicolons.getBytes(Charset.forName("windows-1252")),
                "thousands",
                    semicolons.replaceAll(";(\\d)(\\d{3}),25", ";$1.$2,25").getBytes(UTF_8),
                "quoted thousands",
                    TEXT.replaceAll(",(\\d)(\\d{3}\\.25)", ",\"$1,$2\"").getBytes(UTF_8),
                "title and empty rows",
                    ("Ward export,,,,,,\n\n" + TEXT.replace("léger\n", "léger\n,,,,,,\n"))
                        .getBytes(UTF_8),
                "padding", TEXT.replace(",", " , ").getBytes(UTF_8),
                "R's row numbers",
                    IntStream.range(0, LINES.size())
                        .mapToObj(i -> "\"" + (i == 0 ? "" : i) + "\"," + LINES.get(i))
                        .collect(joining("\n"))
                        .getBytes(UTF_8),
                "gzip", gzip(TEXT.getBytes(UTF_8))));
    return files.entrySet().stream()
        .map(
            file ->
                dynamicTest(
                    file.getKey(),
                    () ->
                        Tables.assertSameMoments(Tables.read(file.getValue(), ".csv", ""), PLAIN)));
  }

  /** Unquoted lines are read in runs, and the parser takes over at the first quote. */
  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void aLongFileKeepsItsRowsAndTheirNumbersAcrossRuns(String lineBreak) {
    List<String> lines = Tables.patients(60_000, 1);
    Dataset allQuoted =
        Tables.read(
            lines.stream().map(line -> line.replaceFirst(",([FM]),", ",\"$1\",")).toList(), "");
    Supplier<Dataset> read =
        () -> Tables.read(String.join(lineBreak, lines).getBytes(UTF_8), ".csv", "");
    lines.set(50_000, lines.get(50_000).replaceFirst(",([FM]),", ",\"$1\","));

    Tables.assertSameMoments(read.get(), allQuoted);
    lines.set(55_000, "50,F");
    assertThatThrownBy(read::get).hasMessageContaining("Row 55001 of");
    lines.set(30_000, "50,F");
    assertThatThrownBy(read::get).hasMessageContaining("Row 30001 of");
  }

  @Test
  void xlsx() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Data");
      sheet.value(0, 0, "Ward export");
      for (int i = 0; i < LINES.size(); i++) {
        String[] cells = LINES.get(i).split(",", -1);
        for (int j = 0; j < cells.length; j++) {
          if (cells[j].matches("[\\d.]+")) {
            sheet.value(i + 2, j, Double.parseDouble(cells[j]));
          } else {
            sheet.value(i + 2, j, cells[j]);
          }
        }
      }
    }

    Tables.assertSameMoments(Tables.read(out.toByteArray(), ".xlsx", ""), PLAIN);
  }

  private static void load(Statement statement) throws SQLException {
    statement.execute("CREATE TABLE stays (" + COLUMNS + ")");
    statement.execute(
        "INSERT INTO stays VALUES "
            + LINES.stream()
                .skip(1)
                .map(line -> "('" + line.replace(",", "','") + "')")
                .collect(joining(","))
                .replace("''", "NULL"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"snappy", "gzip", "zstd"})
  void parquetWithDecimalsAndNulls(String codec) throws SQLException {
    Path file = folder.resolve("stays[1].parquet");
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      load(statement);
      statement.execute("COPY stays TO '" + file + "' (FORMAT parquet, COMPRESSION " + codec + ")");
    }

    Tables.assertSameMoments(Dataset.read(file.toString(), new DatasetSpec(), rows -> {}), PLAIN);
  }

  @Test
  void postgresqlIsReadAndNeverWritten() throws SQLException {
    String url = System.getenv("GRAMSHARE_TEST_POSTGRES");
    assumeTrue(
        url != null, "GRAMSHARE_TEST_POSTGRES names no scratch database; .ci/run starts one");
    try (Connection connection =
            DriverManager.getConnection(
                url + "&password=" + System.getenv("GRAMSHARE_DB_PASSWORD"));
        Statement statement = connection.createStatement()) {
      statement.execute("DROP TABLE IF EXISTS stays");
      load(statement);
    }
    Function<String, Dataset> query =
        sql -> Dataset.read(url, new DatasetSpec().source("query", sql), rows -> {});

    assertThatThrownBy(() -> query.apply("DELETE FROM stays RETURNING *"))
        .hasMessageContaining("read-only");
    assertThatThrownBy(() -> query.apply("COMMIT; DELETE FROM stays"))
        .hasMessageContaining("one SELECT");
    Tables.assertSameMoments(query.apply("SELECT * FROM stays"), PLAIN);
  }

  @Test
  void aPasswordInAUrlIsRefusedAndNotRepeated() {
    assertThatThrownBy(
            () ->
                Dataset.read(
                    "jdbc:none:ward?password=hunter2",
                    new DatasetSpec().source("query", "SELECT 1"),
                    rows -> {}))
        .hasMessageContaining("GRAMSHARE_DB_PASSWORD")
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void whatIsAmbiguousNamesTheSettingThatSettlesIt() {
    List<String> lines = List.of("a;b", "1,234;1", "2,500;2");

    assertThatThrownBy(() -> Tables.read(lines, ""))
        .hasMessageContainingAll("Row 2", "'1,234'", "decimal: comma");
    assertThat(Tables.read(lines, "source: {decimal: comma}").moments().mean(0))
        .isCloseTo(1.867, within(1e-12));
    assertThat(Tables.read(lines, "source: {decimal: point}").moments().mean(0)).isEqualTo(1867);
  }

  @TestFactory
  Stream<DynamicTest> brokenOrOversizedFilesAreRefusedByCause() throws IOException {
    Map<String, byte[]> files =
        new TreeMap<>(
            Map.of(
                "is empty", new byte[0],
                "no rows under its header", "a,b\n".getBytes(UTF_8),
                "Row 302 of", (TEXT + "1,F\n").getBytes(UTF_8),
                "more cells than the header", (TEXT + LINES.get(1) + ",9\n").getBytes(UTF_8),
                "two columns named 'a'", "a,a\n1,2\n".getBytes(UTF_8),
                "cut short", Arrays.copyOf(gzip(TEXT.getBytes(UTF_8)), 900),
                "expands to over", gzip(("a,b\n1,2\n" + "\n".repeat(40 << 20)).getBytes(UTF_8)),
                "the limit is 5,000",
                    (IntStream.range(0, 5_001).mapToObj(j -> "c" + j).collect(joining(","))
                            + "\n1"
                            + ",1".repeat(5_000))
                        .getBytes(UTF_8),
                "limit of 65,536", ("a,b\n1,2\n1," + "x".repeat(70_000)).getBytes(UTF_8),
                "an encrypted SPSS file", "12345678ENCRYPTEDSAV".getBytes(UTF_8)));
    return files.entrySet().stream()
        .map(
            file ->
                dynamicTest(
                    file.getKey(),
                    () ->
                        assertThatThrownBy(() -> Tables.read(file.getValue(), ".csv", ""))
                            .isInstanceOf(GramshareException.class)
                            .hasMessageContaining(file.getKey())));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sample.sas7bdat", "sample.dta", "sample.sav"})
  void theRealSampleIsTheSameTableInEveryFormat(String name) {
    Path formats = Path.of(System.getProperty("gramshare.root"), "../shared/data/formats");
    assumeTrue(Files.isDirectory(formats), "The real tables are absent");
    Function<String, String> inspect =
        file ->
            Inspection.propose(
                    formats.resolve(file).toString(),
                    new DatasetSpec().source("value-labels", "codes"),
                    rows -> {})
                .replaceAll(", label: \\w+", "");
    Received csv = Received.from(formats.resolve("sample.csv"));
    Received codes = Received.from(formats.resolve(name), Map.of("value-labels", "codes"));
    Received labels = Received.from(formats.resolve(name));

    assertThat(codes.names).hasSize(7).isEqualTo(csv.names);
    assertThat(codes.rows).hasSize(5).isEqualTo(csv.rows);
    assertThat(inspect.apply(name))
        .isEqualTo(inspect.apply("sample.csv"))
        .contains("mynum: {type: number}");
    assertThat(
            csv.names.stream().filter(column -> !labels.column(column).equals(csv.column(column))))
        .isEqualTo(name.endsWith("sas7bdat") ? List.of() : List.of("mylabl", "myord"));
  }

  @Test
  void aTimeLosesItsIdleZerosUnlessItsColumnKeepsText() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("times.csv"),
            "at,code\n7:05:00.000,7:05:00.000\n2020-01-02T03:04:05.250000,\n25:00:00.0,\n7:05,\n");

    Received table = new Received("code").read(file, Map.of());

    assertThat(table.column("at"))
        .containsExactly("07:05:00", "2020-01-02T03:04:05.25", "25:00:00.0", "7:05");
    assertThat(table.column("code")).startsWith("7:05:00.000");
  }
}
