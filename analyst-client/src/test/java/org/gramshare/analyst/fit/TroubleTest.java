package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Trouble is named, and never printed as a number. */
class TroubleTest {
  private static final Rows REAL = Cases.rows("site1-real");
  private static final int AGE = 0;

  private static Fit fit(String formula, String family, Rows... sites) {
    return Glm.of(formula, Family.named(family))
        .draws(200)
        .fitUnverified(
            IntStream.range(0, sites.length)
                .mapToObj(k -> Cases.real("site" + (k + 1), sites[k]))
                .toList());
  }

  private static void assertFails(int exitCode, Runnable fit, String... words) {
    GramshareException failure = catchThrowableOfType(GramshareException.class, fit::run);
    assertThat(failure).hasMessageContainingAll(words);
    assertThat(failure.kind().exitCode()).isEqualTo(exitCode);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      textBlock =
          """
      died ~ agee;                     no column 'agee'
      died ~ age - agee;               no column 'agee'
      died ~ age + 0;                  without an intercept
      died ~ age - 1;                  without an intercept
      died ~ age:sex;                  {product: [age, sex]}
      died ~ log(marker);              {log: marker}
      died ~ I(age^2);                 {power: age, exponent: 2}
      died ~ I(age > 65);              {cut: age, breaks: [65]}
      died ~ rcs(age);                 spline: age
      died ~ poly(age, 2);             power: age, exponent: 2
      died ~ age + (1 | stage);        only random effect
      died ~ factor(age);              type: factor
      died ~ relevel(stage, ref = "V"); no level 'V'
      died ~ age + died;               both sides
      died ~ age +;                    ends too soon
      died ~ I(age/0);                 divides by zero
      ~ age;                           not a formula
      stage ~ age;                     does not fit the binomial family
      cost ~ age;                      does not fit the binomial family
      """)
  void aFormulaIsRefusedWithItsCure(String formula, String message) {
    assertFails(2, () -> fit(formula, "binomial", REAL), message);
  }

  @Test
  void aHugeFormulaIsRefused() {
    assertFails(
        2,
        () -> fit("died ~ " + "(".repeat(500) + "age" + ")".repeat(500), "binomial", REAL),
        "nested");
    assertFails(2, () -> fit("died ~ .^8", "binomial", REAL), "Simplify");
  }

  @Test
  void anOutcomeMustSuitItsFamily() {
    assertFails(2, () -> fit("score ~ age", "poisson", REAL), "score", "count");
    assertFails(2, () -> fit("visits ~ age", "gamma", REAL), "visits", "above zero");
  }

  @Test
  void aliasedColumnsAreNamed() {
    assertFails(
        6,
        () ->
            fit(
                "died ~ age + sex + months",
                "binomial",
                Cases.with(REAL, "months", i -> 12 * REAL.value(i, AGE) + 3)),
        "'months' follows from age");
  }

  @Test
  void overflowIsNamed() {
    assertFails(
        6, () -> fit("visits ~ sex + offset(100 * age)", "poisson", REAL), "overflows", "offset");
  }

  @Test
  void sitesThatDisagreeAreNamed() {
    Function<String, Rows> aged =
        unit ->
            Cases.with(
                REAL,
                new Column("age", Column.Type.NUMBER, List.of(), Column.Sign.ANY, "", unit, null),
                i -> REAL.value(i, AGE));

    assertFails(
        2,
        () -> fit("died ~ age", "binomial", aged.apply("years"), aged.apply("months")),
        "years at site1",
        "months at site2");
    assertFails(
        2,
        () -> fit("died ~ stage", "binomial", REAL, Cases.with(REAL, "stage", i -> i % 3)),
        "a factor at site1",
        "a number at site2");
    assertFails(
        2,
        () -> fit("died ~ extra", "binomial", REAL, Cases.with(REAL, "extra", i -> i % 3)),
        "not released by site1");
  }

  @Test
  void anEffectThatOneSiteLacksComesFromTheOthers() {
    Fit fit =
        fit(
            "died ~ treated",
            "binomial",
            Cases.with(REAL, "treated", i -> i % 2),
            Cases.with(Cases.rows("site2-real"), "treated", i -> 0));

    assertThat(fit.coefficient("treated").estimate())
        .isCloseTo(
            fit("died ~ treated", "binomial", Cases.with(REAL, "treated", i -> i % 2))
                .coefficient("treated")
                .estimate(),
            within(1e-9));
  }

  @Test
  void aSiteWithoutTheReferenceLevelIsLeftOutOfThatMetaAnalysisAloud() {
    SiteFits fits =
        Glm.of("died ~ age + stage", Family.binomial())
            .draws(50)
            .fitEachSiteUnverified(Cases.all());

    assertThat(fits.ofTerm("age")).containsOnlyKeys("site1", "site2", "site3");
    assertThat(fits.ofTerm("stageIII")).containsOnlyKeys("site1", "site2");
    assertThat(fits.warnings())
        .anyMatch(warning -> warning.startsWith("site3 alone cannot estimate"));
  }

  @Test
  void aThinLevelIsReportedAndNoDrawIsDroppedSilently() {
    Rows rows = Cases.with(REAL, "rare", i -> i < 2 || (i > 1000 && i % 10 == 0) ? 1 : 0);
    Fit fit =
        Glm.of("died ~ age + rare", Family.binomial())
            .fitUnverified(List.of(new SiteData("site1", Moments.of(rows), rows.slice(0, 500))));

    assertThat(String.join("\n", fit.warnings()))
        .contains("thin in the sample of site1: rare = 1 (2 rows)", "exponential row weights");
  }

  @Test
  void fewEventsAndOverdispersionAndSynthesisAreReported() {
    Rows spiky = Cases.with(REAL, "visits", i -> i % 10 == 0 ? 30 : 0);
    Glm counts = Glm.of("visits ~ age + marker", Family.poisson());

    assertThat(
            fit("died ~ age + marker", "binomial", Cases.with(REAL, "died", i -> i < 15 ? 1 : 0))
                .warnings())
        .anyMatch(text -> text.startsWith("Few events: 15 for 2"));
    assertThat(
            counts
                .standardErrors(Glm.StandardErrors.MODEL)
                .fitSubsample(List.of(Cases.real("a", spiky)))
                .warnings())
        .anyMatch(text -> text.startsWith("Overdispersion"));
    assertThat(
            counts
                .estimator(Glm.Estimator.XTY_ONLY)
                .fitUnverified(List.of(Cases.site("site1")))
                .warnings())
        .anyMatch(text -> text.startsWith("Synthesis is over a third"));
  }

  @Test
  void aSoundFitHasNoWarningsAndNamesItsEvent() {
    Fit fit =
        Glm.of("died ~ age", Family.binomial().withLink(Link.PROBIT))
            .fitUnverified(List.of(Cases.site("site1")));

    assertThat(fit.warnings()).isEmpty();
    assertThat(fit.summary()).contains("the event is died = 1", "not the maximum-likelihood fit");
    assertThat(fit("died ~ age", "poisson", REAL).ratioName()).contains("Risk ratio");
    assertThat(fit("visits ~ age", "quasipoisson", REAL).model().family())
        .isEqualTo(Family.quasiPoisson());
  }
}
