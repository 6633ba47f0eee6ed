package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.policy.Proposals.factor;
import static org.gramshare.custodian.policy.Proposals.findings;
import static org.gramshare.custodian.policy.Proposals.normals;
import static org.gramshare.custodian.policy.Proposals.proposal;
import static org.gramshare.custodian.policy.Proposals.rowsOf;
import static org.gramshare.custodian.policy.Proposals.values;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which of several remedies is offered, and what the steward is told with it. */
class RemedyChoiceTest {
  private static List<String> table(int rows) {
    return Tables.patients(rows, 1);
  }

  private static List<String> remedies(Proposal proposal, Limit... limits) {
    return findings(proposal, limits).remedies().stream().map(Remedy::yaml).toList();
  }

  /**
   * Row 0 is the outlier among 1 to 199 steps above a start. The eleventh from the top is 190
   * steps, and the eleventh from the bottom 10. The cap is rounded inwards, to two digits of the
   * range.
   */
  @ParameterizedTest
  @CsvSource({
    "0, 1.37, 1e5, top: 260",
    "0, 1.37, -1e5, bottom: 20",
    "0, 0.0137, 1e5, top: 2.6",
    "0, 0.0000137, 1, top: 0.0026",
    "0, 1, 1e5, top: 190",
    "0, 0.42, 1e5, top: 79",
    "1000, 0.0137, 0, bottom: 1000.2",
    "0, 0, 7.5, release: false"
  })
  void anOutlierIsCappedAtARoundNumberThatTenRowsReach(
      double start, double step, double outlier, String remedy) {
    Rows rows = rowsOf(values(200, i -> i == 0 ? outlier : start + step * (i * 7 % 200)));

    assertThat(remedies(proposal(rows, 1), Limit.MAX_LEVERAGE))
        .containsExactly("{column: x0, " + remedy + "}");
  }

  /** Of two columns that restate each other but for one ordinary row, the later goes if it may. */
  @ParameterizedTest
  @CsvSource({"a, false, b", "b, true, a"})
  void aRowThatIsNoOutlierCostsAColumn(String column, boolean essential, String lost) {
    List<String> lines =
        Tables.with(Tables.with(table(200), "a", i -> i % 50), "b", i -> i == 25 ? 26 : i % 50);
    String spec =
        "columns: [a, b]\nremedies: [{column: %s, essential: %s}]".formatted(column, essential);

    assertThat(remedies(proposal(lines, spec), Limit.MAX_LEVERAGE))
        .containsExactly("{column: " + lost + ", release: false}");
  }

  @Test
  void anEssentialNumberIsCappedAndAnEssentialFlagHasNoRemedy() {
    List<String> lines = Tables.with(table(200), "x", i -> i == 0 ? 1e6 : i % 8);
    Findings flag =
        findings(
            proposal(
                Tables.with(table(200), "x", i -> i == 0 ? 1 : 0),
                "columns: {x: {essential: true}}"),
            Limit.MAX_LEVERAGE);

    assertThat(
            remedies(
                proposal(lines, "columns: {age: {}, x: {essential: true}}"), Limit.MAX_LEVERAGE))
        .containsExactly("{column: x, top: 7}");
    assertThat(flag.remedies()).isEmpty();
    assertThat(flag.violations().get(0).problem()).contains("limit of 0.33", "nearly restates");
  }

  @Test
  void aFlagOfOneFilledValueGoesWithItsNumber() {
    List<String> lines = Tables.with(table(200), "x", i -> i == 0 ? "" : i % 31);

    assertThat(remedies(proposal(lines, "columns: {x: {missing: fill}}"), Limit.MAX_LEVERAGE))
        .containsExactly("{column: x, release: false}");
  }

  @Test
  void aFilledNumberWithNoSmallCountIsLeftAlone() {
    List<String> lines =
        Tables.with(
            Tables.with(table(200), "x", i -> i < 40 ? "" : i % 31), "rare", i -> i == 0 ? 1 : 0);

    assertThat(
            remedies(
                proposal(lines, "columns: {x: {missing: fill}, rare: {}}"),
                Limit.MIN_LEVEL_COUNT,
                Limit.MIN_CELL_COUNT))
        .containsExactly("{column: rare, release: false}");
  }

  @Test
  void aColumnGetsOneRemedyHoweverManyRulesItBreaks() {
    Proposal rare = proposal(factor(normals(200, 1), "ward", i -> i == 0 ? 2 : i % 2), 1);
    Proposal many = proposal(factor(normals(200, 1), "bed", i -> i % 41), 1);

    assertThat(remedies(rare, Limit.MIN_LEVEL_COUNT, Limit.MAX_LEVERAGE))
        .containsExactly("{column: ward, merge: {L0+other: [L0, L2]}}");
    assertThat(remedies(many, Limit.MAX_LEVELS, Limit.MIN_LEVEL_COUNT))
        .containsExactly("{column: bed, release: false}");
  }

  @ParameterizedTest
  @CsvSource({"4, ''", "6, ; and 2 more"})
  void fourSmallLevelsAreNamed(int small, String more) {
    Rows rows = factor(normals(100, 1), "ward", i -> Math.min(small, Math.max(0, i - 1)));
    Findings findings = findings(proposal(rows, 1), Limit.MIN_LEVEL_COUNT);

    assertThat(findings.isViolated(Limit.MIN_CELL_COUNT)).isFalse();
    assertThat(findings.violations().get(0).problem())
        .startsWith("ward = L0 has 2 rows; ward = L1 has 1 row; ")
        .contains("L3 has 1 row" + more + ". Each level needs 10.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          I 6, II 6, III 90, IV 90;          "below III": [I, II]
          I 30, II 4, III 90;                "below III": [I, II]
          I 90, II 40, III 4, IV 90;         II+other: [II, III]
          I 90, II 4, III 40, IV 90;         III+other: [II, III]
          A 90, B 40, Unknown 20, C 4;       B+other: [B, C]
          N 90, Y 40, yes 4, Unknown 20;     Y: [Y, yes]
          """)
  void aRareLevelJoinsAKnownNeighbourAndIsNeverNamed(String levels, String merge) {
    List<String> lines = new ArrayList<>(List.of("x"));
    for (String level : levels.split(", ", -1)) {
      String[] nameAndCount = level.split(" ", -1);
      lines.addAll(Collections.nCopies(Integer.parseInt(nameAndCount[1]), nameAndCount[0]));
    }

    assertThat(remedies(proposal(lines, ""), Limit.MIN_LEVEL_COUNT))
        .containsExactly("{column: x, merge: {" + merge + "}}");
  }

  /**
   * Among 1,000 rows, a's last level meets b's Z in one. A merge costs its rows, or 100 times that
   * in an essential column. Leaving out costs 4 times. Taking for missing costs twice up to 2% of
   * the table, and beyond that 8 times, where it is allowed at all.
   */
  @ParameterizedTest
  @CsvSource({
    "A B C, 20, '', 60, 'a, merge'",
    "A B C, 60, '', 20, 'b, merge'",
    "A B C, 20, essential: true, 400, 'b, merge'",
    "N N Y, 20, '', 60, 'b, merge'",
    "N N Y, 20, '', 100, 'a, release: false'",
    "N N Y, 20, essential: true, 100, 'b, merge'",
    "A Unknown C, 20, '', 100, 'a, release: false'",
    "A B Unknown, 15, '', 25, 'b, merge'",
    "A B Unknown, 20, '', 60, 'a, missing-codes'",
    "A B Unknown, 21, '', 100, 'a, release: false'",
    "A B Unknown, 30, essential: true, 200, 'b, merge'",
    "A B Unknown, 30, essential: true, 250, 'a, missing-codes'",
    "A NA Unknown, 30, missing: level, 250, 'a, missing-codes'"
  })
  void aSmallCellChangesTheLevelThatCostsLess(
      String levels, int rare, String settings, int inZ, String remedy) {
    String[] names = levels.split(" ", -1);
    List<String> lines = new ArrayList<>(List.of("a,b"));
    for (int i = 0; i < 1_000; i++) {
      lines.add(
          names[i < rare ? 2 : i % 2]
              + ","
              + (i == 0 || i > 1_000 - inZ ? "Z" : i % 4 < 2 ? "P" : "Q"));
    }

    assertThat(
            remedies(
                proposal(lines, "columns: {a: {" + settings + "}, b: {}}"), Limit.MIN_CELL_COUNT))
        .singleElement()
        .asString()
        .startsWith("{column: " + remedy);
  }

  /** 60 rows have room for three columns. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          columns: [age, marker, sex, twin];                                   twin
          columns: [rare, age, marker, sex];                                   rare
          columns: {age: {}, gappy: {missing: fill}, marker: {}};              marker
          columns: [age, marker, ward]|derived: [{product: [age, ward]}];      ward "age:ward"
          columns: [age, marker]|derived: [{log: age}, {log: marker}];         "log(marker)"
          """)
  void narrowingKeepsWhatIsListedFirstAndCanBeKept(String spec, String lost) {
    List<String> lines = Tables.with(table(60), "rare", i -> i < 5 ? 1 : 0);
    lines = Tables.with(lines, "gappy", i -> i < 5 ? "" : i % 31);
    lines = Tables.with(lines, "twin", i -> table(60).get(i + 1).contains("F") ? 1 : 0);
    Findings findings =
        findings(
            proposal(lines, spec.replace('|', '\n')),
            Limit.MIN_ROWS_PER_COLUMN,
            Limit.MIN_LEVEL_COUNT);

    assertThat(findings.violations().get(0).remedies())
        .extracting(Remedy::yaml)
        .isEqualTo(
            Stream.of(lost.split(" ", -1))
                .map(name -> "{column: " + name + ", release: false}")
                .toList());
  }

  @Test
  void theLastColumnThatMayGoIsNeitherEssentialNorDerived() {
    String spec = "outcomes: [died]\ncolumns: [age, marker, died]\nderived: [{log: age}]";

    assertThat(Narrowing.last(proposal(table(60), spec)))
        .extracting(Remedy::yaml)
        .containsExactly("{column: marker, release: false}");
  }
}
