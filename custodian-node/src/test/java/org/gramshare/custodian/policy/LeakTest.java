package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.Tables.broken;
import static org.gramshare.custodian.Tables.draft;
import static org.gramshare.custodian.Tables.patients;
import static org.gramshare.custodian.Tables.release;
import static org.gramshare.custodian.policy.Leaks.AGE;
import static org.gramshare.custodian.policy.Leaks.CART;
import static org.gramshare.custodian.policy.Leaks.MARKER;
import static org.gramshare.custodian.policy.Leaks.N;
import static org.gramshare.custodian.policy.Leaks.TARGET;
import static org.gramshare.custodian.policy.Leaks.assertIsTarget;
import static org.gramshare.custodian.policy.Leaks.published;
import static org.gramshare.custodian.policy.Leaks.sum;
import static org.gramshare.custodian.policy.Leaks.table;
import static org.gramshare.custodian.policy.Leaks.without;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.release.Descriptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each test recovers a secret from a release made with a rule off, and then sees the default policy
 * refuse it.
 */
class LeakTest {

  @Test
  void aLevelOfOneIsThatPersonsRecord() {
    List<String> lines = Tables.with(table(), "blood", i -> i == 0 ? "rare" : "common");
    Moments gram =
        Leaks.gram(
            draft(
                lines,
                "",
                without(Limit.MIN_LEVEL_COUNT, Limit.MIN_CELL_COUNT, Limit.MAX_LEVERAGE),
                CART));

    assertIsTarget(slot -> sum(gram, slot, 6));
    assertThat(broken(draft(lines, ""))).contains("min-level-count");
  }

  @Test
  void anIdentifierGivesEveryRecord() {
    List<String> lines =
        Tables.with(table().subList(0, 121), "bed", i -> i == 0 ? "z" : "b" + i % 50);
    String spec =
        "columns: {age: {}, sex: {}, ward: {}, marker: {}, died: {}, bed: {type: factor}}";
    Moments gram = Leaks.gram(draft(lines, spec, without(Limit.values()), CART));

    assertIsTarget(slot -> sum(gram, slot, gram.width() - 1));
    assertThat(broken(draft(lines, spec))).contains("max-levels");
  }

  @Test
  void aCellOfOneTellsAKnownPersonsOutcome() {
    List<String> lines =
        Tables.with(
            Tables.with(table(), "nurse", i -> i < 30 ? 1 : 0),
            "hiv",
            i -> i == 0 || i > 500 ? 1 : 0);
    Moments gram = Leaks.gram(draft(lines, "", without(Limit.MIN_CELL_COUNT), CART));

    assertThat(sum(gram, 6, 7)).as("nurses with HIV").isCloseTo(1, within(1e-9));
    assertThat(broken(draft(lines, ""))).containsExactly("min-cell-count");
  }

  @Test
  void twoFlagsThatDifferInOneRow() {
    List<String> lines =
        Tables.with(
            Tables.with(table(), "tested", i -> i < 200 ? 1 : 0),
            "billed",
            i -> i > 0 && i < 200 ? 1 : 0);
    Moments gram =
        Leaks.gram(draft(lines, "", without(Limit.MIN_CELL_COUNT, Limit.MAX_LEVERAGE), CART));

    assertIsTarget(slot -> sum(gram, slot, 6) - sum(gram, slot, 7));
    assertThat(broken(draft(lines, "", without(Limit.MIN_CELL_COUNT), CART)))
        .containsExactly("max-leverage");
    assertThat(broken(draft(lines, ""))).contains("max-leverage");
  }

  /** The spline is age times a constant, plus another, in all rows but the youngest's. */
  @Test
  void aColumnThatNearlyFollowsFromAnother() {
    List<String> lines = table();
    lines.set(1, "20,F,west,2.718,1");
    String yaml = "derived: [{spline: age, knots: [0, 10, 20.1]}]";
    Derivation spline = new Derivation.Spline("age", List.of(0.0, 10.0, 20.1), 0);
    Moments gram = Leaks.gram(draft(lines, yaml, without(Limit.MAX_LEVERAGE), CART));
    double slope = 3 * 10 / 20.1;
    double cube = 0.1 * 0.1 * 0.1 * 10 / 10.1 / (20.1 * 20.1);

    assertThat(
            gram.mean(MARKER)
                + (gram.crossProduct(6, MARKER) - slope * gram.crossProduct(AGE, MARKER)) / cube)
        .isCloseTo(2.718, within(1e-3));
    assertThat(draft(lines, yaml).review().findings().remedies())
        .extracting(Remedy::yaml)
        .containsExactly(Remedy.leaveOut(spline.term()).yaml());
  }

  @Test
  void aColumnThatFollowsFromOthersInEveryRowIsAllowed() {
    List<String> lines = table();
    IntFunction<BigDecimal> total =
        i ->
            Stream.of(0, 3)
                .map(j -> new BigDecimal(lines.get(i + 1).split(",", -1)[j]))
                .reduce(BigDecimal::add)
                .orElseThrow();

    assertThat(broken(draft(Tables.with(lines, "total", total::apply), ""))).isEmpty();
    assertThat(
            broken(
                draft(Tables.with(lines, "total", i -> (double) total.apply(i).floatValue()), "")))
        .isEmpty();
  }

  @Test
  void oneExtremeValue() {
    List<String> lines = Tables.with(table(), "cost", i -> i == 0 ? 1e11 : 100 + i % 37);
    Moments gram = Leaks.gram(draft(lines, "", without(Limit.MAX_LEVERAGE), CART));

    assertIsTarget(slot -> sum(gram, slot, 6) / Math.sqrt(sum(gram, 6, 6)));
    Draft refused = draft(lines, "");
    assertThat(broken(refused)).containsExactly("max-leverage");
    assertThat(refused.review().findings().remedyLines()).contains("{column: cost, top: 13");
  }

  /** With two rows, x is its mean plus or minus the root of half its sum of squares. */
  @Test
  void tooFewRowsArePinnedDown() {
    List<String> lines = List.of("age,marker", "47.3,2.718", "60,3");
    Moments gram = Leaks.gram(draft(lines, "", without(Limit.values()), blurring(1)));

    assertThat(gram.mean(0) - Math.sqrt(gram.crossProduct(0, 0) / 2)).isCloseTo(47.3, within(1e-9));
    assertThat(broken(draft(lines, ""))).contains("min-rows", "min-rows-per-column");
  }

  @ParameterizedTest
  @CsvSource({"0, min-copy-count", "0.05, max-near-copies"})
  void realRowsGivenAsTheSample(double noise, String rule) {
    Dataset real = Tables.read(table(), "");
    SampleOrigin given =
        new SampleOrigin.Given(jittered(Tables.rows(real), N, noise, new Random(1)));
    Rows sample =
        release(draft(table(), "", without(Limit.MIN_COPY_COUNT, Limit.MAX_NEAR_COPIES), given))
            .sample();

    assertThat(sample.value(0, 3)).as("the target's marker").isCloseTo(2.718, within(0.07));
    assertThat(broken(draft(table(), "", Policy.defaults(), given))).contains(rule);
  }

  private static Rows jittered(Rows real, int count, double noise, RandomGenerator random) {
    Rows rows = real.select(IntStream.range(0, count).map(i -> i % real.count()).toArray());
    double[][] columns = new double[rows.schema().columns().size()][];
    Arrays.setAll(
        columns,
        j -> {
          double spread =
              rows.schema().column(j).type() == Column.Type.NUMBER
                  ? Descriptions.deviation(Moments.of(real), rows.schema().firstSlot(j))
                  : 0;
          return Arrays.stream(rows.column(j))
              .map(value -> value + noise * spread * random.nextGaussian())
              .toArray();
        });
    return Rows.of(rows.schema(), columns);
  }

  private static SampleOrigin blurring(double noise) {
    return new SampleOrigin.Plugin(
        new Generator() {
          @Override
          public String name() {
            return "blur";
          }

          @Override
          public Rows generate(Rows training, int count, RandomGenerator random) {
            return jittered(training, count, noise, random);
          }
        });
  }

  @Test
  void aGeneratorThatMemorisesTellsWhoWasInTheTable() {
    Rows sample =
        release(
                draft(
                    table(),
                    "",
                    without(Limit.MAX_MEMBERSHIP_AUC, Limit.MAX_NEAR_COPIES),
                    blurring(0.01)))
            .sample();
    ToDoubleFunction<Rows> recognised =
        people ->
            IntStream.range(0, N)
                    .filter(
                        i ->
                            IntStream.range(0, N)
                                .anyMatch(
                                    k ->
                                        Math.abs(sample.value(k, 0) - people.value(i, 0)) < 0.4
                                            && Math.abs(sample.value(k, 3) - people.value(i, 3))
                                                < 0.012))
                    .count()
                / (double) N;

    assertThat(recognised.applyAsDouble(Tables.rows(Tables.read(table(), "")))).isGreaterThan(0.9);
    assertThat(recognised.applyAsDouble(Tables.rows(Tables.read(patients(N, 2), ""))))
        .isLessThan(0.3);
    assertThat(broken(draft(table(), "", without(Limit.MAX_NEAR_COPIES), blurring(0.01))))
        .containsExactly("max-membership-auc");
  }

  /**
   * A blur that hides a row in one copy is averaged away over a hundred, in one release or in many.
   */
  @Test
  void aLargeSampleMapsTheGenerator() {
    List<String> lines = Tables.with(table(), "dose", i -> i == 0 ? 8.0 : i % 7 / 4.0);
    Policy lax =
        without(
            Limit.MAX_SAMPLE_RATIO,
            Limit.SAMPLE_BUDGET,
            Limit.MAX_MEMBERSHIP_AUC,
            Limit.MAX_NEAR_COPIES);
    Rows sample = release(draft(lines, "rows: 60000", lax, blurring(0.3))).sample();

    assertThat(
            IntStream.range(0, 60_000)
                .filter(i -> sample.value(i, 5) > 5)
                .mapToDouble(i -> sample.value(i, 3))
                .average()
                .orElseThrow())
        .isCloseTo(2.718, within(0.05));
    assertThat(broken(draft(lines, "rows: 60000"))).contains("max-sample-ratio", "sample-budget");
    assertThat(broken(draft(lines, "rows: 100001"))).contains("max-sample-rows");
    EarlierRelease once = published("icu", release(draft(lines, "")));
    assertThat(broken(draft(lines, "", once, once))).isEmpty();
    assertThat(broken(draft(lines, "", once, once, once))).containsExactly("sample-budget");
  }

  @Test
  void onePersonsRepeatedRowsPassForACrowd() {
    List<String> lines =
        Tables.with(Tables.with(patients(N, 1), "dialysis", i -> 0), "id", i -> "p" + i);
    lines.addAll(Collections.nCopies(12, TARGET + ",1,target"));
    Moments gram =
        Leaks.gram(
            draft(
                lines,
                "columns: [age, sex, ward, marker, died, dialysis]\nremedies: [{column: id, person: false}]",
                without(Limit.MAX_NEAR_COPIES),
                CART));
    assertIsTarget(slot -> sum(gram, slot, 6) / 12);
    assertThat(broken(draft(lines, "id: id"))).contains("one-row-per-person");
    assertThat(broken(draft(lines, "columns: [age, died, dialysis]")))
        .contains("one-row-per-person");
  }

  @Test
  void noRemedyLeavesOutTheOutcome() {
    List<String> lines = table();
    Draft refused =
        draft(
            Tables.with(lines, "buried", i -> i == 0 ? 0 : lines.get(i + 1).endsWith("1") ? 1 : 0),
            "outcomes: [died]\ncolumns: [age, buried, died]",
            without(Limit.MIN_CELL_COUNT),
            CART);

    assertThat(refused.review().findings().remedyLines())
        .startsWith("  - {column: buried, release: false}")
        .hasLineCount(1);
  }

  @Test
  void aNarrowTableOfRoundedNumbersIsNotTakenForNearCopies() {
    assertThat(broken(draft(patients(6_000, 1), "columns: [age, sex, died]"))).isEmpty();
  }

  @Test
  void everyViolationIsListedAtOnceAndItsRemedyWorks() {
    List<String> lines =
        Tables.with(
            Tables.with(table(), "cost", i -> i == 5 ? 1e6 : 100 + i % 37),
            "blood",
            i -> i < 2 ? "AB" : List.of("A", "B", "O").get(i % 3));
    Draft refused = draft(lines, "rows: 700");

    assertThat(broken(refused))
        .contains("max-sample-ratio", "min-level-count", "min-cell-count", "max-leverage");
    assertThat(
            broken(
                draft(lines, "rows: 700\nremedies:\n" + refused.review().findings().remedyLines())))
        .isEmpty();
  }
}
