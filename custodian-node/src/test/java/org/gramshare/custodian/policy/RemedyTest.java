package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Tables.names;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.spec.Remedy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Remedies that a clinician would accept, and that lead to a release. */
class RemedyTest {
  private static final List<String> BASE = Tables.patients(900, 1);

  /** Levels with their counts, as "mild 400". The rest of the rows have the first. */
  private static List<String> table(String levels) {
    List<String> cells = new ArrayList<>();
    for (String level : levels.split(", ", -1)) {
      int space = level.lastIndexOf(' ');
      cells.addAll(
          Collections.nCopies(
              Integer.parseInt(level.substring(space + 1)), level.substring(0, space)));
    }
    return Tables.with(BASE, "x", i -> cells.get(i < cells.size() ? i : 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
          II 400, I 40, III 300, IV 4;               ;                                    merge: {"III or above": [III, IV]}
          mild 400, none 40, moderate 300, severe 4; ;                                    merge: {"moderate or above": [moderate, severe]}
          40-59 400, <20 4, 20-39 300, 60+ 40;       ;                                    merge: {"20-39 or below": ["<20", 20-39]}
          c 400, a 40, d 300, b 4, e 90;             ordered: true, levels: [a,c,b,d,e];  merge: {d+other: [b, d]}
          18-40 400, Under 18 4, 41-64 60, 65+ 40;   ;                                    merge: {"18-40 or below": [18-40, "Under 18"]}
          I 400, II 60, IIIB 4, IV 8;                ;                                    merge: {"above II": [IIIB, IV]}
          Smoker 400, Never 300, smoker 4, Ex 40;    ;                                    merge: {Smoker: [smoker, Smoker]}
          N 400, Y 60, (missing) 0, NA 4;            missing: level;                      type: factor, missing: drop
          """)
  void aSafeRemedyNeedsNoCheck(String levels, String settings, String remedy) {
    Preparation fixed =
        Tables.fixed(
            table(levels),
            "remedies: [{column: x, %s}]".formatted(settings == null ? "type: factor" : settings));

    assertThat(fixed.applied()).containsExactly(Remedy.on("x", remedy));
    assertThat(Tables.broken(fixed.draft())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          A 400, B 300, O 60, AB 4;        merge: {O+other: [AB, O]};  no known order
          A 400, B 60, Other 300, AB 4;    merge: {Other: [AB, Other]}; no known order
          F 400, D 100, U 4;               merge: {D+other: [D, U]};   no known order
          I 400, II 60, III 90, X 4;       merge: {II+other: [II, X]}; no known order
          1 400, 2 60, 3 300, 4 4;         merge: {3+other: [3, 4]};   no known order
          N 400, Y 60, U 4;                missing-codes: [U];         not known
          A 400, B 60, Unknown 4;          missing-codes: [Unknown];   not known
          """)
  void aJudgementIsFlagged(String levels, String remedy, String doubt) {
    Preparation fixed = Tables.fixed(table(levels), "remedies: [{column: x, type: factor}]");

    assertThat(Remedy.lines(fixed.applied()))
        .startsWith("  - {column: x, " + remedy + "}  # check: ")
        .contains(doubt)
        .hasLineCount(1);
    assertThat(Tables.broken(fixed.draft())).isEmpty();
  }

  @Test
  void aRareYesIsNeverMergedAway() {
    assertThat(Tables.fixed(table("N 400, Y 4, U 60"), "").applied())
        .extracting(Remedy::yaml)
        .containsExactly("{column: x, release: false}");
  }

  @Test
  void aRareFlagGoesByDroppingItsRowsNotAlone() {
    Preparation fixed =
        Tables.fixed(
            Tables.with(BASE, "x", i -> i < 4 ? "" : i % 31),
            "remedies: [{column: x, missing: fill}]");

    assertThat(fixed.applied()).containsExactly(Remedy.on("x", "missing: drop"));
    assertThat(fixed.dataset().moments().n()).isEqualTo(896);
  }

  @Test
  void theStewardChoosesAmongTooManyColumns() {
    List<String> lines = new ArrayList<>(Tables.fault("wide-and-short/table.csv"));
    lines = Tables.with(lines, "last", i -> i % 5 == 0 ? "" : i % 31);
    Preparation fixed =
        Tables.fixed(
            lines,
            "outcomes: [died]\nremedies: [{column: last, missing: fill, essential: true}, {column: flag1, essential: true}]");

    assertThat(names(fixed.dataset()))
        .contains("lab1", "flag1", "died", "last", "last_missing")
        .doesNotContain("flag2", "lab20");
    assertThat(Tables.release(fixed.draft()).disclosure().generator()).endsWith(", balanced");
  }

  @Test
  void oneWideFactorDoesNotCostTheColumnsAfterIt() {
    List<String> lines = Tables.with(BASE.subList(0, 201), "centre", i -> "c" + i % 13);

    assertThat(
            names(
                Tables.fixed(lines, "outcomes: [died]\ncolumns: [centre, age, sex, died]")
                    .dataset()))
        .containsExactly("age", "sex", "died");
  }

  @Test
  void whereNoLineCanHelpTheLimitIsNamed() {
    Preparation refused =
        Tables.fixed(
            Tables.with(BASE, "x", i -> i < 4 ? 1 : 0), "outcomes: [x]\ncolumns: [age, x]");

    assertThat(refused.applied()).isEmpty();
    assertThat(refused.draft().review().findings().violations())
        .anyMatch(
            violation -> violation.problem().contains("lower 'min-level-count' in policy.yaml"));
  }
}
