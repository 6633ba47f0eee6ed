package org.gramshare.custodian.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Basis;
import org.junit.jupiter.api.Test;

/** The sample is plausible, has the real rank, and gives away no rare value. */
class GeneratorTest {
  private static Rows sample(List<String> lines, String spec) {
    return Tables.draft(lines, spec).review().sample().orElseThrow();
  }

  private static Set<Double> values(Rows rows, String column) {
    return Arrays.stream(rows.column(rows.schema().indexOf(column)))
        .boxed()
        .collect(Collectors.toSet());
  }

  @Test
  void noRareValueAndNoExtremeIsPassedOn() {
    Random random = new Random(1);
    List<String> lines = Tables.with(Tables.patients(2_000, 1), "lab", i -> random.nextGaussian());
    Set<Double> real = values(Tables.rows(Tables.read(lines, "")), "lab");

    assertThat(values(sample(lines, ""), "lab"))
        .doesNotContainAnyElementsOf(real)
        .allMatch(value -> value > Collections.min(real) && value < Collections.max(real));
  }

  @Test
  void zeroInflatedCountsStayWholeAndKeepTheirZeros() {
    Random random = new Random(1);
    List<String> lines =
        Tables.with(
            Tables.patients(3_000, 1),
            "visits",
            i -> random.nextDouble() < 0.7 ? 0 : 1 + (int) (6 * random.nextExponential()));
    double[] visits = sample(lines, "outcomes: {visits: poisson}").column(5);

    assertThat(Arrays.stream(visits)).allMatch(count -> count >= 0 && count == Math.rint(count));
    assertThat(Arrays.stream(visits).filter(count -> count == 0).count() / 3_000.0)
        .isCloseTo(0.7, within(0.04));
  }

  @Test
  void fortyLevelsOnBothSidesOfATreeKeepTheirTie() {
    List<String> lines =
        Tables.with(
            Tables.with(Tables.patients(8_000, 1), "clinic", i -> "c" + (10 + i % 40)),
            "team",
            i -> "t" + (10 + (7 * i + i / 40 % 2) % 40));
    Rows sample = sample(lines, "outcomes: [died]");

    assertThat(values(sample, "clinic")).hasSize(40);
    assertThat(
            IntStream.range(0, sample.count())
                .filter(
                    i ->
                        Math.floorMod((int) (sample.value(i, 6) - 7 * sample.value(i, 5)), 40) <= 1)
                .count())
        .isGreaterThan(7_600);
  }

  @Test
  void aWideTableKeepsACurveThatNoCovarianceShows() {
    Random random = new Random(1);
    double[][] columns = new double[60][4_000];
    Arrays.stream(columns).forEach(column -> Arrays.setAll(column, i -> random.nextGaussian()));
    Arrays.setAll(columns[59], i -> Math.abs(columns[3][i]) + Math.abs(columns[40][i]));
    Schema schema =
        new Schema(
            IntStream.range(0, 60).mapToObj(j -> Column.describing("x" + j, columns[j])).toList());

    Rows drawn =
        new Cart(Rows.of(schema, columns), Set.of(), List.of(), Cart.LEAF_ROWS)
            .draw(4_000, new SplittableRandom(1));

    // The column's own variance is 2 (1 - 2 / pi), or 0.73.
    assertThat(
            IntStream.range(0, drawn.count())
                .mapToDouble(
                    i ->
                        drawn.value(i, 59)
                            - Math.abs(drawn.value(i, 3))
                            - Math.abs(drawn.value(i, 40)))
                .map(miss -> miss * miss)
                .average()
                .orElseThrow())
        .isLessThan(0.1);
  }

  @Test
  void constantAndCollinearColumnsAndARareLevelKeepTheRealRank() {
    List<String> lines =
        Tables.with(
            Tables.with(
                Tables.with(
                    Tables.with(Tables.patients(5_000, 1), "year", i -> 2020), "a", i -> i % 11),
                "b",
                i -> 2 * (i % 11)),
            "rare",
            i -> i < 12 ? "yes" : "no");
    Draft draft =
        Tables.draft(
            lines,
            "rows: 150\noutcomes: [died]\ncolumns: {age: {}, marker: {}, a: {}, b: {}, rare: {}, year: {constant: true}}");
    Rows sample = draft.review().sample().orElseThrow();

    assertThat(Basis.ofAll(draft.proposal().table().moments()).lacking(sample)).isEmpty();
    assertThat(values(sample, "year")).containsExactly(2020.0);
  }

  @Test
  void theSpecAppliesToTheSampleToo() {
    Rows sample =
        sample(
            Tables.with(Tables.patients(1_000, 1), "lab", i -> i % 4 == 0 ? "" : i % 97),
            "columns: {age: {top: 80}, lab: {missing: fill, fill: -5}}\nderived: [{power: age, exponent: 2}]");

    for (int i = 0; i < sample.count(); i++) {
      assertThat(sample.value(i, 0)).isLessThanOrEqualTo(80);
      assertThat(sample.value(i, 1) == -5).isEqualTo(sample.value(i, 2) == 1);
      assertThat(sample.value(i, 3)).isCloseTo(Math.pow(sample.value(i, 0), 2), within(1e-9));
    }
  }

  @Test
  void balancingBringsTheDeclaredModelCloseAndOnlyOneDecimalOfThatLeaves() {
    List<String> lines = Tables.patients(4_000, 3);
    Draft balanced = Tables.draft(lines, "rows: 400\noutcomes: [died]");
    double plain =
        balanced.fidelity().get(0).model().compare(sample(lines, "rows: 400")).stream()
            .mapToDouble(DeclaredModel.Comparison::distance)
            .max()
            .orElseThrow();

    assertThat(balanced.fidelity().get(0).largest().orElseThrow())
        .isLessThan(0.05)
        .isLessThan(plain / 2);
    assertThat(balanced.disclosure().outcomes().get(0).fidelity()).hasValue(0);
  }

  /** Cells of one or two are not in the pool, so the real fit is out of its reach. */
  @Test
  void balancingDoesNotWreckASampleForAModelThatItCannotReach() {
    List<String> lines = new ArrayList<>(List.of("histology,stage,relapse"));
    int[] counts = {30, 2, 26, 2, 25, 5, 2, 2, 1, 3, 4, 6};
    for (int cell = 0; cell < counts.length; cell++) {
      lines.addAll(
          Collections.nCopies(counts[cell], cell / 6 + ",s" + cell / 2 % 3 + "," + cell % 2));
    }
    Dataset table = Tables.read(lines, "");
    Rows real = Tables.rows(table);
    List<DeclaredModel> models = DeclaredModel.of(Map.of("relapse", ""), table, real);

    for (int seed = 0; seed < 20; seed++) {
      Moments sample =
          Moments.of(
              new Sampler(
                      table,
                      new Cart(real, Set.of(2), List.of(), 40),
                      3,
                      new SplittableRandom(seed))
                  .balanced(real.count(), models));

      assertThat(sample.mean(1)).isCloseTo(table.moments().mean(1), within(0.2));
      assertThat(sample.mean(2)).isCloseTo(table.moments().mean(2), within(0.2));
    }
  }

  @Test
  void boundedTrainingKeepsARareLevel() {
    Dataset table =
        Tables.read(
            Tables.with(Tables.patients(20_000, 1), "rare", i -> i % 1_500 == 0 ? 1 : 0), "");
    Rows training = Training.of(table, 500, new SplittableRandom(1));

    assertThat(training.count()).isBetween(400, 650);
    assertThat(Arrays.stream(training.column(5)).sum()).isEqualTo(14);
  }

  @Test
  void threadsDoNotChangeTheSample() {
    List<String> lines = Tables.patients(9_000, 1);
    ForkJoinPool one = new ForkJoinPool(1);
    Rows alone = one.submit(() -> sample(lines, "outcomes: [died]")).join();
    one.shutdown();

    assertThat(alone.slots()).isDeepEqualTo(sample(lines, "outcomes: [died]").slots());
  }
}
