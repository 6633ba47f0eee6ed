package org.gramshare.custodian.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.gramshare.custodian.Cuts;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Merged parts equal the whole, wherever the rows are cut. */
class AggregatesTest {
  private static final int N = 9_000;

  /** Row i holds i, i mod 7, and a half in the last row alone. */
  private static final double[][] COLUMNS = {
    column(i -> i), column(i -> i % 7), column(i -> i == N - 1 ? 0.5 : 3)
  };

  private static final Rows ROWS =
      Rows.of(
          new Schema(
              IntStream.range(0, 3).mapToObj(j -> Column.describing("x" + j, COLUMNS[j])).toList()),
          COLUMNS);

  private static double[] column(IntToDoubleFunction cell) {
    return IntStream.range(0, N).mapToDouble(cell).toArray();
  }

  private static RawBlock block(Map<String, double[]> columns, int from, int to) {

    return new RawBlock(to - from, column -> Arrays.copyOfRange(columns.get(column), from, to));
  }

  /** A row's number in the source is its place plus two, as under a header. */
  private static Tallies.Result tally(double[] cells, long seed) {
    return Cuts.run(
        new Tallies(),
        cells.length,
        (from, to) ->
            new Tallies.Cells(
                Arrays.copyOfRange(cells, from, to),
                LongStream.range(from + 2L, to + 2L).toArray(),
                to - from),
        seed);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void moments(long seed) {
    Moments merged = Cuts.table(ROWS, seed).aggregate(new GramMatrix());

    assertThat(merged.n()).isEqualTo(N);
    assertThat(merged.mean(0)).isCloseTo(4_499.5, within(1e-9));
    // The variance of 0 to n − 1 is (n² − 1) / 12.
    assertThat(merged.covariance(0, 0)).isCloseTo((81e6 - 1) / 12, withinPercentage(1e-10));
    assertThat(merged.crossProduct(0, 2)).isCloseTo(-2.5 * 4_499.5, withinPercentage(1e-8));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void summaries(long seed) {
    List<NumberSummary> merged = Cuts.table(ROWS, seed).aggregate(new Summaries(1));

    assertThat(merged).extracting(NumberSummary::whole).containsExactly(true, false);
    assertThat(merged).extracting(NumberSummary::least).containsExactly(0.0, 0.5);
    assertThat(merged).extracting(NumberSummary::nextLeast).containsExactly(1.0, 3.0);
    assertThat(merged).extracting(NumberSummary::nextMost).containsExactly(5.0, 0.5);
    assertThat(merged).extracting(NumberSummary::most).containsExactly(6.0, 3.0);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void spacedRows(long seed) {
    Table table = Cuts.table(ROWS, seed);

    assertThat(SpacedRows.from(table, 7).column(0))
        .containsExactly(0, 1_285, 2_571, 3_857, 5_142, 6_428, 7_714);
    assertThat(SpacedRows.from(ROWS, 3).column(0)).containsExactly(0, 3_000, 6_000);
    assertThat(SpacedRows.from(table, N + 1).column(0)).isEqualTo(COLUMNS[0]);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void tallies(long seed) {
    RawColumn reader = new RawColumn("x", new DatasetSpec());
    double[] cells =
        column(
            i ->
                i % 1_000 == 500
                    ? reader.cell(i < 6_000 ? "<5" : "lost")
                    : i < 90 ? Double.NaN : i % 3);
    Tallies.Result merged = tally(cells, seed);

    assertThat(merged.tally().distinct()).isEqualTo(5);
    assertThat(merged.tally().count(reader.cell("<5"))).isEqualTo(6);
    assertThat(merged.tally().count(1)).isEqualTo(2_970 - 3);
    assertThat(merged.textCells()).isEqualTo(9);
    assertThat(merged.numbers().count()).isEqualTo(N - 90 - 9);
    assertThat(merged.rowsOfTexts().values()).containsExactly(502L, 6_502L);
    assertThat(merged.head()).isEqualTo(Arrays.copyOf(cells, Blocks.ROWS));
  }

  /** Row 1,000 is the 1,001st distinct cell, after which nothing is counted. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, true",
    "1000, 999, true",
    "1000, 0, true",
    "1001, 1000, false",
    "1001, 0, false"
  })
  void aTallyThatOverflowsKnowsOfTheSameRepeats(int row, int earlier, boolean repeats) {
    double[] cells = Arrays.copyOf(column(i -> i == row ? earlier : i), 1_100);
    Tally whole = new Tally();
    Arrays.stream(cells).forEach(whole::add);

    for (long seed = 0; seed < 40; seed++) {
      Tally merged = tally(cells, seed).tally();

      assertThat(merged.overflowed()).isTrue();
      assertThat(merged.repeats()).isEqualTo(repeats);
      assertThat(merged.cells()).isEqualTo(whole.cells());
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void aRawColumn(long seed) {
    List<double[]> parts =
        Cuts.run(
            new ColumnCells("id"),
            N,
            (from, to) -> block(Map.of("id", COLUMNS[0]), from, to),
            seed);

    assertThat(parts.stream().flatMapToDouble(Arrays::stream).toArray()).isEqualTo(COLUMNS[0]);
  }

  /** The first 100 rows are unused, every tenth lacks its dose, and only those have ward 9. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void theCensus(long seed) {
    Map<String, double[]> raw =
        Map.of(
            "dose", column(i -> i % 10 == 0 ? Double.NaN : i),
            "ward", column(i -> i % 10 == 0 ? 9 : i == N - 1 ? 5 : 1));
    RawColumn ward = new RawColumn("ward", new DatasetSpec());
    ward.observe(new Tallies.Cells(raw.get("ward"), new long[N], N), 0, String::valueOf);
    BitSet unused = new BitSet();
    unused.set(0, 100);
    Census pass =
        new Census(
            new CodedRows(
                List.of(
                    NumberCoding.of(new RawColumn("dose", new DatasetSpec())),
                    new FactorCoding(ward)),
                unused));
    Census.Result merged = Cuts.run(pass, N, (from, to) -> block(raw, from, to), seed);

    assertThat(merged.kept()).isEqualTo(8_010);
    for (long first : merged.numbering().inSource()) {
      assertThat(merged.numbering().keptBefore(first))
          .isEqualTo(LongStream.range(100, first).filter(i -> i % 10 != 0).count());
    }
    assertThat(List.of(merged.missing(0), merged.missing(1))).containsExactly(890L, 0L);
    assertThat(merged.values(0).least()).isEqualTo(101);
    assertThat(merged.values(0).mean()).isEqualTo(4_550);
    assertThat(merged.levels(1)).containsExactly(0, 1);
  }

  @Test
  void aDatasetNumbersOnlyTheRowsThatItKeeps() {
    IntPredicate kept = i -> i % 100 != 0 && i / Blocks.ROWS != 1;
    List<String> lines = new ArrayList<>(List.of("dose,weight"));
    IntStream.range(0, N).forEach(i -> lines.add((i + 0.5) + "," + (kept.test(i) ? i % 50 : "")));
    double[] doses = IntStream.range(0, N).filter(kept).mapToDouble(i -> i + 0.5).toArray();

    assertThat(SpacedRows.from(Tables.read(lines, ""), 10).column(0))
        .isEqualTo(IntStream.range(0, 10).mapToDouble(i -> doses[i * doses.length / 10]).toArray());
  }
}
