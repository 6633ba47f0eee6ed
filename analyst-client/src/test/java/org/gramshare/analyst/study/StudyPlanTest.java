package org.gramshare.analyst.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.analyst.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gramshare.analyst.PaperNode;
import org.gramshare.analyst.Planner;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.Reason;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.release.SignedPlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From a study file to what each site is asked for. */
class StudyPlanTest {
  private static final String COLUMNS =
      "age: {bottom: 20, top: 100}, cost: {type: number}, sex: {levels: [F, M]}, stage: {levels: [I, II, III]}, died: {levels: [dead, alive], event: dead}";

  @TempDir Path folder;

  private Plan plan(String... formulas) {
    return Planner.plan(folder, COLUMNS, formulas).signed().plan();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      died ~ I(age/10) + fct_collapse(stage, late = c("II", "III")); ''
      died ~ age * sex + sex:age; age:sex
      died ~ log2(cost) + offset(log(cost + 1)); log(cost) | log(cost + 1)
      died ~ poly(age, 3); I(age^2) | I(age^3)
      died ~ ns(age, 3) * sex; rcs(age) | age:sex | rcs(age):sex
      died ~ cut(age, c(20, 65, 80, 100), include.lowest = TRUE); I(age > 65) | I(age > 80)
      died ~ age:sex:stage; age:sex | age:stage | age:sex:stage
      """)
  void derivedTermsFollowFromTheFormula(String formula, String terms) {
    assertThat(plan(formula).data().terms())
        .extracting(DerivedTerm::term)
        .containsExactlyInAnyOrder(terms.isEmpty() ? new String[0] : terms.split(" \\| ", -1));
  }

  @Test
  void aSiteMustKeepOnlyWhatEveryModelNeeds() {
    Plan plan = plan("died ~ age + stage", "died ~ age * sex");

    assertThat(plan.essential()).containsExactly("died", "age");
    assertThat(plan.models().get(1).needs()).containsExactly("died", "age", "sex", "age:sex");
    assertThat(plan.data().column("died").orElseThrow().levels()).containsExactly("alive", "dead");
  }

  @Test
  void anOutcomeIsDeclaredUnlessItIsAnotherModelsCovariate() {
    assertThat(plan("died ~ age + sex", "sex ~ age", "I(cost > 5) ~ age").data().outcomes())
        .containsOnlyKeys("died", "I(cost > 5)");
  }

  /**
   * R: ceiling(d / (2 * qnorm(0.65)^2)), with 14 means, 90 products and 10 squares, and 28 sums
   * more for balancing.
   */
  @Test
  void theRowsThatASiteNeedsFollowFromTheDefaultPolicy() {
    assertThat(Planner.plan(folder, COLUMNS, "died ~ .").rowsNeeded())
        .containsPattern("whole plan +6 +120 +120\n");
    assertThat(Planner.plan(folder, COLUMNS, "died ~ poly(age, 6) + poly(cost, 4)").rowsNeeded())
        .containsPattern("whole plan +14 +384 +479\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      died ~ weight; UNKNOWN_COLUMN; Add it under 'columns'
      died ~ I(stage == "IV"); UNKNOWN_LEVEL; no level 'IV'
      stage ~ age; UNSUITABLE_OUTCOME; 3 levels
      died ~ ns(cost, 3); BAD_FORMULA; same knots
      died ~ ns(age, 3) + ns(age, 4); UNSUPPORTED_TERM; second spline
      died ~ cut(age, 3); BAD_FORMULA; list the breaks
      died ~ cut(age, c(20, 65, 100)); BAD_FORMULA; no interval
      died ~ log(stage); BAD_FORMULA; is a factor
      """)
  void aModelThatNoSiteCouldServeIsRefused(String formula, Reason reason, String cure) {
    assertThat(assertRefused(reason, () -> plan(formula)))
        .hasMessageContainingAll("Model 'm1'", cure);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      from: mrn; each site's own spec
      release: true; each site's own spec
      person: false; each site's own spec
      type: factor; list the 'levels'
      levels: [a, a]; different levels
      levels: [a, b], top: 3; mixes
      levels: [a, b], event: c; exactly two
      bottom: 3, top: 3; below
      """)
  void aColumnsMistakeIsRefusedWithItsLine(String settings, String cure) {
    assertThat(
            assertRefused(
                Reason.BAD_SETTING,
                () -> Planner.plan(folder, COLUMNS + ", x: {" + settings + "}", "died ~ age")))
        .hasMessageContainingAll("line 3", cure);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "mrn != 7; UNKNOWN_COLUMN",
        "sex == \"female\"; UNKNOWN_LEVEL",
        "sex > 1; BAD_SETTING",
        "age > \"2020-01-01\"; BAD_SETTING"
      })
  void rowsAreChosenOnlyByThePlansOwnColumnsAndLevels(String where, Reason reason) {
    assertRefused(
        reason,
        () ->
            Planner.plan(
                folder,
                "study: s\ndata: {where: '"
                    + where
                    + "', columns: {"
                    + COLUMNS
                    + "}}\nmodels: [{name: m, formula: died ~ age, family: binomial}]",
                Optional.empty()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      Surv(cost, died) ~ age + (1 | site); own baseline
      died ~ marker + (1 | site);          'marker' is imputed
      Surv(flag, cost) ~ age;              the time comes first
      """)
  void aModelThatCouldNeverBeFittedIsRefused(String formula, String cure) {
    String columns = COLUMNS + ", marker: {missing: impute}, flag: {bottom: 0, top: 1}";

    assertThatThrownBy(() -> Planner.plan(folder, columns, formula)).hasMessageContaining(cure);
  }

  @Test
  void aCapOnASurvivalTimeIsWarnedOf() {
    assertThat(Planner.plan(folder, COLUMNS, "Surv(age, died) ~ sex").warnings())
        .extracting(Warning::reason)
        .contains(WarningReason.TIMES_CAPPED);
  }

  @Test
  void aKnotNeedsNoMoreDigitsThanRPrints() {
    assertThat(plan("died ~ rcs(age, c(40, 55.12345, 70))").data().terms()).hasSize(1);
    assertThat(
            assertRefused(Reason.BAD_SETTING, () -> plan("died ~ rcs(age, c(40, 55.123456, 70))")))
        .hasMessageContaining("Round it");
  }

  private static Release release() {
    PaperNode node = PaperNode.of("a", "a");
    return node.release(
        node.rows(), new Changes(List.of(new Change.TopCoded("x", 0.9))), Optional.empty());
  }

  @Test
  void aReleaseFillsInWhatTheFileLeavesOut() {
    Plan plan =
        Planner.plan(
                folder,
                "study: trial\ndata: {columns: {x: {unit: cm}}}\nmodels: [{name: m, formula: 'y ~ rcs(x, 3)', family: gaussian}]",
                Optional.of(release()))
            .signed()
            .plan();
    double[] sorted = Arrays.stream(release().sample().column(0)).sorted().toArray();

    assertThat(plan.data().dataset()).isEqualTo("icu");
    assertThat(plan.data().columns())
        .extracting(PlanText::coding)
        .containsExactly("a number in cm up to 0.9", "a number");
    assertThat(((Derivation.Spline) plan.data().terms().get(0).transforms().get(0)).knots().get(1))
        .isCloseTo(sorted[30], within(0.001));
  }

  @Test
  void aDraftFromAReleaseNeedsOnlyAModel() {
    String draft = StudyPlan.draft(release()) + "  - {name: m, formula: y ~ x, family: gaussian}\n";

    assertThat(Planner.plan(folder, draft, Optional.empty()).signed().plan().data().columns())
        .extracting(PlanText::coding)
        .containsExactly("a number up to 0.9", "a number");
  }

  @Test
  void noByteOfAPlanCanChange() throws IOException {
    SignedPlan signed = Planner.plan(folder, COLUMNS, "died ~ age * sex").signed();
    Path file = Files.write(folder.resolve("trial.plan"), signed.bytes().toByteArray());
    assertThat(SignedPlan.read(file).plan()).isEqualTo(signed.plan());

    for (int i = 4; i < signed.bytes().size(); i++) {
      byte[] bytes = signed.bytes().toByteArray();
      bytes[i] ^= 1;
      Files.write(file, bytes);
      assertRefused(Reason.ALTERED_PLAN, () -> SignedPlan.read(file));
    }
    Files.write(file, signed.bytes().substring(0, 300).toByteArray());
    assertRefused(Reason.ALTERED_PLAN, () -> SignedPlan.read(file));
    assertRefused(Reason.WRONG_FILE, () -> SignedPlan.read(folder.resolve("study.yaml")));
  }
}
