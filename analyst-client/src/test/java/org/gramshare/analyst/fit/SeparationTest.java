package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A root is found where there is one, and otherwise the terms that separate are named. */
class SeparationTest {
  private static final Rows REAL = Cases.rows("site1-real");
  private static final int AGE = 0;
  private static final int STAGE = 2;
  private static final int MARKER = 3;
  private static final int DIED = 5;
  private static final int VISITS = 6;

  private static Fit fit(String formula, Family family, Rows rows) {
    return Glm.of(formula, family).fitSubsample(List.of(Cases.real("site", rows)));
  }

  private static String refusal(Runnable fit) {
    GramshareException failure = catchThrowableOfType(GramshareException.class, fit::run);
    assertThat(failure).isNotNull();
    assertThat(failure.kind()).isEqualTo(GramshareException.Kind.NOT_ESTIMABLE);
    return String.valueOf(failure.getMessage());
  }

  /** With a third of the rows as the sample, whose aligned dummies are not 0 and 1. */
  private static String refusalOnSample(String formula, Family family, Rows rows) {
    SiteData site = new SiteData("site", Moments.of(rows), rows.slice(0, 500));
    return refusal(() -> Glm.of(formula, family).draws(20).fitUnverified(List.of(site)));
  }

  private static Rows dying(IntToDoubleFunction died) {
    return Cases.with(REAL, "died", died);
  }

  /** The values are those of R's glm. */
  @ParameterizedTest
  @CsvSource({"table, 3.8288580963, 0.74852414282", "steward-only, 3.3219662762, 0.81283675749"})
  void aRareLevelOfHighRiskIsFitted(String file, double estimate, double error) {
    Rows rows = Cases.read("faults/false-separation/" + file + ".csv");
    Coefficient shock = fit("died ~ age + shock", Family.binomial(), rows).coefficient("shockyes");

    Cases.assertRelative(
        new double[] {shock.estimate(), shock.standardError()},
        new double[] {estimate, error},
        1e-7);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit", "probit", "cauchit", "cloglog"})
  void onlyTheColumnThatSeparatesIsNamed(String link) {
    Rows rows = Cases.read("faults/wrong-column-blamed/table.csv");
    Family family = Family.binomial().withLink(Link.named(link));

    assertThat(refusal(() -> fit("died ~ .", family, rows)))
        .contains("no root", "'marker' separates")
        .doesNotContain("ward", "'age'");
  }

  @Test
  void columnsThatSeparateOnlyTogetherAreAllNamed() {
    Rows rows = dying(i -> REAL.value(i, AGE) + 20 * REAL.value(i, MARKER) > 90 ? 1 : 0);

    assertThat(refusal(() -> fit("died ~ sex + age + stage + marker", Family.binomial(), rows)))
        .contains(": 'age' and 'marker' together separate");
  }

  @Test
  void aScoreThatSeparatesAllButItsTiesIsNamed() {
    Rows rows =
        Cases.with(
            dying(i -> i % 5 == 2 ? REAL.value(i, DIED) : i % 5 > 2 ? 1 : 0), "grade", i -> i % 5);

    assertThat(refusal(() -> fit("died ~ age + grade + sex", Family.binomial(), rows)))
        .contains(": 'grade' separates");
  }

  /**
   * The ward has both outcomes, but its people are so extreme that their risks round to 0 and 1. So
   * they say nothing of the other coefficients, which are those of the remaining rows.
   */
  @Test
  void aRootWithRisksLostToRoundingIsNotCalledSeparation() {
    Rows rows = dying(i -> i < 10 ? i % 2 : REAL.value(i, DIED));
    rows =
        Cases.with(rows, "age", i -> i < 10 ? (i % 2 == 0 ? -2_000 : 2_000) : REAL.value(i, AGE));
    rows = Cases.with(rows, "ward", i -> i < 10 ? 1 : 0);
    Fit fit = fit("died ~ age + ward", Family.binomial(), rows);
    Coefficient age = fit.coefficient("age");
    Coefficient rest =
        fit("died ~ age", Family.binomial(), REAL.slice(10, REAL.count())).coefficient("age");

    Cases.assertRelative(
        new double[] {age.estimate(), age.standardError()},
        new double[] {rest.estimate(), rest.standardError()},
        1e-4);
    assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("Near separation"));
  }

  @Test
  void separationByANumberNeverPassesInSilenceOnASyntheticSample() {
    List<String> warned = new ArrayList<>();
    for (int column : List.of(AGE, MARKER)) {
      double[] sorted = Arrays.stream(REAL.column(column)).sorted().toArray();
      for (int tenth = 1; tenth < 10; tenth++) {
        double limit = sorted[sorted.length * tenth / 10];
        Rows rows = dying(i -> REAL.value(i, column) > limit ? 1 : 0);
        SiteData site = new SiteData("site", Moments.of(rows), Cases.rows("site1-synthetic"));
        Glm model =
            Glm.of("died ~ age + marker", Family.binomial()).variance(Glm.Variance.ANALYTIC);
        try {
          warned.add(String.join(" ", model.fitUnverified(List.of(site)).warnings()));
        } catch (GramshareException e) {
          assertThat(e).hasMessageContainingAll("no root", REAL.schema().column(column).name());
        }
      }
    }

    assertThat(warned)
        .isNotEmpty()
        .allSatisfy(text -> assertThat(text).contains("may be separated"));
  }

  @Test
  void aLevelWithNoEventsIsNamedFromItsCounts() {
    Rows rows = dying(i -> REAL.value(i, STAGE) == 1 ? 0 : REAL.value(i, DIED));

    for (Family family :
        List.of(Family.binomial(), Family.poisson(), Family.meanOnly(Link.LOGIT))) {
      assertThat(refusalOnSample("died ~ age + stage", family, rows))
          .contains("Separation", "stage = II has no events");
    }
  }

  @Test
  void aDoseWithNoEventsIsNamedFromItsSums() {
    Rows rows =
        Cases.with(
            Cases.with(REAL, "dose", i -> i % 9 == 0 ? REAL.value(i, MARKER) : 0),
            "visits",
            i -> i % 9 == 0 ? 0 : REAL.value(i, VISITS));

    assertThat(refusalOnSample("visits ~ age + dose", Family.poisson(), rows))
        .contains("no events where 'dose' is above zero");
  }

  @Test
  void twoFlagsWhoseDifferenceHasNoEventsAreNamedFromTheirCounts() {
    Rows rows = dying(i -> i % 10 == 5 ? 0 : REAL.value(i, DIED));
    rows = Cases.with(rows, "diabetes", i -> i % 5 == 0 ? 1 : 0);
    rows = Cases.with(rows, "insulin", i -> i % 10 == 0 ? 1 : 0);

    assertThat(refusalOnSample("died ~ age + diabetes + insulin", Family.binomial(), rows))
        .contains("Separation", "'diabetes = ", "'insulin = ");
  }

  private static Object blamed(String formula, Rows rows) {
    GramshareException failure =
        catchThrowableOfType(GramshareException.class, () -> fit(formula, Family.binomial(), rows));
    assertThat(failure.reason()).isEqualTo(Reason.SEPARATION);
    return failure.fields().get("terms");
  }

  @Test
  void everyWayOfFindingSeparationGivesItsTermsAsRNamesThem() {
    Rows byLevel = dying(i -> REAL.value(i, STAGE) == 0 ? 0 : REAL.value(i, DIED));
    Rows byNumber = dying(i -> REAL.value(i, AGE) > 60 ? 1 : 0);
    Rows rows = dying(i -> i % 10 == 5 ? 0 : REAL.value(i, DIED));
    rows = Cases.with(rows, "diabetes", i -> i % 5 == 0 ? 1 : 0);
    rows = Cases.with(rows, "insulin", i -> i % 10 == 0 ? 1 : 0);
    rows = Cases.with(rows, "dose", i -> i % 10 == 5 ? REAL.value(i, MARKER) : 0);

    assertThat(blamed("died ~ age + stage", byLevel)).isEqualTo(List.of("stageI"));
    assertThat(blamed("died ~ sex + age", byNumber)).isEqualTo(List.of("age"));
    assertThat(blamed("died ~ age + dose", rows)).isEqualTo(List.of("dose"));
    assertThat(blamed("died ~ diabetes + insulin", rows)).isEqualTo(List.of("diabetes", "insulin"));
    assertThat(blamed("died ~ age", dying(i -> 0))).isEqualTo(List.of());
  }

  @Test
  void underTheLogLinkALevelWithOnlyEventsHasAFiniteEffect() {
    Rows rows =
        Cases.with(
            dying(i -> i % 10 == 0 || i % 10 > 6 ? 1 : 0), "shock", i -> i % 10 == 0 ? 1 : 0);
    Fit fit =
        Glm.of("died ~ shock", Family.binomial().withLink(Link.LOG))
            .fitSubsample(List.of(Cases.real("site", rows)));

    // The risks are 1 and 3/9.
    Cases.assertRelative(
        Cases.of(fit, Coefficient::estimate), new double[] {-Math.log(3), Math.log(3)}, 1e-9);
  }

  /** The values are R's: log(sum(visits) / sum(exp(age))) for each sex. */
  @Test
  void aWideOffsetIsNoObstacle() {
    Cases.assertRelative(
        Cases.of(fit("visits ~ sex + offset(age)", Family.poisson(), REAL), Coefficient::estimate),
        new double[] {-90.4761958719, -0.3605188445},
        1e-8);
  }

  /** An offset that the model spans only moves a coefficient, here by more than η's own size. */
  @Test
  void anOffsetDoesNotStartTheInverseLinkOutsideItsDomain() {
    double plain = fit("cost ~ age", Family.gamma(), REAL).coefficient("age").estimate();
    Fit shifted = fit("cost ~ age + offset(age/10)", Family.gamma(), REAL);

    Cases.assertRelative(
        new double[] {shifted.coefficient("age").estimate()}, new double[] {plain - 0.1}, 1e-9);
  }
}
