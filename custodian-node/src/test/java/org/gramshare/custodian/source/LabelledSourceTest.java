package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.gramshare.custodian.source.Received.format;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.DeflaterOutputStream;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected values are those that the scripts in testdata/formats gave to R, pandas and PSPP. */
class LabelledSourceTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ward-113.dta",
        "ward-115.dta",
        "ward-117.dta",
        "ward-118.dta",
        "ward-119.dta",
        "ward-plain.sav",
        "ward.sav",
        "ward.zsav"
      })
  void everyVersionGivesTheSameWard(String name) {
    Received table = Received.from(format(name));

    assertThat(table.column("sex")).containsExactly("male", "female", "female", "");
    assertThat(table.column("pain")).containsExactly(0.0, 4.0, 10.0, 7.0);
    assertThat(table.column("cause")).containsExactly("stroke", "other (8)", "other (9)", "stroke");
    assertThat(table.column("weight_in_kg_at_admission")).containsExactly(70.25, -0.5, "", 1e6);
    assertThat(table.column("town")).containsExactly("Malmö", "Zürich Höngg Süd", "", "東京");
    assertThat(table.column("born")).containsExactly("1948-05-25", "2003-05-11", "", "1899-12-31");
    assertThat(table.column("seen"))
        .containsExactly(
            "2017-02-20T11:24:08", "2017-02-20T11:24:08.25", "", "2017-02-21T11:24:08");
    assertThat(table.column("smoker")).containsExactly("no", "", "yes", "");
    if (!name.matches(".*11[35].dta")) {
      assertThat(table.column("note"))
          .containsExactly("é".repeat(1100), "short", "", "x".repeat(2099) + "!");
    }
    assertThat(table.labels).isEqualTo(Map.of("sex", "Kön"));
    assertThat(table.remarks)
        .satisfiesExactly(
            remark ->
                assertThat(remark)
                    .contains("'pain'", "0 is 'none', 10 is 'worst'", "missing-codes"),
            remark -> assertThat(remark).contains("'cause'", "'other'", "kept apart"),
            remark -> assertThat(remark).contains("sex, cause, smoker.", "value-labels: codes"),
            remark -> assertThat(remark).contains("read as missing: smoker (2)."));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ward-118.dta", "ward.sav"})
  void codesCanBeAskedForAndMissingOnesStayMissing(String name) {
    Received table = Received.from(format(name), Map.of("value-labels", "codes"));

    assertThat(table.column("cause")).containsExactly(1.0, 8.0, 9.0, 1.0);
    assertThat(table.column("smoker")).containsExactly(0.0, "", 1.0, "");
  }

  @Test
  void labelsThatTheTableWouldReadAlikeAreKeptApart() {
    Map<String, String> labels = Map.of("1", "a", "2", "a ", "3", "a (1)", "4", "5", "5", "5.0");

    assertThat(ValueLabels.levels("x", labels, code -> code, remark -> {}).values())
        .containsExactlyInAnyOrder("a (1) (1)", "a (2)", "a (1) (3)", "5 (4)", "5.0 (5)");
  }

  @Test
  void theFormatThatRsForeignWrites() {
    assertThat(Received.from(format("ward-110.dta")).rows)
        .containsExactly(
            List.of("m", 7.0, "", "ab"), List.of("f", "", 1.5, "ab"), List.of("", -1.0, 2.0, "ab"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"types-114-big.dta", "types-118-big.dta", "types-119-little.dta"})
  void statasTypesAndPeriods(String name) {
    assertThat(Received.from(format(name)).rows)
        .containsExactly(
            List.of(
                -127.0,
                -32767.0,
                -2147483647.0,
                1.1,
                "Malmö",
                "low",
                "2018-11-19",
                "2018-11-01",
                "2018-10-01",
                "2018-07-01"),
            List.of(
                100.0,
                32740.0,
                2147483620.0,
                "",
                "",
                "high",
                "1880-05-06",
                "1880-05-01",
                "1880-04-01",
                "1880-01-01"));
  }

  /** The bits of '.', '.a' and '.z' are those of Stata's 'help dta'. */
  @ParameterizedTest
  @CsvSource({
    "251, 65, 66, 7f",
    "252, 7fe5, 7fe6, 7fff",
    "253, 7fffffe5, 7fffffe6, 7fffffff",
    "254, 7f000000, 7f000800, 7f00d000",
    "255, 7fe0000000000000, 7fe0010000000000, 7fe01a0000000000"
  })
  void statasMissingValues(int code, String plain, String a, String z) throws IOException {
    StataType type = StataType.of(114, code);

    assertThat(type.number(bytes(plain), 0, 114)).isNull();
    assertThat(type.number(bytes(a), 0, 114)).isSameAs(LabelledFile.MISSING_CODE);
    assertThat(type.number(bytes(z), 0, 114)).isSameAs(LabelledFile.MISSING_CODE);
  }

  private static ByteBuffer bytes(String hex) {
    return ByteBuffer.wrap(HexFormat.of().parseHex(hex));
  }

  /** By R's as.Date and as.POSIXct from 1960. Its .leap.seconds has 27 up to July 2017. */
  @ParameterizedTest
  @CsvSource({
    "%tdDD/NN/CCYY, 8015, 1981-12-11",
    "%-td, -6022, 1943-07-07",
    "%dD_m_Y, 8015, 1981-12-11",
    "%tc, 1815438057000, 2017-07-12T00:20:57",
    "%tC, 1815438084000, 2017-07-12T00:20:57",
    "%tc, 3725000, 1960-01-01T01:02:05",
    "%tcHH:MM:SS, 3725000, 01:02:05",
    "%tcHH:MM, 1815438057000, 2017-07-12T00:20:57",
    "%05.0f, 42, 00042",
    "%ty, 2011, ''",
    "%td, 1e300, ''",
    "%9.0g, 8015, ''"
  })
  void statasFormats(String format, double value, String text) {
    assertThat(StataFormat.of(format).apply(value)).isEqualTo(text);
  }

  @Test
  void spssTextHasLabelsMissingCodesAndAnEncoding() {
    Received table = Received.from(format("texts.sav"));

    assertThat(table.rows)
        .containsExactly(
            List.of("0042", "Łódź", "muž", "ICU", "2003-02-01", "10:11:12", 1.0),
            List.of(1234.0, "", "žena", "Ward", "1999-12-31", "PT36H", 2.0),
            List.of("0007", "", "", "ICU", "", "", 1.0));
    assertThat(table.remarks).anyMatch(remark -> remark.contains("weights these rows by 'w'"));
    assertThat(
            Received.from(format("texts.sav"), Map.of("encoding", "windows-1252")).column("town"))
        .startsWith("£ódŸ");
  }

  /** A big-endian dictionary of one number, as the PSPP Developers Guide lays it out. */
  private static ByteBuffer oneNumber(int compression, int rows) {
    ByteBuffer file = ByteBuffer.allocate(1 << 17);
    file.put("%-64s".formatted(compression == 2 ? "$FL3" : "$FL2").getBytes(ISO_8859_1));
    file.putInt(2)
        .putInt(1)
        .putInt(compression)
        .putInt(0)
        .putInt(rows)
        .putDouble(100)
        .put(new byte[84]);
    file.putInt(2).putInt(0).putInt(0).putInt(0).putInt(0x050802).putInt(0x050802);
    return file.put("AGE     ".getBytes(ISO_8859_1)).putInt(999).putInt(0);
  }

  private Path write(ByteBuffer file) throws IOException {
    byte[] bytes = new byte[file.position()];
    file.get(0, bytes);
    return Files.write(folder.resolve("built.sav"), bytes);
  }

  @Test
  void aBigEndianFileThatDoesNotCountItsRows() throws IOException {
    byte[] codes = {(byte) 163, (byte) 253, (byte) 255, 0, 0, 0, 0, 0};

    Received table = Received.from(write(oneNumber(1, -1).put(codes).putDouble(0.5)));

    assertThat(table.column("AGE")).containsExactly(63.0, 0.5, "");
    assertThat(table.remarks).singleElement().asString().contains("does not count its rows");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aWrongCountOfRowsIsRefused(int counted) {
    assertThatThrownBy(() -> Received.from(write(oneNumber(0, counted).putDouble(1).putDouble(2))))
        .hasMessageContaining("it has 2 rows, and its header counts " + counted);
  }

  @Test
  void aZsavThatExpandsTooFarIsRefused() throws IOException {
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(block)) {
      out.write(new byte[40 << 20]);
    }
    ByteBuffer file = oneNumber(2, 1);
    long start = file.position();
    file.putLong(start).putLong(start + 24 + block.size()).putLong(48).put(block.toByteArray());
    file.putLong(-100).putLong(0).putInt(40 << 20).putInt(1);
    file.putLong(start).putLong(start + 24).putInt(40 << 20).putInt(block.size());

    assertThatThrownBy(() -> Received.from(write(file))).hasMessageContaining("expands to over");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ward-118.dta", "ward.sav", "ward-plain.sav", "ward.zsav"})
  void aCutIsRefusedAndDamageIsNeverACrash(String name) throws IOException {
    byte[] whole = Files.readAllBytes(format(name));
    Path file = folder.resolve(name);
    Random random = new Random(1);
    for (int trial = 0; trial < 100; trial++) {
      Files.write(
          file,
          Arrays.copyOf(
              whole, trial < 10 ? whole.length - 1 - trial : random.nextInt(whole.length)));
      assertThatThrownBy(() -> Received.from(file))
          .isInstanceOf(GramshareException.class)
          .hasMessageContaining("again");

      byte[] damaged = whole.clone();
      damaged[random.nextInt(1_000)] = (byte) (trial % 2 == 0 ? 0x7f : 0xff);
      Files.write(file, damaged);
      assertThat(catchThrowable(() -> Received.from(file)))
          .matches(thrown -> thrown == null || thrown instanceof GramshareException);
    }
  }

  @Test
  void anOldStataFileThatLostItsLabelsSaysSo() throws IOException {
    byte[] whole = Files.readAllBytes(format("types-114-big.dta"));
    int labels = whole.length - (4 + 33 + 3 + 8 + 16 + "high.low.".length());
    Path file = folder.resolve("cut.dta");
    for (int length = labels - 60; length < whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      if (length == labels) {
        assertThat(Received.from(file).remarks)
            .anyMatch(remark -> remark.contains("lacks its value labels"));
      } else {
        assertThatThrownBy(() -> Received.from(file)).hasMessageContaining("cut short");
      }
    }
  }

  @Test
  void anUnknownStataFormatIsNamed() throws IOException {
    Path file =
        Files.writeString(folder.resolve("new.dta"), "<stata_dta><header><release>120</release>");

    assertThatThrownBy(() -> Received.from(file))
        .hasMessageContainingAll("format 120", "export delimited");
  }

  @Test
  void rsTablesAreTheSameAsTheirCsv() throws IOException, InterruptedException {
    String script =
        """
        d <- transform(survival::pbc, age = round(age, 6))
        names(d) <- sub('.', '_', names(d), fixed = TRUE)
        write.csv(d, 'pbc.csv', row.names = FALSE, na = '')
        haven::write_dta(d, 'pbc.dta')
        haven::write_sav(d, 'pbc.sav')
        haven::write_sav(d, 'pbc.zsav', compress = 'zsav')
        """;
    try {
      Process r = new ProcessBuilder("Rscript", "-e", script).directory(folder.toFile()).start();
      assumeTrue(r.waitFor() == 0, "Needs R's packages haven and survival");
    } catch (IOException e) {
      abort("Needs Rscript");
    }

    for (String name : List.of("pbc.dta", "pbc.sav", "pbc.zsav")) {
      assertThat(Received.from(folder.resolve(name)).rows)
          .hasSize(418)
          .isEqualTo(Received.from(folder.resolve("pbc.csv")).rows);
    }
  }
}
