package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.Refusals.assertRefused;

import java.util.List;
import org.gramshare.custodian.Plans;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.plan.Plan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A table is held to a plan's columns, levels, units and bounds. */
class ConformityTest {
  private static final List<String> TABLE = Tables.patients(400, 1);
  private static final Plan STAGED = Plans.plan(Plans.factor("stage", "I", "II", "III", "IV"));
  private static final List<String> STAGES =
      Tables.with(TABLE, "stage", i -> List.of("I", "II", "III", "IV").get(i % 4));

  private static GramshareException obstacle(List<String> lines, Plan plan, String yaml) {
    return assertRefused(Reason.SPEC_INCOMPLETE, () -> Plans.read(lines, plan, yaml));
  }

  private static List<String> remedies(GramshareException failure) {
    return Obstacle.remediesOf(failure).stream().map(Remedy::yaml).toList();
  }

  @Test
  void onlyThePlansColumnsAreReleasedWhateverTheSpecLists() {
    Dataset table =
        Plans.read(
            TABLE,
            Plans.plan(Plans.factor("sex", "M", "F")),
            "columns: [marker, ward]\nderived: [{log: marker}]\noutcomes: [ward]");

    assertThat(Tables.names(table)).containsExactly("age", "died", "sex");
    assertThat(table.schema().column(2).levels()).containsExactly("M", "F");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      no yes; {column: x, recode: {no: N, yes: Y}}
      0 1 9; {column: x, recode: {0: N, 1: Y}, missing-codes: [9]}
      N Y unknown; {column: x, missing-codes: [unknown]}
      1 2;
      nein ja;
      N Y maybe;
      """)
  void aLevelThatThePlanLacksHasARemedyOnlyIfItIsNoGuess(String labels, String remedy) {
    String[] cells = labels.split(" ", -1);
    GramshareException failure =
        obstacle(
            Tables.with(TABLE, "x", i -> cells[i % cells.length]),
            Plans.plan(Plans.factor("x", "N", "Y")),
            "");

    assertThat(failure)
        .hasMessageContainingAll(
            "levels that the plan does not know", cells[cells.length - 1] + " (", "[N, Y]");
    assertThat(remedies(failure)).isEqualTo(remedy == null ? List.of() : List.of(remedy));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      merge: {late: [III, IV]}; I II III+IV
      merge: {III: [IV]}; I II III+IV
      merge: {late: [IV, III]}}, {column: stage, merge: {advanced: [II, late]}; I II+III+IV
      merge: {a: [I, III]}}, {column: stage, merge: {b: [II, IV]}; I+III II+IV
      """)
  void aMergeIsReleasedUnderItsMembersNames(String settings, String levels) {
    Dataset table = Plans.read(STAGES, STAGED, "remedies: [{column: stage, " + settings + "}]");
    Column stage = table.schema().column(2);

    assertThat(stage.levels()).containsExactly(levels.split(" ", -1));
    assertThat(table.changes().merges(stage))
        .isNotEmpty()
        .allSatisfy(
            merge -> assertThat(String.join("+", merge.members())).isEqualTo(merge.level()));
  }

  @Test
  void aSitesOwnCodesJoinALevelWithNoMergeButMissingValuesDoNot() {
    List<String> lines =
        Tables.with(TABLE, "stage", i -> List.of("I", "IIa", "IIb", "III", "").get(i % 5));
    Dataset table =
        Plans.read(
            lines,
            STAGED,
            "columns: {stage: {missing: level, merge: {II: [IIa, IIb], III: ['(missing)']}}}");

    assertThat(table.changes().merges(table.schema().column(2)))
        .containsExactly(new Change.Merged("stage", "III+(missing)", List.of("III", "(missing)")));
    assertThat(table.schema().column(2).levels()).containsExactly("I", "II", "III+(missing)");
  }

  @Test
  void aMergeCannotPassForARespelling() {
    assertThat(obstacle(STAGES, STAGED, "columns: {stage: {recode: {IV: III}}}"))
        .hasMessageContaining("'merge'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "stage: {levels: [I, V]}",
        "stage: {top: 3}",
        "stage: {event: I}",
        "stage: {merge: {late: [V, VI]}}",
        "age: {type: factor}"
      })
  void aSpecCannotContradictThePlan(String column) {
    assertThat(
            assertRefused(
                Reason.BAD_SETTING, () -> Plans.read(STAGES, STAGED, "columns: {" + column + "}")))
        .hasMessageContaining("plan");
  }

  @Test
  void aSiteMayNarrowTheBoundsAndNotWidenThem() {
    assertThat(
            Plans.read(TABLE, Plans.plan(), "columns: {age: {bottom: 0, top: 80}}")
                .changes()
                .about("age"))
        .containsExactly(new Change.BottomCoded("age", 18), new Change.TopCoded("age", 80));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      w; unit: lb; {column: x, from-unit: lb}
      weight_lb; type: number; {column: x, from-unit: lb}
      w; unit: stone;
      """)
  void anotherUnitIsRefusedUntilItIsConverted(String source, String settings, String remedy) {
    List<String> lines = Tables.with(TABLE, source, i -> 100 + i % 90);
    Plan plan = Plans.plan(Plans.number("x", "kg", 30, 250));
    String spec = "columns: {x: {from: " + source + ", " + settings;

    assertThat(remedies(obstacle(lines, plan, spec + "}}")))
        .isEqualTo(remedy == null ? List.of() : List.of(remedy));
    Dataset converted = Plans.read(lines, plan, spec + ", scale: 0.5}}");
    assertThat(converted.schema().column(2).unit()).isEqualTo("kg");
    assertThat(Tables.rows(converted).value(0, 2)).isEqualTo(50);
  }

  @Test
  void theBoundsHideNoOtherUnitAndNoCode() {
    Plan plan = Plans.plan(Plans.number("x", "", 0, 100));
    List<String> tripled = Tables.with(TABLE, "x", i -> 3 * (i % 100));

    assertThat(obstacle(tripled, plan, "")).hasMessageContaining("264 of the 400 values");
    assertThat(Plans.read(tripled, plan, "columns: {x: {top: 100}}").warnings()).isEmpty();
    assertThat(Plans.read(Tables.with(TABLE, "x", i -> i % 120), plan, "").warnings())
        .extracting(Warning::reason)
        .containsExactly(WarningReason.BEYOND_PLAN_BOUNDS);
    assertThat(remedies(obstacle(Tables.with(TABLE, "x", i -> i == 7 ? 999 : i % 90), plan, "")))
        .containsExactly("{column: x, missing-codes: [999]}");
    assertThat(
            obstacle(
                Tables.with(TABLE, "x", i -> i % 9 == 0 ? 2 : 1),
                Plans.plan(Plans.number("x", "", 0, 1)),
                ""))
        .hasMessageContaining("'recode'");
  }

  @Test
  void aSiteThatLacksAColumnIsToldWhatItCanJoin() {
    Plan plan = Plans.plan(Plans.number("lactate"));
    GramshareException failure = obstacle(TABLE, plan, "");

    assertThat(failure).hasMessageContaining("can join the model base; full needs lactate");
    assertThat(remedies(failure)).containsExactly("{column: lactate, release: false}");
    assertThat(remedies(obstacle(TABLE, Plans.fullOnly(plan), ""))).isEmpty();
    assertThat(obstacle(TABLE, Plans.fullOnly(plan), "columns: {lactate: {release: false}}"))
        .hasMessageContaining("none of the plan's models");
  }

  @Test
  void aColumnThatMayBeThereUnderAnotherNameIsNotLeftOutUnasked() {
    assertThat(remedies(obstacle(TABLE, Plans.plan(Plans.number("MARKER")), "")))
        .containsExactly("{column: MARKER, from: marker}");
    assertThat(remedies(obstacle(TABLE, Plans.plan(Plans.number("tumour_marker")), ""))).isEmpty();
  }

  /** Without a plan, a type is the steward's own word, and would release the second. */
  @ParameterizedTest
  @ValueSource(strings = {"mrn", "z"})
  void aPlansTypeReleasesNoIdentifier(String name) {
    assertThat(
            obstacle(Tables.with(TABLE, name, i -> 1000 + i), Plans.plan(Plans.number(name)), ""))
        .hasMessageContaining("is an identifier");
  }

  @Test
  void onlyTheStewardsOwnConditionIsAChange() {
    Plan plan = Plans.plan("", "age >= 50");
    long older =
        TABLE.stream()
            .skip(1)
            .filter(line -> Double.parseDouble(line.split(",", -1)[0]) >= 50)
            .count();

    assertThat(Plans.read(TABLE, plan, "").moments().n()).isEqualTo(older);
    assertThat(Plans.read(TABLE, plan, "").changes().about("")).isEmpty();
    assertThat(Plans.read(TABLE, plan, "where: sex == 'F'").changes().about(""))
        .containsExactly(new Change.RowsSelected());
  }

  @Test
  void aCapMayNotMovePeopleAcrossABreak() {
    Plan plan = Plans.plan("{cut: age, breaks: [70]}", "");

    assertThat(remedies(obstacle(TABLE, plan, "columns: {age: {top: 70}}")))
        .containsExactly("{column: \"I(age > 70)\", release: false}");
    assertThat(remedies(obstacle(TABLE, Plans.fullOnly(plan), "columns: {age: {bottom: 71}}")))
        .isEmpty();
    assertThat(Tables.names(Plans.read(TABLE, plan, "columns: {age: {top: 71}}")))
        .contains("I(age > 70)");
  }

  @Test
  void aColumnNamedForTheOppositeNeedsARecode() {
    List<String> lines = Tables.with(TABLE, "Alive", i -> i % 4 == 0 ? "0" : "1");

    GramshareException failure = obstacle(lines, Plans.plan(), "columns: {died: {from: Alive}}");

    assertThat(failure).hasMessageContainingAll("Alive", "opposite");
    assertThat(remedies(failure)).isEmpty();
    assertThat(
            Plans.read(lines, Plans.plan(), "columns: {died: {from: Alive, recode: {0: 1, 1: 0}}}")
                .moments()
                .mean(1))
        .isCloseTo(0.25, within(1e-12));
  }

  @Test
  void aSpecMayLeaveOutWhatOnlyAnotherPlanAsksFor() {
    assertThat(
            Tables.names(
                Plans.read(
                    TABLE, Plans.plan(), "remedies: [{column: creatinine, release: false}]")))
        .containsExactly("age", "died");
  }
}
