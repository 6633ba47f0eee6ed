package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.analyst.Refusals.assertRefused;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.analyst.PaperNode;
import org.gramshare.analyst.Planner;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.Reason;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.SignedPlan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Three sites release what a plan asks for. Their rows are their samples, so the fit is R's. */
class PlannedFitTest {
  private static final String COLUMNS =
      "age: {bottom: 18, top: 110}, sex: {levels: [female, male]}, stage: {levels: [I, II, III]},"
          + " grade: {levels: [a, b, c, d]}, cost: {type: number}, died: {bottom: 0, top: 1}";
  private static final List<Rows> SITES =
      Stream.of(1, 2, 3).map(site -> graded(Cases.rows("site" + site + "-real"))).toList();

  @TempDir Path folder;

  private record Merge(int site, String column, List<String> members) {}

  private static Rows graded(Rows rows) {
    double[] score = rows.column(rows.schema().indexOf("score"));
    return Cases.with(
        rows,
        Column.factor("grade", List.of("a", "b", "c", "d")),
        i -> Math.max(0, Math.min(3, Math.floor(score[i]) + 2)));
  }

  private static Release release(int site, SignedPlan signed, List<Merge> merges, String... later) {
    Rows rows = SITES.get(site - 1);
    List<Change> changes = new ArrayList<>();
    for (Merge merge : merges) {
      if (merge.site() == site) {
        String name = String.join("+", merge.members());
        int index = rows.schema().indexOf(merge.column());
        List<String> renamed =
            rows.schema().column(index).levels().stream()
                .map(level -> merge.members().contains(level) ? name : level)
                .toList();
        List<String> levels = renamed.stream().distinct().toList();
        double[] old = rows.column(index);
        rows =
            Cases.with(
                rows,
                Column.factor(merge.column(), levels),
                i -> levels.indexOf(renamed.get((int) old[i])));
        changes.add(new Change.Merged(merge.column(), name, merge.members()));
      }
    }
    Schema measured = rows.schema();
    for (DerivedTerm term : signed.plan().data().terms()) {
      for (Column column : term.expand(measured)) {
        rows = Cases.derived(rows, column.derivation());
      }
    }
    return PaperNode.of("site" + site, "key")
        .release(
            rows,
            new Changes(changes),
            Optional.of(new PlanUse(signed, List.of(later), List.of())));
  }

  private List<Release> releases(String formula, List<Merge> merges) {
    SignedPlan signed = Planner.plan(folder, COLUMNS, formula).signed();
    return Stream.of(1, 2, 3).map(site -> release(site, signed, merges)).toList();
  }

  private static Glm model(String formula) {
    return Glm.of(formula, Family.binomial()).variance(Glm.Variance.ANALYTIC);
  }

  private Fit fit(String formula, Merge... merges) {
    return model(formula).fit(releases(formula, List.of(merges)));
  }

  private static List<String> texts(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }

  static List<JsonElement> answers() {
    return Cases.json("r/planned.json").getAsJsonArray().asList();
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("answers")
  void theEffectsAreThoseOfR(JsonObject answer) {
    Fit fit =
        fit(
            answer.get("formula").getAsString(),
            answer.getAsJsonArray("merges").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .map(
                    merge ->
                        new Merge(
                            merge.get("site").getAsInt(),
                            merge.get("column").getAsString(),
                            texts(merge.get("members"))))
                .toArray(Merge[]::new));
    List<Coefficient> effects = fit.coefficients().subList(0, fit.coefficients().size() - 2);

    assertThat(effects)
        .extracting(effect -> effect.term().replace("stageII+III", "I(stage != \"I\")TRUE"))
        .isEqualTo(texts(answer.get("terms")));
    Cases.assertRelative(
        effects.stream().mapToDouble(Coefficient::estimate).toArray(),
        Cases.numbers(answer, "estimates"),
        1e-6);
    Cases.assertRelative(
        effects.stream()
            .mapToDouble(effect -> effect.standardError() * Math.sqrt(1 - effect.synthesisShare()))
            .toArray(),
        Cases.numbers(answer, "errors"),
        1e-6);
    assertThat(fit.warningDetails())
        .extracting(Warning::reason)
        .doesNotContain(
            WarningReason.MERGES_DIFFER, WarningReason.LEVELS_UNMATCHED, WarningReason.MIXED_PLANS);
  }

  @Test
  void aSiteInformsOnlyTheLevelsThatItCanCompare() {
    Fit fit =
        fit(
            "died ~ age + stage + grade",
            new Merge(2, "stage", List.of("I", "II")),
            new Merge(1, "grade", List.of("c", "d")));

    assertThat(fit.informingSites())
        .containsEntry("age", List.of("site1", "site2", "site3"))
        .containsEntry("stageIII", List.of("site1", "site3"))
        .containsEntry("gradeb", List.of("site1", "site2", "site3"))
        .containsEntry("graded", List.of("site2", "site3"));
    assertThat(fit.summary()).contains("  graded: site2, site3\n");
  }

  @Test
  void aSiteAloneReportsOnlyWhatItCanMeasureAgainstTheReference() {
    String formula = "died ~ age + grade";
    SiteFits fits =
        model(formula)
            .fitEachSite(
                releases(
                    formula,
                    List.of(
                        new Merge(1, "grade", List.of("c", "d")),
                        new Merge(2, "grade", List.of("a", "b")))));

    assertThat(fits.bySite().get("site1"))
        .extracting(Coefficient::term)
        .containsExactly("(Intercept)", "age", "gradeb");
    assertThat(fits.bySite().get("site2")).extracting(Coefficient::term).containsExactly("age");
  }

  @Test
  void nothingIsPredictedFromAMergedLevel() {
    Fit fit =
        fit(
            "died ~ grade",
            new Merge(2, "grade", List.of("a", "b")),
            new Merge(2, "grade", List.of("c", "d")));

    assertThat(fit.predict(Map.of("grade", "c")))
        .extracting(Fit.Prediction::site)
        .containsExactly("site1", "site3");
    assertRefused(Reason.BAD_PREDICTION, () -> fit.predict(Map.of("grade", "c+d")));
  }

  @Test
  void aLevelThatNoSiteKeptApartHasNoEffectAndIsNamed() {
    Fit fit =
        fit(
            "died ~ grade",
            new Merge(1, "grade", List.of("c", "d")),
            new Merge(2, "grade", List.of("c", "d")),
            new Merge(3, "grade", List.of("b", "d")));

    assertThat(fit.design().names()).containsExactly("(Intercept)", "gradeb", "gradec");
    assertThat(fit.warningDetails())
        .filteredOn(warning -> warning.reason() == WarningReason.LEVEL_NOWHERE_APART)
        .singleElement()
        .satisfies(warning -> assertThat(warning.fields()).containsEntry("levels", List.of("d")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "I(grade == \"d\") ~ age",
        "died ~ I(age * (grade == \"d\"))",
        "died ~ age + offset(as.numeric(grade == \"d\"))"
      })
  void aTermThatCannotSetAMergedLevelApartIsRefused(String formula) {
    assertRefused(
        Reason.LEVELS_MERGED, () -> fit(formula, new Merge(2, "grade", List.of("c", "d"))));
  }

  @Test
  void aSplineTakesTheKnotsThatThePlanChose() {
    Fit chosen = fit("died ~ ns(age, 2)");

    Cases.assertRelative(
        Cases.of(chosen, Coefficient::estimate),
        Cases.of(
            fit("died ~ ns(age, knots = 64, Boundary.knots = c(41, 87))"), Coefficient::estimate),
        1e-9);
    assertThat(chosen.notes()).anyMatch(note -> note.contains("c(41, 64, 87)"));
  }

  @Test
  void intervalsThatLeavePeopleOutAreRefused() {
    List<Release> releases = releases("died ~ I(age > 60)", List.of());

    assertThat(
            assertRefused(
                Reason.BAD_FORMULA, () -> model("died ~ cut(age, c(50, 60, Inf))").fit(releases)))
        .hasMessageContaining("no interval");
  }

  @Test
  void plansThatCodeAColumnDifferentlyPoolOnlyWithoutIt() {
    List<Release> releases =
        List.of(
            release(1, Planner.plan(folder, COLUMNS, "died ~ age").signed(), List.of()),
            release(
                2,
                Planner.plan(folder, COLUMNS.replace("110", "105"), "died ~ age").signed(),
                List.of()));

    assertThat(assertRefused(Reason.PLANS_DIFFER, () -> model("died ~ age").fit(releases)).fields())
        .containsEntry("column", "age");
    assertThat(model("died ~ sex").fit(releases).warningDetails())
        .extracting(Warning::reason)
        .contains(WarningReason.MIXED_PLANS);
  }

  @Test
  void aModelThatASiteCannotJoinNamesThoseThatCan() {
    SignedPlan second = Planner.plan(folder, COLUMNS, "died ~ age", "died ~ age * sex").signed();
    List<Release> releases =
        List.of(
            release(1, second, List.of()),
            release(2, Planner.plan(folder, COLUMNS, "died ~ age").signed(), List.of()),
            release(3, second, List.of()));

    assertThat(
            assertRefused(Reason.TERM_NOT_RELEASED, () -> model("died ~ age * sex").fit(releases)))
        .hasMessageContainingAll("site2 can join the model m1", "'sites: [site1, site3]'");
  }

  @ParameterizedTest
  @CsvSource({
    "died~age, BEFORE_ANY_RELEASE",
    "died ~ age + sex, LATER_PLAN",
    "died ~ sex, NOT_PLANNED"
  })
  void oneSitesEarlierReleaseMakesAModelLater(String formula, PlanStanding.Timing timing) {
    SignedPlan signed = Planner.plan(folder, COLUMNS, "died ~ age", "died ~ age + sex").signed();
    List<Release> releases =
        List.of(release(1, signed, List.of()), release(2, signed, List.of(), "m2"));
    Glm model = Glm.of(formula, Family.binomial());

    assertThat(
            PlanStanding.of(model.asPlanned("any", List.of(), List.of()), releases)
                .orElseThrow()
                .timing())
        .isEqualTo(timing);
    assertThat(
            PlanStanding.of(model.level(0.9).asPlanned("m1", List.of(), List.of()), releases)
                .orElseThrow()
                .timing())
        .isEqualTo(PlanStanding.Timing.NOT_PLANNED);
  }
}
