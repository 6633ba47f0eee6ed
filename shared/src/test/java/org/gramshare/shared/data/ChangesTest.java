package org.gramshare.shared.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ChangesTest {
  /** The sentences are copied from releases that are already signed. Never edit them. */
  static Stream<Arguments> stored() {
    return Stream.of(
        Arguments.of(
            "bmi: values below 12.5 were raised to it.", new Change.BottomCoded("bmi", 12.5)),
        Arguments.of("age: values above 90 were lowered to it.", new Change.TopCoded("age", 90)),
        Arguments.of("be: missing values were filled with -0.3.", new Change.Filled("be", -0.3)),
        Arguments.of("be: missing values were filled with 0.", new Change.Filled("be", -0.0)),
        Arguments.of(
            "crp: some cells, such as those beyond a limit, were recoded as 0.005, 300.",
            new Change.Recoded("crp", List.of(300.0, 0.005, 300.0))),
        Arguments.of(
            "sbp: the spec's codes for missing were read as missing.",
            new Change.MissingCodesRead("sbp")),
        Arguments.of(
            "race: missing values are the level (missing).",
            new Change.MissingAsLevel("race", "(missing)")),
        Arguments.of(
            "grade: the level 'III+other' was made by merging.",
            new Change.Merged("grade", "III+other")),
        Arguments.of(
            "Q1: pain: the level 'don't\nknow' was made by merging.",
            new Change.Merged("Q1: pain", "don't\nknow")),
        Arguments.of("Only each person's first row was kept.", new Change.OneRowKept(true)),
        Arguments.of("Only each person's last row was kept.", new Change.OneRowKept(false)),
        Arguments.of("Incomplete rows were dropped.", new Change.IncompleteRowsDropped()));
  }

  @ParameterizedTest
  @MethodSource("stored")
  void aStoredSentenceIsReadAsItsChange(String sentence, Change change) {
    assertThat(Changes.ofStoredSentences(List.of(sentence)).all()).containsExactly(change);
  }

  @ParameterizedTest
  @MethodSource("stored")
  void aSentenceStartsWithItsColumnForTheClientOfVersion01(String unused, Change change) {
    assertThat(change.sentence())
        .startsWith(change.column().isEmpty() ? "" : change.column() + ": ")
        .endsWith(".");
  }

  @Test
  void anyOtherSentenceIsKeptAsItIs() {
    List<String> sentences =
        List.of(
            "age: rounded to decades.",
            "Children were left out.",
            "x: values above " + "9".repeat(400) + " were lowered to it.");
    Disclosure disclosure = new Disclosure(Map.of(), "", List.of(), sentences);

    assertThat(disclosure.changes()).isEqualTo(sentences);
    assertThat(disclosure.specChanges().all())
        .extracting(Change::column)
        .containsExactly("age", "", "x");
  }

  @Test
  void aDerivedColumnHasTheChangesOfItsInputAlone() {
    Change capped = new Change.TopCoded("cost", 900);
    Changes changes =
        new Changes(
            List.of(
                capped, new Change.Filled("cost: ward", 3), new Change.IncompleteRowsDropped()));
    Column log =
        new Column(
            "log_cost",
            Column.Type.NUMBER,
            List.of(),
            Column.Sign.ANY,
            "",
            "",
            new Derivation.Log("cost", 0));

    assertThat(changes.behind(log)).containsExactly(capped);
    assertThat(changes.fills("cost")).isFalse();
    assertThat(changes.fills("cost: ward")).isTrue();
  }
}
