package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.text.JsonFile;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * With the real rows as the sample, against coxph, lmer, glmer, drop1 and mice::pool.
 * testdata/r/clinical.R made the answers.
 */
class ClinicalModelsTest {
  private static final JsonObject R = Cases.json("r/clinical.json").getAsJsonObject();

  private static IntToDoubleFunction column(Rows rows, String name) {
    return i -> rows.value(i, rows.schema().indexOf(name));
  }

  private static Rows site(int k) {
    Rows raw = Cases.rows("site" + k + "-real");
    IntUnaryOperator part = i -> 3 * (k - 1) + (i >= 80 ? 1 : 0) + (i >= 300 ? 1 : 0);
    Rows rows = Cases.with(raw, "days", column(raw, "cost"));
    rows = Cases.with(rows, "weeks", i -> Math.ceil(4 * column(raw, "cost").applyAsDouble(i)));
    rows = Cases.with(rows, "grade", i -> Math.min(2, column(raw, "visits").applyAsDouble(i)));
    rows =
        Cases.with(
            rows,
            "score",
            i -> column(raw, "score").applyAsDouble(i) + part.applyAsInt(i) % 4 / 3.0);
    rows =
        Cases.with(
            rows, "visits", i -> column(raw, "visits").applyAsDouble(i) + part.applyAsInt(i) % 2);
    rows = Cases.with(rows, "large", i -> i >= 300 ? 1 : 0);
    return Cases.derived(
        Cases.derived(rows, new Derivation.Step("grade", 1, false)),
        new Derivation.Product(
            List.of(new Derivation.Part("age", null), new Derivation.Part("sex", "male"))));
  }

  private static List<SiteData> sites(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(k -> Cases.real("site" + k, site(k))).toList();
  }

  private static Stream<DynamicTest> each(String kind, Consumer<JsonObject> check) {
    return R.getAsJsonArray(kind).asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            json ->
                DynamicTest.dynamicTest(
                    json.get("formula").getAsString(), () -> check.accept(json)));
  }

  private static Glm model(JsonObject json, String more) {
    return Glm.of(
            json.get("formula").getAsString() + more,
            Family.named(json.has("family") ? json.get("family").getAsString() : "cox"))
        .standardErrors(Glm.StandardErrors.MODEL);
  }

  private static void assertCoefficients(
      List<Coefficient> found, JsonObject json, double tolerance) {
    assertThat(found).extracting(Coefficient::term).isEqualTo(JsonFile.strings(json, "terms"));
    Cases.assertRelative(
        found.stream().mapToDouble(Coefficient::estimate).toArray(),
        Cases.numbers(json, "estimate"),
        tolerance);
    Cases.assertRelative(
        found.stream().mapToDouble(Coefficient::standardError).toArray(),
        Cases.numbers(json, "error"),
        tolerance);
  }

  private static void assertRatios(Fit fit, JsonObject json, double tolerance) {
    assertThat(fit.drop1().tests().stream().mapToDouble(LikelihoodRatios.Test::chiSquare).toArray())
        .containsExactly(Cases.numbers(json, "ratios"), within(tolerance));
  }

  @TestFactory
  Stream<DynamicTest> coxph() {
    return each(
        "cox",
        json -> {
          Glm model =
              model(json, "")
                  .ties(Ties.valueOf(json.get("ties").getAsString().toUpperCase(Locale.ROOT)));
          List<SiteData> sites = sites(json.get("sites").getAsInt());
          Fit fit = model.fitSubsample(sites);

          assertCoefficients(fit.coefficients(), json, 1e-8);
          assertRatios(fit, json, 1e-6);
          Cases.assertRelative(
              Cases.of(
                  model.standardErrors(Glm.StandardErrors.ROBUST).fitSubsample(sites),
                  Coefficient::standardError),
              Cases.numbers(json, "robust"),
              1e-8);
        });
  }

  @TestFactory
  Stream<DynamicTest> lme4() {
    List<SiteData> parts = new ArrayList<>();
    for (SiteData site : sites(3)) {
      int[] cuts = {0, 80, 300, site.sample().count()};
      IntStream.range(0, 3)
          .forEach(
              part ->
                  parts.add(
                      Cases.real(
                          site.site() + "-" + part,
                          site.sample().slice(cuts[part], cuts[part + 1]))));
    }
    return each(
        "mixed",
        json -> {
          Fit fit = model(json, " + (1 | site)").fitSubsample(parts);
          double tolerance = fit.model().family().isLinear() ? 1e-6 : 1e-3;
          Fit.RandomIntercept random = fit.randomIntercept().orElseThrow();

          assertCoefficients(fit.coefficients(), json, tolerance);
          assertRatios(fit, json, 10 * tolerance);
          assertThat(random.deviation())
              .isCloseTo(json.get("deviation").getAsDouble(), withinPercentage(100 * tolerance));
          assertThat(random.bySite().values().stream().mapToDouble(own -> own).toArray())
              .containsExactly(Cases.numbers(json, "intercepts"), within(tolerance));
          assertThat(fit.deviance().isPresent())
              .isEqualTo(!fit.model().family().equals(Family.poisson()));
          fit.deviance()
              .ifPresent(
                  own ->
                      assertThat(own.aic())
                          .isCloseTo(json.get("aic").getAsDouble(), within(10 * tolerance)));
          assertThat(fit.coefficients())
              .filteredOn(own -> own.term().equals("large"))
              .allMatch(own -> own.degreesOfFreedom() > 4 && own.degreesOfFreedom() < 10);
        });
  }

  @TestFactory
  Stream<DynamicTest> devianceDrop1ScaleAndFactor() {
    return each(
        "fixed",
        json -> {
          Fit fit = model(json, "").fitSubsample(sites(1));

          assertCoefficients(fit.coefficients(), json, 1e-8);
          assertRatios(fit, json, 1e-6);
          assertThat(fit.deviance().isPresent())
              .isEqualTo(List.of("died", "score").contains(fit.outcome()));
          fit.deviance()
              .ifPresent(
                  own ->
                      Cases.assertRelative(
                          new double[] {own.residual(), own.ofNull().orElseThrow(), own.aic()},
                          Cases.numbers(json, "deviance"),
                          1e-10));
        });
  }

  /**
   * A linear model takes the whole way from the Gram matrices. The others need each imputation's
   * rows for a sample.
   */
  @TestFactory
  Stream<DynamicTest> micePool() {
    Rows rows = site(1);
    List<Rows> completed =
        IntStream.range(0, 10)
            .mapToObj(
                m ->
                    Cases.with(
                        rows,
                        "marker",
                        i ->
                            column(rows, "marker")
                                .applyAsDouble(i % 3 == 0 ? (i * (m + 2) + 7) % rows.count() : i)))
            .toList();
    return each(
        "imputed",
        json -> {
          Glm model = model(json, "");
          List<Fit> fits =
              completed.stream()
                  .map(one -> model.fitSubsample(List.of(Cases.real("a", one))))
                  .toList();
          double complete =
              (double)
                      (model.family().isCox()
                          ? fits.get(0).events().orElseThrow()
                          : fits.get(0).n())
                  - fits.get(0).coefficients().size();
          List<Coefficient> pooled =
              model.family().isLinear()
                  ? model
                      .fitUnverified(
                          List.of(
                              new SiteData(
                                  "a",
                                  Moments.ofImputations(
                                      completed.stream().map(Moments::of).toList()),
                                  completed.get(0))))
                      .coefficients()
                  : Rubin.combine(fits.stream().map(Fit::solution).toList(), complete)
                      .estimates()
                      .coefficients(0.95);

          assertCoefficients(pooled, json, 1e-8);
          Cases.assertRelative(
              pooled.stream().mapToDouble(Coefficient::degreesOfFreedom).toArray(),
              Cases.numbers(json, "df"),
              1e-8);
          Cases.assertRelative(
              pooled.stream().mapToDouble(Coefficient::missingInformation).toArray(),
              Cases.numbers(json, "fmi"),
              1e-8);
          assertThat(pooled.stream().mapToDouble(Coefficient::pValue).toArray())
              .containsExactly(Cases.numbers(json, "p"), within(1e-8));
        });
  }

  @Test
  void aValueThatTheSampleLacksIsNotTakenForALevel() {
    Rows sample = Cases.with(site(1), "dose", i -> i % 2 == 0 ? 10 : 20);
    Rows real = Cases.with(sample, "dose", i -> i == 0 ? 15 : i % 2 == 0 ? 10 : 20);
    Glm model = Glm.of("score ~ factor(dose)", Family.gaussian());
    Fit fit = model.fitUnverified(List.of(Cases.real("a", sample)));

    assertThat(fit.effects()).extracting(Coefficient::term).containsExactly("factor(dose)20");
    assertThatThrownBy(() -> fit.predict(Map.of("dose", 15)))
        .hasMessageContaining("none of its values");
    assertThatThrownBy(
            () -> model.fitUnverified(List.of(new SiteData("a", Moments.of(real), sample))))
        .hasMessageContaining("does not tell apart");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      Surv(days, weeks, died) ~ age; cox; landmark release
      Surv(days, died) ~ tt(age); cox; nothing can vary with time
      Surv(days, died) ~ age + strata(sex); cox; 'by' it and fit each group
      Surv(days, died) ~ 1; cox; at least one term
      Surv(days, died) ~ days; cox; on both sides
      Surv(-days, died) ~ age; cox; one released column
      Surv(days, stage) ~ age; cox; two levels
      Surv(days, died) ~ age + (1 | site); cox; its own baseline
      Surv(days, died) ~ age; cox; --survival days,died
      Surv(days, died) ~ age; binomial; goes with the cox family
      died ~ age; cox; Surv(time, died)
      cbind(died, visits) ~ age; binomial; offset(log(total))
      died ~ age + 0; binomial; a prediction or a contrast
      died ~ age + (age | site); binomial; --by-site
      died ~ age + (1 | stage); binomial; as a factor
      died ~ age + (1 | site); binomial; several releases
      died ~ factor(age); binomial; type: factor
      """)
  void whatCannotBeDoneNamesTheNearestWay(String formula, String family, String way) {
    assertThatThrownBy(() -> Glm.of(formula, Family.named(family)).fitUnverified(sites(1)))
        .isInstanceOf(GramshareException.class)
        .hasMessageContaining(way);
  }
}
