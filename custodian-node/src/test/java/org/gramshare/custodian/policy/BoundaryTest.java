package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.policy.Proposals.earlier;
import static org.gramshare.custodian.policy.Proposals.factor;
import static org.gramshare.custodian.policy.Proposals.findings;
import static org.gramshare.custodian.policy.Proposals.normals;
import static org.gramshare.custodian.policy.Proposals.proposal;
import static org.gramshare.custodian.policy.Proposals.rowsOf;
import static org.gramshare.custodian.policy.Proposals.values;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** For each limit on a table: the last one that passes, and the first that is refused. */
class BoundaryTest {
  private static Proposal sized(int rows, int columns, int sampleRows) {
    return proposal(normals(rows, columns), sampleRows);
  }

  private static Proposal withLevels(IntUnaryOperator level) {
    return proposal(factor(normals(100, 1), "ward", level), 100);
  }

  private static Proposal withNumbers(double[]... columns) {
    return proposal(rowsOf(columns), 100);
  }

  /** Two flags of 50 rows each, which share so many. */
  private static Proposal sharing(int rows) {
    return withNumbers(
        values(100, i -> i < 50 ? 1 : 0),
        values(100, i -> i >= 50 - rows && i < 100 - rows ? 1 : 0));
  }

  private static Proposal grown(int columns, int added) {
    return proposal(normals(100 + added, columns), 1, earlier("other", sized(100, columns, 1)));
  }

  private static Proposal again(int sampleRows) {
    return proposal(
        normals(100, 2),
        sampleRows,
        earlier("a", sized(100, 2, 150)),
        earlier("b", sized(100, 1, 100)));
  }

  static Stream<Arguments> boundaries() {
    return Stream.of(
        arguments(Limit.MIN_ROWS, sized(100, 1, 1), sized(99, 1, 1), 99),
        arguments(Limit.MIN_ROWS_PER_COLUMN, sized(80, 4, 1), sized(79, 4, 1), 19.75),
        arguments(Limit.MAX_SAMPLE_RATIO, sized(100, 1, 100), sized(100, 1, 101), 1.01),
        arguments(Limit.MAX_SAMPLE_ROWS, sized(9, 1, 100_000), sized(9, 1, 100_001), 100_001),
        arguments(Limit.MIN_SAMPLE_ROWS_PER_COLUMN, sized(9, 4, 40), sized(9, 4, 39), 9.75),
        arguments(Limit.MAX_LEVELS, withLevels(i -> i % 40), withLevels(i -> i % 41), 41),
        arguments(
            Limit.MIN_LEVEL_COUNT,
            withLevels(i -> i < 10 ? 0 : 1),
            withLevels(i -> i < 9 ? 0 : 1),
            9),
        arguments(
            Limit.MIN_LEVEL_COUNT,
            withLevels(i -> i < 10 ? 2 : i % 2),
            withLevels(i -> i < 9 ? 2 : i % 2),
            9),
        arguments(
            Limit.MIN_LEVEL_COUNT,
            withNumbers(values(100, i -> i < 10 ? 7.5 : 2.5)),
            withNumbers(values(100, i -> i < 9 ? 7.5 : 2.5)),
            9),
        arguments(
            Limit.MIN_LEVEL_COUNT,
            withNumbers(values(100, i -> i < 10 ? -4 : 3)),
            withNumbers(values(100, i -> i < 9 ? -4 : 3)),
            9),
        arguments(Limit.MIN_CELL_COUNT, sharing(3), sharing(2), 2),
        arguments(Limit.MIN_CELL_COUNT, sharing(0), sharing(1), 1),
        arguments(
            Limit.MAX_LEVERAGE,
            withNumbers(values(100, i -> i < 4 ? 1 : 0)),
            withNumbers(values(100, i -> i < 3 ? 1 : 0)),
            1 / 3.0),
        // One number gives two sums. R: pnorm(sqrt(2 / 14)) is 0.647, and pnorm(sqrt(2 / 12)) this.
        arguments(Limit.MAX_GRAM_AUC, sized(7, 1, 1), sized(6, 1, 1), 0.658454),
        // In a wide table the rank counts the people, and in a narrow one only the rows can.
        arguments(Limit.MIN_CHANGE, grown(12, 10), grown(12, 9), 9),
        arguments(Limit.MIN_CHANGE, grown(2, 10), grown(2, 9), 9),
        arguments(Limit.MIN_CHANGE, grown(2, 0), grown(2, 3), 3),
        arguments(Limit.SAMPLE_BUDGET, again(50), again(51), 3.01));
  }

  @ParameterizedTest(name = "{0}: {3}")
  @MethodSource("boundaries")
  void theLimitFallsBetween(Limit limit, Proposal allowed, Proposal refused, double measure) {
    assertThat(findings(allowed, limit).violations()).isEmpty();
    assertThat(findings(refused, limit).brokenRules()).containsExactly(limit.key());
    assertThat(findings(refused, limit).measure(limit).orElseThrow())
        .isCloseTo(measure, within(1e-6));
  }

  /** The generator of a large table learns from some of its rows, which may lack a rare value. */
  @Test
  void aTwoValuedNumberIsFoundInAllTheRowsAndNotOnlyInTheTrainingRows() {
    Function<Rows, Proposal> trainedOnHalf =
        rows ->
            new Proposal(
                "icu", Table.of(rows), rows.slice(0, 50), Changes.NONE, Set.of(), 0, 1, List.of());
    Rows rareFlag = rowsOf(values(100, i -> i == 99 ? 1 : 0));
    Rows rareDose = rowsOf(values(100, i -> i == 99 ? 5 : 2));
    Rows threeDoses = rowsOf(values(100, i -> i == 99 ? 4 : i == 0 ? 3 : 2));

    assertThat(findings(trainedOnHalf.apply(rareFlag), Limit.MIN_LEVEL_COUNT).brokenRules())
        .containsExactly("min-level-count");
    assertThat(findings(trainedOnHalf.apply(rareDose), Limit.MIN_LEVEL_COUNT).brokenRules())
        .containsExactly("min-level-count");
    assertThat(findings(trainedOnHalf.apply(threeDoses), Limit.MIN_LEVEL_COUNT).violations())
        .isEmpty();
  }

  @Test
  void aReleaseThatClientsWouldRefuseIsNotMade() {
    assertThat(findings(sized(9, 1, 2_000_000)).violations()).isEmpty();
    assertThat(findings(sized(9, 1, 2_000_001)).brokenRules()).containsExactly("release-size");
  }

  @ParameterizedTest
  @CsvSource({
    "500, 5, 500",
    "50000, 5, 20000",
    "50000, 3000, 30000",
    "30, 5, 30",
    "900000, 20000, 100000"
  })
  void theUsualSampleIsWithinEveryLimitThatItCanBe(long rows, int width, int sampleRows) {
    assertThat(SizeRule.usualSampleRows(rows, width, Policy.defaults())).isEqualTo(sampleRows);
  }

  @Test
  void aSampleOfTheWrongSizeIsGivenTheRightOne() {
    assertThat(findings(sized(100, 1, 101), Limit.MAX_SAMPLE_RATIO).remedies())
        .containsExactly(Remedy.rows(100));
    assertThat(findings(sized(100, 4, 39), Limit.MIN_SAMPLE_ROWS_PER_COLUMN).remedies())
        .containsExactly(Remedy.rows(100));
    assertThat(findings(again(51), Limit.SAMPLE_BUDGET).remedies())
        .containsExactly(Remedy.rows(50));
  }

  @ParameterizedTest
  @CsvSource({"280, true", "281, false", "300, false"})
  void whatIsLeftOfTheBudgetIsOfferedOnlyIfItIsASampleWorthHaving(int released, boolean offered) {
    Proposal proposal = proposal(normals(100, 2), 100, earlier("a", sized(100, 2, released)));

    assertThat(findings(proposal, Limit.SAMPLE_BUDGET, Limit.MIN_SAMPLE_ROWS_PER_COLUMN).remedies())
        .isEqualTo(offered ? List.of(Remedy.rows(20)) : List.of());
  }

  @Test
  void theStewardIsToldHowManyColumnsThereIsRoomFor() {
    Findings findings = findings(sized(79, 5, 1), Limit.MIN_ROWS_PER_COLUMN);

    assertThat(findings.violations().get(0).problem()).contains("allow 3 columns", "--columns");
    assertThat(findings.remedies())
        .extracting(Remedy::yaml)
        .containsExactly("{column: x3, release: false}", "{column: x4, release: false}");
  }
}
