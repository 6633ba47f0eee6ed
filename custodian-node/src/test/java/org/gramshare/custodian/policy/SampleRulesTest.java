package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.policy.Proposals.factor;
import static org.gramshare.custodian.policy.Proposals.normals;
import static org.gramshare.custodian.policy.Proposals.only;
import static org.gramshare.custodian.policy.Proposals.proposal;
import static org.gramshare.custodian.policy.Proposals.rowsOf;
import static org.gramshare.custodian.policy.Proposals.values;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.spi.PolicyRule;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rules on a sample, each at its boundary, with measures that are worked out by hand. */
class SampleRulesTest {
  private static final Disclosure DISCLOSURE =
      new Disclosure(Map.of(), "", List.of(), Changes.NONE);

  /** Points one apart in a square, and then the first few again. */
  private static Rows square(int side, int twins) {
    int points = side * side;
    return rowsOf(
        values(points + twins, i -> 0.5 + i % points % side),
        values(points + twins, i -> 0.5 + Math.floorDiv(i % points, side)));
  }

  private static Rows moved(Rows rows, IntToDoubleFunction by) {
    double[][] columns = new double[rows.schema().columns().size()][];
    Arrays.setAll(columns, rows::column);
    Arrays.setAll(columns[0], i -> columns[0][i] + by.applyAsDouble(i));
    return Rows.of(rows.schema(), columns);
  }

  private static Review given(Rows real, Rows sample, Limit... limits) {
    return Review.of(proposal(real, sample.count()), only(limits)).withGiven(sample);
  }

  private static Synthesiser cycling(Rows rows) {
    return (count, random) ->
        rows.select(IntStream.range(0, count).map(i -> i % rows.count()).toArray());
  }

  private static Review generated(
      Proposal proposal, Policy policy, Function<Rows, Synthesiser> learn, int balanced) {
    Rows sample =
        cycling(moved(proposal.training(), i -> 50))
            .draw(proposal.sampleRows(), new SplittableRandom(1));
    return Review.of(proposal, policy)
        .withGenerated(sample, learn, balanced, new SplittableRandom(1));
  }

  private static Synthesiser memorising(Rows training) {
    return cycling(moved(training, i -> 1e-6));
  }

  /** So far off that every person is the same distance from it. */
  private static Synthesiser ignorant(Rows training) {
    return cycling(moved(training, i -> 1e15));
  }

  @ParameterizedTest
  @CsvSource({"1, false", "2, false", "3, true"})
  void aRowMayBeCopiedOnlyIfThreePeopleShareIt(int sharers, boolean allowed) {
    Rows real = rowsOf(values(100, i -> i < sharers ? 0.5 : i + 0.5));
    Review review =
        given(real, moved(real.slice(0, 10), i -> i == 0 ? 0 : 0.25), Limit.MIN_COPY_COUNT);

    assertThat(review.findings().measure(Limit.MIN_COPY_COUNT)).contains((double) sharers);
    assertThat(review.findings().brokenRules())
        .isEqualTo(allowed ? List.of() : List.of("min-copy-count"));
    assertThat(review.approve(DISCLOSURE).isPresent()).isEqualTo(allowed);
  }

  /** No real row is near another, so a share f of 100 measures f − 3√(f(1 − f)/100). */
  @ParameterizedTest
  @CsvSource({"0, 0, true", "9, 0.004145, true", "11, 0.016133, false"})
  void nearCopiesCountBeyondThreeStandardErrors(int near, double measure, boolean allowed) {
    Rows real = square(10, 0);
    Findings findings =
        given(real, moved(real, i -> i < near ? 0.01 : 100), Limit.MAX_NEAR_COPIES).findings();

    assertThat(findings.measure(Limit.MAX_NEAR_COPIES).orElseThrow())
        .isCloseTo(measure, within(1e-6));
    assertThat(findings.isViolated(Limit.MAX_NEAR_COPIES)).isEqualTo(!allowed);
  }

  /**
   * Moved by d, a point is √(1 + d²) from its third nearest, which is 3d when d is 0.354. The step
   * between points is 0.116 standard deviations in a square of 30, and 0.087 in one of 40.
   */
  @ParameterizedTest
  @CsvSource({"10, 0.35, 1", "10, 0.36, 0", "30, 0.01, 1", "40, 0.01, 0"})
  void aNearCopyIsThreeTimesCloserAndNotInACrowd(int side, double moved, double share) {
    Rows real = square(side, 0);
    Rows sample = moved(real.slice(side + 1, 2 * side - 1), i -> moved);

    assertThat(given(real, sample).findings().measure(Limit.MAX_NEAR_COPIES)).contains(share);
  }

  /** 50 of 125 real rows have a twin: 1 − 0.4 − 3√(0.4 × 0.6 / 125). */
  @Test
  void whatRealRowsAreOfEachOtherIsNotHeldAgainstTheSample() {
    Rows real = square(10, 25);
    Findings findings =
        given(real, moved(real.slice(50, 100), i -> 0.01), Limit.MAX_NEAR_COPIES).findings();

    assertThat(findings.measure(Limit.MAX_NEAR_COPIES).orElseThrow())
        .isCloseTo(0.468547, within(1e-6));
    assertThat(findings.violations().get(0).problem()).contains("100.0%", "40.0%");
  }

  /** 200 probes would be every fifth row, and would miss them all. */
  @Test
  void everyRowOfASmallSampleIsLookedAt() {
    Rows real = square(10, 0);
    Rows sample =
        moved(cycling(real).draw(1_000, new SplittableRandom(1)), i -> i % 5 == 0 ? 100 : 0.01);

    assertThat(given(real, sample, Limit.MAX_NEAR_COPIES).findings().brokenRules())
        .containsExactly("max-near-copies");
  }

  @Test
  void aSampleMadeHereIsCheckedForCopiesAndNearCopiesToo() {
    Rows real = square(10, 0);
    Review review =
        Review.of(proposal(real, 100), only(Limit.MAX_NEAR_COPIES, Limit.MIN_COPY_COUNT))
            .withGenerated(real, SampleRulesTest::ignorant, 0, new SplittableRandom(1));

    assertThat(review.findings().brokenRules())
        .containsExactly("max-near-copies", "min-copy-count");
    assertThat(review.findings().remedies())
        .extracting(Remedy::yaml)
        .containsExactly("{column: x1, release: false}");
  }

  /** With 100 on each side and AUC 1, the measure is 1 − 2√(201 / 120,000) = 0.918146. */
  @ParameterizedTest
  @CsvSource({"0.91815, true", "0.91814, false"})
  void membershipCountsBeyondTwoStandardErrors(double limit, boolean allowed) {
    Findings findings =
        generated(
                proposal(normals(200, 2), 200),
                only().with(Limit.MAX_MEMBERSHIP_AUC, limit),
                SampleRulesTest::memorising,
                0)
            .findings();

    assertThat(findings.sampleAuc()).hasValue(1);
    assertThat(findings.isViolated(Limit.MAX_MEMBERSHIP_AUC)).isEqualTo(!allowed);
  }

  @Test
  void aSampleThatAvoidsTheMembersTellsAsMuch() {
    Rows real = normals(200, 2);
    Function<Rows, Synthesiser> avoiding =
        members -> {
          List<Double> own = Arrays.stream(members.column(0)).boxed().toList();
          return memorising(
              real.select(
                  IntStream.range(0, 200).filter(i -> !own.contains(real.value(i, 0))).toArray()));
        };
    Findings findings =
        generated(proposal(real, 200), only(Limit.MAX_MEMBERSHIP_AUC), avoiding, 0).findings();

    assertThat(findings.sampleAuc()).hasValue(0);
    assertThat(findings.measure(Limit.MAX_MEMBERSHIP_AUC).orElseThrow())
        .isCloseTo(0.918146, within(1e-6));
    assertThat(findings.violations().get(0).problem())
        .startsWith("Distance from")
        .contains("AUC 1.00");
    assertThat(findings.remedies()).containsExactly(Remedy.rows(100));
  }

  @Test
  void tiesCountHalf() {
    Review review =
        generated(
            proposal(normals(200, 2), 200),
            only(Limit.MAX_MEMBERSHIP_AUC),
            SampleRulesTest::ignorant,
            0);

    assertThat(review.findings().sampleAuc()).hasValue(0.5);
    assertThat(review.approve(DISCLOSURE)).isPresent();
  }

  @Test
  void aSampleThatCannotShrinkLosesAColumn() {
    Policy policy = only(Limit.MAX_MEMBERSHIP_AUC).with(Limit.MIN_SAMPLE_ROWS_PER_COLUMN, 100);

    assertThat(
            generated(proposal(normals(200, 2), 200), policy, SampleRulesTest::memorising, 0)
                .findings()
                .remedies())
        .extracting(Remedy::yaml)
        .containsExactly("{column: x1, release: false}");
  }

  /**
   * Rows are often equal when over one in fifty has a twin. The trial is as dense as the release.
   */
  @ParameterizedTest
  @CsvSource({
    "200, 0, 200, 100, 100",
    "200, 2, 100, 100, 50",
    "200, 3, 200, 150, 150",
    "200, 0, 2000, 100, 400",
    "8000, 0, 1000, 3000, 375",
    "8000, 100, 1000, 6000, 750"
  })
  void theTrialIsLikeTheRelease(int rows, int twins, int sampleRows, int learners, int drawn) {
    Rows real = rowsOf(values(rows, i -> 0.5 + i % (rows - twins)));
    List<Integer> sizes = new ArrayList<>();
    Function<Rows, Synthesiser> learn =
        training ->
            (count, random) -> {
              sizes.addAll(List.of(training.count(), count));
              return ignorant(training).draw(count, random);
            };
    generated(proposal(real, sampleRows), only(), learn, 0);

    assertThat(sizes).containsExactly(learners, drawn);
  }

  /** Two numbers give 5 sums, and each model 4 more. R: pnorm(sqrt(c(5, 9, 13) / 200)). */
  @ParameterizedTest
  @CsvSource({"0, 0.562816, true", "1, 0.583998, true", "2, 0.600619, false"})
  void balancingIsMeasuredAndMarked(int models, double auc, boolean allowed) {
    Review review =
        generated(
            proposal(normals(100, 2), 100),
            only().with(Limit.MAX_GRAM_AUC, 0.6),
            SampleRulesTest::ignorant,
            models);

    assertThat(review.balancingAllowed(models)).isEqualTo(Math.min(1, models));
    assertThat(review.findings().measure(Limit.MAX_GRAM_AUC).orElseThrow())
        .isCloseTo(auc, within(1e-6));
    assertThat(Policy.isBalanced(review.findings().measures())).isEqualTo(models > 0);
    assertThat(review.approve(DISCLOSURE).isPresent()).isEqualTo(allowed);
  }

  @Test
  void aSampleThatCannotBeAlignedIsRefused() {
    Rows real = normals(100, 2);
    Rows flat = Rows.of(real.schema(), new double[][] {real.column(1), values(100, i -> 1)});
    Findings findings = given(real, flat).findings();

    assertThat(findings.brokenRules()).containsExactly("sample-rank");
    assertThat(findings.remedies())
        .extracting(Remedy::yaml)
        .containsExactly("{column: x1, release: false}");
  }

  @Test
  void nothingIsApprovedWithoutASampleOrAfterAnyObjection() {
    Rows real = normals(99, 2);
    Rows sample = moved(real, i -> 50);
    ApprovedRelease release = given(real, sample).approve(DISCLOSURE).orElseThrow();

    assertThat(release.dataset()).isEqualTo("icu");
    assertThat(release.sample()).isSameAs(sample);
    assertThat(release.measures()).containsEntry("min-rows", 99.0).containsKey("max-near-copies");
    assertThat(Review.of(proposal(real, 99), only()).approve(DISCLOSURE)).isEmpty();
    assertThat(given(real, sample, Limit.MIN_ROWS).approve(DISCLOSURE)).isEmpty();
    assertThat(given(real, sample, Limit.MIN_ROWS).findings().refusal().fields())
        .containsExactly(entry("rules", List.of("min-rows")), entry("remedies", List.of()));
  }

  @Test
  void onlyTheSampleThatWasProposedIsReviewed() {
    Review review = Review.of(proposal(normals(100, 2), 50), only());
    Rows whole = rowsOf(values(50, i -> i), values(50, i -> i % 7));

    assertThatIllegalArgumentException().isThrownBy(() -> review.withGiven(normals(51, 2)));
    assertThatIllegalArgumentException().isThrownBy(() -> review.withGiven(whole));
  }

  @Test
  void noGeneratorRunsOnATableThatIsFarFromReleasable() {
    Rows wide = factor(normals(100, 1), "bed", i -> i % 41);

    assertThat(Review.of(proposal(normals(2, 1), 2), only()).canSynthesise()).isTrue();
    assertThat(
            List.of(
                Review.of(proposal(normals(1, 1), 1), only()),
                Review.of(proposal(normals(99, 1), 1), only(Limit.MIN_ROWS)),
                Review.of(proposal(wide, 1), only(Limit.MAX_LEVELS)),
                Review.of(proposal(wide, 100_001), only(Limit.MAX_SAMPLE_ROWS)),
                Review.of(proposal(wide, 2_000_001), only())))
        .noneMatch(Review::canSynthesise);
  }

  /** A site's rule, which wants samples of at most 50 rows. */
  public static final class SmallSamples implements PolicyRule {
    @Override
    public String name() {
      return "small-samples";
    }

    @Override
    public List<String> violations(String dataset, Moments moments, Rows sample) {
      return sample.count() > 50 ? List.of(dataset + " needs a smaller sample.") : List.of();
    }
  }

  @Test
  void aSitesOwnRuleCanRefuse(@TempDir Path plugins) throws IOException {
    Path services = Files.createDirectories(plugins.resolve("META-INF/services"));
    Files.writeString(services.resolve(PolicyRule.class.getName()), SmallSamples.class.getName());
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {plugins.toUri().toURL()}, usual)) {
      Thread.currentThread().setContextClassLoader(loader);

      assertThat(given(normals(100, 2), normals(50, 2)).approve(DISCLOSURE)).isPresent();
      assertThat(given(normals(100, 2), normals(51, 2)).findings().violations())
          .containsExactly(
              new Violation("small-samples", "icu needs a smaller sample.", List.of()));
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }
  }
}
