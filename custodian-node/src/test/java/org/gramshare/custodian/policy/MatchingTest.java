package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Tables.patients;
import static org.gramshare.custodian.Tables.with;
import static org.gramshare.custodian.policy.Proposals.earlier;
import static org.gramshare.custodian.policy.Proposals.findings;
import static org.gramshare.custodian.policy.Proposals.proposal;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.gramshare.custodian.spec.Remedy;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which columns and levels of two releases are taken for the same, whatever they are called. */
class MatchingTest {
  private static final int N = 300;
  private static final List<String> TABLE = table(N);

  private static List<String> table(int rows) {
    LocalDate first = LocalDate.of(2020, 1, 1);
    List<String> lines = with(patients(rows, 1), "g", i -> "ABCDE".charAt(i * 7 % 31 % 5));
    lines = with(lines, "stage", i -> 1 + i * 5 % 17 % 3);
    lines = with(lines, "t0", i -> first.plusDays(i));
    return with(lines, "t1", i -> first.plusDays(i + i % 23));
  }

  private static EarlierRelease released(List<String> lines, String yaml) {
    return earlier("icu", proposal(lines, yaml));
  }

  private static Findings after(EarlierRelease first, List<String> lines, String yaml) {
    return findings(proposal(lines, yaml, first), Limit.MIN_CHANGE);
  }

  private static String verdict(Findings findings) {
    return !findings.violations().isEmpty()
        ? "refused"
        : findings.sameRows().isEmpty() ? "other rows" : "same rows";
  }

  private static String spec(String columns) {
    return "columns: {marker: {}, "
        + columns.replace(" +", "}\nderived: [")
        + (columns.contains(" +") ? "]" : "}");
  }

  /** Each side is some columns beside 'marker', and after a plus its derived terms. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          age: {}, sex: {}; A: {from: age, scale: 0.3, shift: 7}, S: {from: sex, recode: {F: M, M: F}}; same rows
          age: {top: 80}; age: {from-unit: years, unit: days, top: 29220}; same rows
          age: {top: 80}; A: {from: age, scale: 12, top: 950}; refused
          age: {}, stage: {}; age: {from: stage}, stage: {from: age}; same rows
          age: {}, old: {from: age, top: 60}; X: {from: age}, Y: {from: age, top: 60}; same rows
          died: {}; D: {from: died, recode: {0: N, 1: Y}}; same rows
          stage: {}; S: {from: stage, type: factor}; same rows
          stage: {}; S: {from: stage, merge: {low: [1, 2]}}; refused
          stage: {recode: {1: 0, 2: 1, 3: 1}}; S: {from: stage, recode: {1: a, 2: a, 3: b}}; refused
          g: {}; G: {from: g, merge: {x: [A, B], y: [C, D]}}; same rows
          g: {merge: {other: [A, B]}}; g: {merge: {other: [A, B, C]}}; same rows
          g: {merge: {other: [A, B]}}; g: {merge: {other: [B, C]}}; refused
          g: {recode: {A: x, B: x}}; G: {from: g, recode: {B: y, C: y}}; refused
          g: {merge: {AB: [A, B]}}; g: {merge: {ABC: [A, B, C]}}, h: {from: g, merge: {BC: [B, C]}}; refused
          age: {}, sex: {}; age: {from: sex}, sex: {from: age, top: 84}; refused
          d: {days-between: [t0, t1]}; W: {days-between: [t0, t1], unit: weeks}; same rows
          d: {days-between: [t0, t1]}; e: {days-between: [t0, [t1, 2020-11-10]]}; refused
          age: {} + {log: age}; A: {from: age, scale: 12} + {log: A}; same rows
          age: {} + {log: age}; A: {from: age} + {power: A, exponent: 2}; same rows
          age: {}, sex: {} + {product: [age, sex]}; A: {from: age, scale: 2}, S: {from: sex, recode: {F: z, M: a}} + {product: [A, S]}; same rows
          age: {} + {spline: age, knots: [40, 60, 80]}; A: {from: age, scale: 2} + {spline: A, knots: [80, 120, 160]}; same rows
          age: {} + {spline: age, knots: [40, 60, 80]}; A: {from: age} + {spline: A, knots: [40, 60, 81]}; refused
          age: {} + {cut: age, breaks: [60]}; A: {from: age, scale: 10} + {cut: A, breaks: [600]}; same rows
          age: {} + {cut: age, breaks: [60]}; A: {from: age, scale: 10} + {cut: A, breaks: [605]}; refused
          age: {} + {cut: age, breaks: [60]}; age: {} + {cut: age, breaks: [70]}; same rows
          """)
  void theSamePeopleUnderTwoSpecs(String one, String other, String expected) {
    assertThat(verdict(after(released(TABLE, spec(one)), TABLE, spec(other)))).isEqualTo(expected);
    assertThat(verdict(after(released(TABLE, spec(other)), TABLE, spec(one)))).isEqualTo(expected);
    assertThat(verdict(after(released(TABLE, spec(one)), table(N + 1), spec(other))))
        .as("with one more row")
        .isEqualTo("refused");
    assertThat(
            verdict(
                after(
                    released(TABLE, spec(one)),
                    table(2 * N),
                    spec(other).replace("2020-11", "2022-11"))))
        .as("with many more")
        .isEqualTo("other rows");
  }

  @Test
  void anEventCountedUntilAnotherDayIsASecondCoding() {
    EarlierRelease first = released(TABLE, spec("d: {present: t1, until: 2020-06-01}"));

    assertThat(verdict(after(first, TABLE, spec("e: {present: t1, until: 2020-06-03}"))))
        .isEqualTo("refused");
  }

  @Test
  void respelledLevelsAreEnoughToShowOneMoreRow() {
    EarlierRelease first = released(TABLE, "columns: [g]");

    assertThat(
            verdict(
                after(
                    first,
                    table(N + 1),
                    "columns: {G: {from: g, recode: {A: a, B: b, C: c, D: d, E: e}}}")))
        .isEqualTo("refused");
  }

  @Test
  void aNewExportMayCallItsColumnsOtherwise() {
    List<String> shuffled = new ArrayList<>(TABLE);
    shuffled.set(0, "marker,sex,ward,age,died,g,stage,t0,t1");
    String restored = "columns: {age: {from: marker}, marker: {from: age}}";

    assertThat(verdict(after(released(TABLE, "columns: [age, marker]"), shuffled, restored)))
        .isEqualTo("same rows");
    assertThat(verdict(after(released(table(N + 1), "columns: [age, marker]"), shuffled, restored)))
        .isEqualTo("refused");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          g: {merge: {AB: [A, B]}}; same rows
          G: {from: g, recode: {A: x, B: x, C: c, D: d, E: e}}; same rows
          g: {merge: {ABC: [A, B, C]}}; same rows
          g: {}; same rows
          g: {merge: {BC: [B, C]}}; refused
          G: {from: g, recode: {A: a, B: y, C: y}}; refused
          """)
  void aReleaseThatKeptNoOriginsIsComparedByItsNamesAndSums(String columns, String expected) {
    EarlierRelease old =
        new EarlierRelease(released(TABLE, spec("g: {merge: {AB: [A, B]}}")).manifest(), Map.of());

    assertThat(verdict(after(old, TABLE, spec(columns)))).isEqualTo(expected);
  }

  @Test
  void theRemedyForCrossedMergesNestsThem() {
    EarlierRelease first = released(TABLE, spec("g: {merge: {AB: [A, B]}}"));
    String crossed = spec("g: {merge: {BC: [B, C]}}");
    List<Remedy> remedies = after(first, TABLE, crossed).remedies();

    assertThat(remedies)
        .singleElement()
        .extracting(Remedy::yaml)
        .asString()
        .contains("A+BC: [A, BC]");
    assertThat(after(first, TABLE, crossed + "\nremedies:\n" + Remedy.lines(remedies)).sameRows())
        .containsExactly(first.manifest());
  }
}
