package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Other spellings of one model must give the same fit. */
class InvarianceTest {
  private static final List<SiteData> SITES = Cases.all();
  private static final List<String> TERMS = List.of("age", "sex", "stage", "marker");
  private static final Map<String, Object> PERSON =
      Map.of("age", 71, "sex", "female", "stage", "III", "marker", 1.4);

  private static Glm model(List<String> terms) {
    return Glm.of("died ~ " + String.join(" + ", terms), Family.binomial()).draws(50);
  }

  /**
   * One person's risk and its interval at each site, which depend on every coefficient and
   * covariance.
   */
  private static double[] risks(Fit fit, Map<String, Object> person) {
    return fit.predict(person).stream()
        .flatMapToDouble(risk -> DoubleStream.of(risk.mean(), risk.low(), risk.high()))
        .toArray();
  }

  private static void assertSameModel(Fit fit, Map<String, Object> person) {
    Cases.assertRelative(
        risks(fit, person), risks(model(TERMS).fitUnverified(SITES), PERSON), 1e-8);
  }

  @Provide
  Arbitrary<List<String>> orders() {
    return Arbitraries.shuffle(TERMS);
  }

  @Property(tries = 12, seed = "1")
  void orderOfTermsAndReferenceLevel(
      @ForAll("orders") List<String> terms, @ForAll @IntRange(min = 1, max = 3) int reference) {
    String stage = "relevel(stage, ref = \"" + "I".repeat(reference) + "\")";
    assertSameModel(
        model(terms.stream().map(term -> term.replace("stage", stage)).toList())
            .fitUnverified(SITES),
        PERSON);
  }

  @Property(tries = 13, seed = "2")
  void scaleOfAReleasedColumn(@ForAll @IntRange(min = -6, max = 6) int power) {
    double scale = Math.pow(10, power);
    UnaryOperator<Rows> rescale = rows -> Cases.with(rows, "marker", i -> scale * rows.value(i, 3));
    List<SiteData> sites =
        SITES.stream()
            .map(
                site ->
                    new SiteData(
                        site.site(),
                        Moments.of(rescale.apply(Cases.rows(site.site() + "-real"))),
                        rescale.apply(site.sample())))
            .toList();
    Map<String, Object> person = new HashMap<>(PERSON);
    person.put("marker", 1.4 * scale);

    assertSameModel(model(TERMS).fitUnverified(sites), person);
  }

  @Test
  void scaleInTheFormula() {
    assertSameModel(
        model(List.of("I(age * 1e6)", "sex", "stage", "I((marker + 2000)/1e6)"))
            .fitUnverified(SITES),
        PERSON);
  }

  @Test
  void dotAndMinus() {
    assertSameModel(
        model(List.of(". - visits - cost - score - `log_years`")).fitUnverified(SITES), PERSON);
  }

  @Test
  void numberOfThreads() {
    Function<Integer, double[][]> covariance =
        threads -> {
          ForkJoinPool pool = new ForkJoinPool(threads);
          double[][] found =
              pool.submit(() -> model(TERMS).draws(500).fitUnverified(SITES).covariance()).join();
          pool.shutdown();
          return found;
        };

    assertThat(covariance.apply(1)).isDeepEqualTo(covariance.apply(4));
  }

  @Test
  void mergedLevelsAreTheirIndicator() {
    Fit merged =
        model(List.of("fct_collapse(stage, late = c(\"II\", \"III\"))")).fitUnverified(SITES);

    Cases.assertRelative(
        Cases.of(merged, Coefficient::standardError),
        Cases.of(
            model(List.of("I(stage != \"I\")")).fitUnverified(SITES), Coefficient::standardError),
        1e-10);
  }

  @Test
  void aMeanFunctionOfOnesOwn() {
    Link own =
        Link.increasing(
            "expit",
            eta -> 1 / (1 + Math.exp(-eta)),
            eta -> Math.exp(-eta) / Math.pow(1 + Math.exp(-eta), 2));
    Fit fit =
        Glm.of("died ~ age + sex + stage + marker", Family.meanOnly(own))
            .variance(Glm.Variance.ANALYTIC)
            .fitUnverified(SITES);

    Cases.assertRelative(
        risks(fit, PERSON),
        risks(
            model(TERMS)
                .standardErrors(Glm.StandardErrors.ROBUST)
                .variance(Glm.Variance.ANALYTIC)
                .fitUnverified(SITES),
            PERSON),
        1e-8);
  }

  @ParameterizedTest
  @EnumSource
  void everyEstimatorGivesTheRealFitOnTheRealRows(Glm.Estimator estimator) {
    List<SiteData> real = List.of(Cases.real("site1", Cases.rows("site1-real")));

    Cases.assertRelative(
        Cases.of(model(TERMS).estimator(estimator).fitUnverified(real), Coefficient::estimate),
        Cases.of(model(TERMS).fitSubsample(real), Coefficient::estimate),
        1e-9);
  }
}
