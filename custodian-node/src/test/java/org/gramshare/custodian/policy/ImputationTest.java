package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Draft;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the differences of imputed Gram matrices could give away. */
class ImputationTest {
  private static final String MARKER =
      "outcomes: [died]\ncolumns: {age: {}, sex: {}, ward: {}, marker: {missing: impute}}";
  private static final String WARD =
      "outcomes: [died]\ncolumns: {age: {}, sex: {}, ward: {missing: impute}, marker: {}}";
  private static final Policy OFF = Leaks.without(Limit.MIN_ROWS_PER_IMPUTATION);

  /** The table with a column's cells blank in some rows. */
  private static List<String> without(List<String> lines, int column, IntPredicate row) {
    return IntStream.range(0, lines.size())
        .mapToObj(
            i -> {
              String[] cells = lines.get(i).split(",", -1);
              cells[column] = i > 0 && row.test(i - 1) ? "" : cells[column];
              return String.join(",", cells);
            })
        .toList();
  }

  private static Moments released(List<String> lines, String yaml, Policy policy) {
    return Tables.release(Tables.draft(lines, yaml, policy, Leaks.CART)).moments().gram();
  }

  /**
   * A slot's row of each difference from the first imputation, over its entry for the intercept.
   */
  private static Stream<IntToDoubleFunction> solved(Moments gram, int slot) {
    return gram.imputations().stream()
        .filter(
            other ->
                Math.abs(
                        Leaks.sum(other, slot, -1) - Leaks.sum(gram.imputations().get(0), slot, -1))
                    > 1e-6)
        .map(
            other ->
                k ->
                    (Leaks.sum(other, slot, k) - Leaks.sum(gram.imputations().get(0), slot, k))
                        / (Leaks.sum(other, slot, -1)
                            - Leaks.sum(gram.imputations().get(0), slot, -1)));
  }

  @Test
  void theOnePersonWhoLacksAValueIsRecoveredUnlessItIsSteady() {
    List<String> lines = without(Leaks.table(), 3, row -> row == 0);
    IntToDoubleFunction record =
        solved(released(lines, MARKER, OFF), Leaks.MARKER).findFirst().orElseThrow();

    assertThat(IntStream.of(0, 1, 2, 3, 5).mapToDouble(record).toArray())
        .containsExactly(new double[] {47.3, 0, 0, 1, 1}, within(1e-6));

    ApprovedRelease release = Tables.release(Tables.draft(lines, MARKER));
    assertThat(release.moments().kind()).isEqualTo(ReleaseKind.EXACT);
    assertThat(release.moments().exactMatrices()).hasSize(1);
    assertThat(release.moments().n()).isEqualTo(Leaks.N);
  }

  @ParameterizedTest
  @CsvSource({"99, 0", "150, 10"})
  void aColumnVariesOnlyInTenPeopleForEachImputation(int lacking, int imputations) {
    Draft draft = Tables.draft(without(Leaks.table(), 3, row -> row < lacking), MARKER);

    assertThat(Tables.release(draft).moments().gram().imputations()).hasSize(imputations);
    assertThat(draft.warnings())
        .extracting(Warning::reason)
        .isEqualTo(imputations == 0 ? List.of(WarningReason.IMPUTED_ONCE) : List.of());
  }

  /** Hundreds lack the ward, but only one or two of them are ever given the rare one. */
  @Test
  void aRareLevelIsSteadyThoughItsColumnVaries() {
    List<String> whole = Tables.patients(6_000, 2);
    IntStream.rangeClosed(301, 330)
        .forEach(i -> whole.set(i, whole.get(i).replaceFirst("east|north|west", "zoo")));
    List<String> lines = without(whole, 2, row -> row < 300);
    Set<Long> ages =
        lines.stream()
            .skip(1)
            .limit(300)
            .map(line -> Math.round(1e6 * Double.parseDouble(line.split(",", -1)[0])))
            .collect(Collectors.toSet());
    int zoo = 4;

    assertThat(
            solved(released(lines, WARD, OFF.with(Limit.MIN_CELL_COUNT, 0)), zoo)
                .map(record -> Math.round(1e6 * record.applyAsDouble(Leaks.AGE))))
        .containsAnyElementsOf(ages);

    Moments guarded = released(lines, WARD, Policy.defaults());
    assertThat(guarded.varies(zoo - 1)).isTrue();
    assertThat(guarded.imputations())
        .extracting(one -> Leaks.sum(one, zoo, Leaks.AGE))
        .allSatisfy(
            sum -> assertThat(sum).isCloseTo(Leaks.sum(guarded, zoo, Leaks.AGE), within(1e-6)));
  }

  @Test
  void theSameTableIsImputedAlikeAndMayNotBeImputedOtherwise() {
    List<String> lines =
        Tables.with(without(Leaks.table(), 3, row -> row % 3 == 0), "pulse", i -> 60 + i * 7 % 41);
    EarlierRelease first = Leaks.published("icu", Tables.release(Tables.draft(lines, MARKER)));

    assertThat(Tables.broken(Tables.draft(lines, MARKER, first))).isEmpty();
    assertThat(
            Tables.draft(lines, MARKER.replace("age: {}", "age: {}, pulse: {}"), first)
                .review()
                .findings()
                .violations())
        .singleElement()
        .satisfies(
            found ->
                assertThat(found.problem())
                    .contains("imputed values change with any other column"));
  }

  @Test
  void aRareValueIsNotPassedToThoseWhoLackOne() {
    List<String> lines = without(Leaks.table(), 3, row -> row % 10 > 1);
    Set<Double> known =
        lines.stream()
            .skip(1)
            .map(line -> line.split(",", -1)[3])
            .filter(cell -> !cell.isEmpty())
            .map(Double::valueOf)
            .collect(Collectors.toSet());
    Rows sample = Tables.release(Tables.draft(lines, MARKER)).sample();

    assertThat(Arrays.stream(sample.column(sample.schema().indexOf("marker"))).boxed())
        .doesNotContainAnyElementsOf(known);
  }

  @Test
  void inspectPointsToItWhereOverATenthWouldBeLost() {
    assertThat(Tables.proposal(without(Leaks.table(), 3, row -> row < 61)))
        .contains("10% of the rows lack some value", "'missing: impute'");
    assertThat(Tables.proposal(without(Leaks.table(), 3, row -> row < 60)))
        .doesNotContain("rows lack some value");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {"outcomes: [marker]; is an outcome", "by: sex; both imputed and in groups"})
  void whatItDoesNotGoWithIsNamed(String line, String message) {
    assertThatThrownBy(
            () ->
                Tables.read(
                    without(Leaks.table(), 3, row -> row < 200),
                    MARKER.replace("outcomes: [died]", line)))
        .hasMessageContaining(message);
  }
}
