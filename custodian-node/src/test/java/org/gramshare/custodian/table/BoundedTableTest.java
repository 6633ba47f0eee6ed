package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.Reason;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.text.Setting;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The premise of the guarantee: one more person is at most one more row, changes no other, and is
 * never refused.
 */
class BoundedTableTest {
  private static final String SPEC =
      """
      version: 1
      id: id
      keep: first
      where: age >= low
      dates: dmy
      outcomes: {died: binomial}
      columns:
        age: {bottom: 18, top: 100}
        dose: {bottom: 0, top: 2000, missing: fill, fill: 1}
        stage: {levels: [1, 2, 3, 4], merge: {late: [3, 4]}}
        stay: {days-between: [in, out], bottom: 0, top: 30}
        died: {levels: ["no", "yes"]}
      derived:
        - {log: age}
      """;

  private static final String HEADER = "id,age,low,dose,stage,in,out,died\n";

  private static final String ROWS =
      """
      a,50,18,1.250,1,01/02/2020,03/02/2020,Yes
      b,61,18,,2.0,01/02/2020,09/02/2020,no
      c,140,18,2.500,3,05/02/2020,06/02/2020,NO
      """;

  private static final List<List<Double>> CODED =
      List.of(
          List.of(50.0, 1.25, 0.0, 0.0, 2.0, 1.0),
          List.of(61.0, 1.0, 1.0, 1.0, 8.0, 0.0),
          List.of(100.0, 2.5, 0.0, 2.0, 1.0, 0.0));

  @TempDir Path folder;

  private BoundedTable read(String csv, String spec) {
    WholeFile.write(folder.resolve("t.csv"), csv);
    WholeFile.write(folder.resolve("t.yaml"), spec);
    return BoundedTable.read(
        folder.resolve("t.csv").toString(),
        DatasetSpec.of(Setting.read(folder.resolve("t.yaml"))),
        unused -> {});
  }

  private static List<List<Double>> measured(BoundedTable table) {
    return table.exact().map(exact -> SpacedRows.from(exact, Integer.MAX_VALUE)).stream()
        .flatMap(
            rows ->
                IntStream.range(0, rows.count())
                    .mapToObj(i -> IntStream.range(0, 6).mapToObj(j -> rows.value(i, j)).toList()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "z,70,18,\"3,5\",1,01/02/2020,03/02/2020,no",
        "z,70,18,1,9,01/02/2020,03/02/2020,maybe",
        "z,old,young,1,1,01/02/2020,03/02/2020,no",
        "z,2020-03-01,2020-01-01,1,1,01/02/2020,03/02/2020,no",
        "z,1e308,-1e308,-Inf,4,01/02/2020,03/02/2020,yes",
        "z,70,18,<5,1,never,03/02/2020,no",
        "z,70,18,1,1,09/02/2020,03/02/2020,no",
        "z,,,,,,,",
        "z,70,18,1,1,01/02/2020,03/02/2020,no\nz,71,18,1,2,01/02/2020,03/02/2020,yes"
      })
  void anyPersonAddedFirstLeavesTheOthersAndTheDomainAsTheyWere(String person) {
    try (BoundedTable without = read(HEADER + ROWS, SPEC);
        BoundedTable with = read(HEADER + person + "\n" + ROWS, SPEC)) {
      assertThat(measured(without)).isEqualTo(CODED);
      assertThat(measured(with))
          .hasSizeBetween(3, 4)
          .endsWith(CODED.get(0), CODED.get(1), CODED.get(2));
      assertThat(with.domain()).isEqualTo(without.domain());
      assertThat(with.misfits().warnings()).isNotEmpty();
    }
  }

  @Test
  void aLevelIsStillKnownAfterAThousandOtherTexts() {
    String junk =
        IntStream.range(0, 1_100)
            .mapToObj("j%1$d,70,18,1,x%1$d,01/02/2020,03/02/2020,no\n"::formatted)
            .collect(Collectors.joining());
    try (BoundedTable table = read(HEADER + junk + ROWS, SPEC)) {
      assertThat(measured(table)).isEqualTo(CODED);
      assertThat(table.misfits().warnings())
          .anyMatch(warning -> warning.message().contains("not among its levels"));
    }
  }

  @Test
  void aTableOfNobodyIsReadWithEveryLevel() {
    try (BoundedTable table = read(HEADER, SPEC)) {
      assertThat(measured(table)).isEmpty();
      assertThat(table.domain().schema().slotNames())
          .containsExactly(
              "age", "dose", "dose_missing", "stage2", "stagelate", "stay", "diedyes", "log(age)");
      assertThat(table.misfits().warnings())
          .anyMatch(warning -> warning.message().contains("all noise"));
    }
  }

  @Test
  void whatTheRowsWouldHaveToTellIsAskedOfTheSpec() {
    String open =
        SPEC.replace("bottom: 18, ", "")
            .replace(", fill: 1", "")
            .replace("{levels: [\"no\", \"yes\"]}", "{type: factor}");
    assertThat(
            assertRefused(Reason.NO_BOUNDS, () -> read("not even a table", open).close())
                .getMessage())
        .contains("age: 'bottom'", "dose: a number to 'fill' with", "died: two or more 'levels'")
        .doesNotContain("stage");
    assertThat(
            assertRefused(
                    Reason.VALUES_OUT_OF_RANGE,
                    () -> read(HEADER, SPEC.replace("bottom: 18", "bottom: 0")).close())
                .getMessage())
        .contains("log(age)");
    assertThat(
            assertRefused(
                    Reason.BAD_SETTING, () -> read((HEADER + ROWS).replace(',', ';'), SPEC).close())
                .getMessage())
        .contains("decimal");
  }

  @Test
  void noMarkIsGuessedInACompressedFileEither() throws IOException {
    Path file = folder.resolve("table.csv.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write((HEADER + ROWS).replace(',', ';').getBytes(StandardCharsets.UTF_8));
    }

    assertThat(
            assertRefused(
                Reason.BAD_SETTING,
                () ->
                    BoundedTable.read(
                            file.toString(),
                            Tables.spec(SPEC.replace("version: 1\n", "")),
                            rows -> {})
                        .close()))
        .hasMessageContaining("guesses nothing");
  }

  @Test
  void withAnIdNoRowCanRefuseTheTable() {
    String nameless = ",70,18,1,1,01/02/2020,03/02/2020,no\n";
    try (BoundedTable table =
        read(HEADER + ROWS + ROWS + nameless, SPEC.replace("keep: first\n", ""))) {
      assertThat(table.exact().orElseThrow().moments().n()).isEqualTo(3);
      assertThat(table.misfits().notes())
          .anyMatch(note -> note.contains("each person's first row"))
          .anyMatch(note -> note.contains("1 rows have no id"));
    }
  }

  @Test
  void withoutAnIdRepeatedPeopleAreRefused() {
    String spec = SPEC.replace("id: id\nkeep: first\n", "");
    String twice =
        IntStream.range(0, 200)
            .mapToObj(i -> "P%d,50,18,1,1,01/02/2020,03/02/2020,no\n".formatted(1000 + i / 2))
            .collect(Collectors.joining());
    assertThat(
            assertRefused(
                    Reason.SPEC_INCOMPLETE,
                    () -> read(HEADER.replaceFirst("id", "patient_id") + twice, spec).close())
                .getMessage())
        .contains("patient_id", "{keep: first}")
        .doesNotContain("--fix");
  }
}
