package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.text.Setting;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Typing, the spec, and what is said of both. */
class DatasetTest {
  private static final List<String> BASE = Tables.patients(200, 1);

  private static Dataset read(IntFunction<Object> cell, String spec) {
    return Tables.read(Tables.with(BASE, "x", cell), spec);
  }

  private static List<String> levels(Dataset dataset) {
    return dataset.schema().find("x").orElseThrow().levels();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "NULL", ".", "?", "#N/A"})
  void spellingsOfMissingDropTheRowAndSaySo(String missing) {
    Dataset dataset = read(i -> i < 7 ? missing : i % 13, "");

    assertThat(dataset.moments().n()).isEqualTo(193);
    assertThat(dataset.notes())
        .contains("7 of 200 rows are dropped as incomplete. Missing values: x 7.");
  }

  @Test
  void noneIsALevelAndYesNoHasTwo() {
    assertThat(levels(read(i -> i % 2 == 0 ? "None" : "Mild", ""))).containsExactly("Mild", "None");
    assertThat(levels(read(i -> List.of("Yes", "no", "Yes", "no", "Y", "FALSE").get(i % 6), "")))
        .containsExactly("no", "Yes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"<5", "12 mg"})
  void aStrayInANumberNamesItsRow(String stray) {
    assertThatThrownBy(() -> read(i -> i == 40 ? stray : i % 50, ""))
        .hasMessageContainingAll("'x'", "'" + stray + "' in row 42", "recode");
  }

  @Test
  void doubtsArePointedOut() {
    assertThat(read(i -> List.of("Never smoked", "never  smoked", "Smoker").get(i % 3), "").notes())
        .anyMatch(note -> note.contains("differ only in case or spacing"));
    assertThat(read(i -> i % 20 == 0 ? 999 : i % 60, "").notes())
        .anyMatch(note -> note.contains("999 may be a code for missing"));
    assertThat(read(i -> i % 20 == 0 ? -9 : i % 60, "").notes())
        .anyMatch(note -> note.contains("-9 may be a code for missing"));
    assertThat(read(i -> 1 + i % 4, "").notes())
        .anyMatch(note -> note.contains("codes for categories"));
  }

  @TestFactory
  Stream<DynamicTest> unusableColumnsAreLeftOutOrAnErrorWhenNamed() {
    Map<String, IntFunction<Object>> kinds =
        Map.of(
            "a date or a time",
            i -> LocalDate.of(2020, 1, 1).plusDays(i),
            "an identifier",
            i -> "MRN" + (1000 + i),
            "free text",
            i -> "seen by team " + i,
            "empty",
            i -> "",
            "constant",
            i -> 7);
    return kinds.entrySet().stream()
        .map(
            kind ->
                dynamicTest(
                    kind.getKey(),
                    () -> {
                      assertThat(read(kind.getValue(), "").notes())
                          .anyMatch(
                              note ->
                                  note.startsWith("'x' is left out: it is " + kind.getKey() + "."));
                      assertThatThrownBy(() -> read(kind.getValue(), "columns: [age, x]"))
                          .hasMessageContaining("'x' is " + kind.getKey());
                    }));
  }

  @Test
  void losingOverHalfNeedsConsent() {
    assertThatThrownBy(() -> read(i -> i < 120 ? "" : i % 9, ""))
        .hasMessageContainingAll("120 of 200", "allow-row-loss");
    assertThat(read(i -> i < 120 ? "" : i % 9, "allow-row-loss: true").moments().n()).isEqualTo(80);
  }

  @Test
  void levelsAreOrderedMergedAndMadeOfMissing() {
    Dataset dataset =
        read(
            i -> List.of("low", "mid", "high", "top", "").get(i % 5),
            "columns: {x: {levels: [low, mid, upper], merge: {upper: [high, top]}, missing: level}}");

    assertThat(levels(dataset)).containsExactly("low", "mid", "upper", "(missing)");
    assertThat(dataset.moments().mean(1)).isCloseTo(0.4, within(1e-12));
    assertThat(dataset.changes().sentences())
        .contains("x: the level 'upper' was made by merging.")
        .noneMatch(change -> change.contains("top"));
  }

  @Test
  void numbersAreCappedFilledAndFlagged() {
    Dataset dataset =
        read(
            i -> List.of("1", "5", "50", "-9").get(i % 4),
            "columns: {x: {bottom: 2, top: 10, missing-codes: [-9], missing: fill, fill: 3, unit: mg}}");

    assertThat(dataset.schema().slotNames()).containsExactly("x", "x_missing");
    assertThat(dataset.moments().mean(0)).isCloseTo((2 + 5 + 10 + 3) / 4.0, within(1e-12));
    assertThat(dataset.schema().column(0).unit()).isEqualTo("mg");
    assertThat(dataset.changes().sentences()).contains("x: values above 10 were lowered to it.");
  }

  /** The spline's value is that of Harrell's formula, worked by hand: (20³ − 2 × 10³) / 20². */
  @Test
  void derivedColumnsAreNamedAsInR() {
    Dataset dataset =
        read(
            i -> i == 0 ? 20 : i % 17,
            "derived: [{product: [x, ward]}, {log: x, shift: 1}, {power: x, exponent: 0.5}, {spline: x, knots: [0, 10, 20]}]");

    assertThat(dataset.schema().slotNames())
        .endsWith("x:wardnorth", "x:wardwest", "log(x + 1)", "sqrt(x)", "x'");
    assertThat(Tables.rows(dataset).value(0, dataset.schema().indexOf("x'")))
        .isCloseTo(15, within(1e-12));
  }

  @Test
  void theDefaultFillIsTheMeanOfWhatIsReleased() {
    Dataset dataset =
        read(
            i -> i == 0 ? 4_321_987 : List.of("100", "", "300", "").get(i % 4),
            "columns: {x: {top: 300, missing: fill}}");

    assertThat(dataset.changes().sentences()).contains("x: missing values were filled with 202.");
  }

  @Test
  void aFlagCannotBeLeftOutButCanBeGivenWithASample(@TempDir Path folder) throws IOException {
    IntFunction<Object> cell = i -> i % 4 == 0 ? "" : i % 9;
    String spec = "columns: {x: {missing: fill, fill: -1, bottom: 1}}";
    Path sample = Files.writeString(folder.resolve("sample.csv"), "x,x_missing\n-1,1\n5,0\n");

    assertThatThrownBy(() -> read(cell, spec + "\nremedies: [{column: x_missing, release: false}]"))
        .hasMessageContainingAll("without its flag", "{column: x, missing: drop}");
    assertThat(read(cell, spec).readSample(sample.toString()).slots())
        .isDeepEqualTo(new double[][] {{-1, 5}, {1, 0}});
  }

  @Test
  void chosenColumnsBringNoOthersWithThem(@TempDir Path folder) throws IOException {
    DatasetSpec spec =
        Tables.spec("outcomes: [died]\nderived: [{product: [age, sex]}, {log: age}]")
            .select(List.of("age"));

    assertThat(
            Dataset.read(
                    Files.write(folder.resolve("table.csv"), BASE).toString(), spec, rows -> {})
                .schema()
                .slotNames())
        .containsExactly("age", "log(age)");
  }

  @Test
  void aDerivedTermIsLeftOutOnlyByItsOwnName() {
    Function<String, Dataset> without =
        name ->
            Tables.read(
                BASE,
                "derived: [{product: [age, sex]}]\nremedies: [{column: '"
                    + name
                    + "', release: false}]");

    assertThat(without.apply("age:sex").schema().slotNames()).doesNotContain("age:sexM");
    assertThatThrownBy(() -> without.apply("age:sexM"))
        .hasMessageContaining("name the term: 'age:sex'");
    assertThatThrownBy(() -> without.apply("age:sx")).hasMessageContaining("no column 'age:sx'");
  }

  @Test
  void theIdIsNeverReleasedAndTheSpecChoosesAPersonsRow() {
    List<String> lines = List.of("id,x", "a,1", "b,2", "a,10", "c,3");

    assertThat(Tables.read(lines, "id: id").repetition().orElseThrow().problem())
        .startsWith("1 people have");
    assertThat(Tables.read(lines, "id: id\nkeep: first\ncolumns: [id, x]").schema().slotNames())
        .containsExactly("x");
    assertThat(Tables.read(lines, "id: id\nkeep: first").moments().mean(0)).isEqualTo(2);
    assertThat(Tables.read(lines, "id: id\nkeep: last").moments().mean(0)).isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
      colums: [age];                          unknown key 'colums'
      columns: [agee];                        no column 'agee'
      columns: {age: {top: high}};            line 2: 'top' must be a number
      columns: {ward: {levels: [east]}};      does not list
      remedies: [{column: agee, top: 3}];     no column 'agee'
      derived: [{log: died}];                 log(died) is not defined
      """)
  void aWrongSpecNamesItsFault(String spec, String message) {
    assertThatThrownBy(() -> Tables.read(BASE, spec))
        .isInstanceOf(GramshareException.class)
        .hasMessageContaining(message);
  }

  @Test
  void blocksBeyondTheMemoryBudgetComeBackFromDisk() {
    List<double[][]> written =
        IntStream.range(0, 4)
            .mapToObj(seed -> new double[][] {new Random(seed).doubles(Blocks.ROWS).toArray()})
            .toList();
    try (Blocks blocks = new Blocks(Blocks.ROWS * 8L)) {
      written.forEach(blocks::add);

      IntStream.of(3, 0, 1, 2)
          .forEach(i -> assertThat(blocks.get(i)).isDeepEqualTo(written.get(i)));
    }
  }

  @Test
  void theProposedSpecIsOneThatPublishReads(@TempDir Path folder) throws IOException {
    List<String> lines =
        Tables.with(
            Tables.with(
                Tables.with(BASE, "patient id", i -> "p" + i),
                "seen: on",
                i -> "2021-03-0" + (1 + i % 9)),
            "lab",
            i -> i % 5 == 0 ? "" : i % 31);
    Path file = Files.write(folder.resolve("table.csv"), lines);
    DatasetSpec spec =
        DatasetSpec.of(
            Setting.parse(
                "proposal",
                new StringReader(
                    Inspection.propose(file.toString(), new DatasetSpec(), rows -> {}))));

    assertThat(spec.id()).contains("patient id");
    assertThat(Dataset.read(file.toString(), spec, rows -> {}).schema().slotNames())
        .containsExactly("age", "sexM", "wardnorth", "wardwest", "marker", "died", "lab");
  }
}
