package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Family;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sites that write the same thing in different ways, and which level is the event. */
class CodingsTest {
  private static final Rows FIRST = Cases.rows("site1-real");
  private static final Rows SECOND = Cases.rows("site2-real");

  private static Fit fit(String formula, Rows first, Rows second) {
    return Glm.of(formula, Family.binomial())
        .fitSubsample(List.of(Cases.real("a", first), Cases.real("b", second)));
  }

  private static Rows fault(String name) {
    return Cases.read("faults/outcome-coded-differently/" + name + ".csv");
  }

  /** A column of two values under other names, with or without a named event. */
  private static Rows spelled(Rows rows, String name, String no, String yes, String event) {
    int index = rows.schema().indexOf(name);
    boolean swap = event.equals(no);
    List<String> levels = swap ? List.of(yes, no) : List.of(no, yes);
    return Cases.with(
        rows,
        new Column(name, Column.Type.FACTOR, levels, Column.Sign.ANY, "", "", null, event),
        i -> swap ? 1 - rows.value(i, index) : rows.value(i, index));
  }

  private static void assertSameFit(Fit actual, Fit expected) {
    Cases.assertRelative(
        Cases.of(actual, Coefficient::estimate), Cases.of(expected, Coefficient::estimate), 1e-9);
    Cases.assertRelative(
        Cases.of(actual, Coefficient::standardError),
        Cases.of(expected, Coefficient::standardError),
        1e-9);
  }

  /** The values are those of R's glm on the stacked rows, with an intercept for each site. */
  @Test
  void zeroOneIsPooledWithNoYes() {
    Fit fit = fit("died ~ age + sbp", fault("zero-one"), fault("yes-no"));

    Cases.assertRelative(
        Cases.of(fit, Coefficient::estimate),
        new double[] {-1.943016198, 0.04991151892, -0.01111265314, -0.02890099862},
        1e-7);
    assertThat(fit.event()).contains("Yes");
    assertThat(fit.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"No, Yes", "FALSE, TRUE", "N, Y", "Unchecked, Checked", "0, 1"})
  void everySpellingPoolsWithAFlagAsOutcomeAndAsCovariate(String no, String yes) {
    Rows flagged = Cases.with(FIRST, "sex", i -> FIRST.value(i, 1));
    Rows words = spelled(spelled(SECOND, "sex", no, yes, ""), "died", no, yes, "");
    flagged = withProduct(flagged, new Derivation.Part("sex", null));
    words = withProduct(words, new Derivation.Part("sex", yes));
    Rows first = withProduct(FIRST, new Derivation.Part("sex", "male"));
    Rows second = withProduct(SECOND, new Derivation.Part("sex", "male"));

    for (String formula :
        List.of("died ~ age * sex", "died ~ sex + sex:age", "died ~ . - visits")) {
      assertSameFit(fit(formula, flagged, words), fit(formula, first, second));
      assertSameFit(fit(formula, words, flagged), fit(formula, second, first));
    }
    assertThat(fit("died ~ sex", flagged, words).coefficients())
        .extracting(Coefficient::term)
        .contains("sex" + yes);
  }

  private static Rows withProduct(Rows rows, Derivation.Part sex) {
    return Cases.derived(
        rows, new Derivation.Product(List.of(new Derivation.Part("age", null), sex)));
  }

  @Test
  void outcomesThatCannotBeMatchedShowEachSitesLevels() {
    assertThatThrownBy(() -> fit("died ~ age", fault("alive-dead"), fault("died-survived")))
        .hasMessageContainingAll("[alive, dead] at a, [died, survived] at b", "%in%", "'event'");
    assertThatThrownBy(() -> fit("died ~ age", fault("alive-dead"), fault("zero-one")))
        .hasMessageContaining("[alive, dead] at a, [0, 1] at b");
  }

  @Test
  void theAnalystCanListTheLevelsThatAreTheEvent() {
    Fit fit =
        fit(
            "I(died %in% c(\"dead\", \"died\")) ~ age",
            spelled(FIRST, "died", "alive", "dead", ""),
            spelled(SECOND, "died", "survived", "died", ""));

    assertSameFit(fit, fit("died ~ age", FIRST, SECOND));
    assertThat(fit.warnings()).isEmpty();
  }

  @Test
  void namedEventsArePooledAloud() {
    Rows first = spelled(FIRST, "died", "alive", "dead", "dead");
    Fit fit = fit("died ~ age", first, spelled(SECOND, "died", "survived", "died", "died"));

    assertSameFit(fit, fit("died ~ age", FIRST, SECOND));
    assertThat(fit.warnings()).isEmpty();
    assertThat(fit.notes()).anyMatch(note -> note.contains("dead at a, died at b"));
    assertThatThrownBy(
            () -> fit("died ~ age", first, spelled(SECOND, "died", "survived", "died", "")))
        .hasMessageContaining("coded differently");
    assertThatThrownBy(
            () -> fit("died ~ age", first, spelled(SECOND, "died", "home", "dead", "home")))
        .hasMessageContaining("coded differently");
  }

  @Test
  void oppositeEventsAreMatchedByNameAndWarnedOf() {
    Fit fit =
        fit(
            "died ~ age",
            spelled(FIRST, "died", "alive", "dead", "dead"),
            spelled(SECOND, "died", "alive", "dead", "alive"));

    assertSameFit(fit, fit("died ~ age", FIRST, SECOND));
    assertThat(fit.warnings()).singleElement().asString().contains("stewards named different ones");
  }

  @Test
  void oneSitesNamedEventServesForAll() {
    Fit fit =
        fit(
            "died ~ age",
            spelled(FIRST, "died", "alive", "dead", ""),
            spelled(SECOND, "died", "alive", "dead", "alive"));

    assertThat(fit.event()).contains("alive");
    assertThat(fit.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"Checked, Unchecked", "died, survived", "Échec, Succès", "1, 2"})
  void aGuessedEventIsWarnedOfUntilTheAnalystChooses(String first, String last) {
    Rows a = spelled(FIRST, "died", first, last, "");
    Rows b = spelled(SECOND, "died", first, last, "");
    String other = "I(died == \"" + first + "\")";

    for (String formula : List.of("died ~ age", "factor(died) ~ age")) {
      assertThat(fit(formula, a, b).warnings())
          .singleElement()
          .asString()
          .contains("a guess: died = " + last, other);
    }
    assertThat(fit(other + " ~ age", a, b).warnings()).isEmpty();
    Cases.assertRelative(
        Cases.of(fit(other + " ~ age", a, b), found -> -found.estimate()),
        Cases.of(fit("died ~ age", a, b), Coefficient::estimate),
        1e-9);
  }

  @Test
  void covariatesThatCannotBeMatchedShowEachSitesLevels() {
    Rows initials = spelled(SECOND, "sex", "F", "M", "");
    String joined =
        "died ~ fct_collapse(sex, female = c(\"female\", \"F\"), male = c(\"male\", \"M\"))";

    assertThatThrownBy(() -> fit("died ~ sex", FIRST, initials))
        .hasMessageContaining("[female, male] at a, [F, M] at b");
    assertThat(fit("died ~ sex", FIRST, spelled(SECOND, "sex", "female", "Male", "")).warnings())
        .anyMatch(warning -> warning.contains("[female, male] at a, [female, Male] at b"));
    assertThat(fit(joined, FIRST, initials).warnings()).isEmpty();
  }

  @Test
  void anOutcomeOfThreeLevelsGetsBothWaysForward() {
    assertThatThrownBy(() -> fit("stage ~ age", FIRST, SECOND))
        .hasMessageContainingAll("'merge'", "I(stage == \"III\")");
  }
}
