package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.custodian.policy.Proposals.factor;
import static org.gramshare.custodian.policy.Proposals.rowsOf;
import static org.gramshare.custodian.policy.Proposals.values;

import org.gramshare.custodian.Cuts;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.solver.Basis;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Merged parts equal the whole, wherever the rows are cut. */
class AggregatesTest {
  /** With one column for each group, a row's leverage is one over the size of its group. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void leverages(long seed) {
    Rows rows = rowsOf(values(400, i -> i == 390 ? 1 : 0), values(400, i -> i % 200 == 7 ? 1 : 0));
    Table table = Cuts.table(rows, seed);
    Basis basis = Basis.ofAll(table.moments());

    assertThat(table.aggregate(new Leverages(basis, 400, 0.33)))
        .extracting(row -> Math.round(1e6 * row.leverage()))
        .containsExactly(1_000_000L, 500_000L, 500_000L);
    assertThat(table.aggregate(new Leverages(basis, 400, 2)))
        .extracting(row -> row.values().value(0, 0))
        .containsExactly(1.0);
    assertThat(table.aggregate(new Leverages(basis, 400, 0))).hasSize(100);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void firstValues(long seed) {
    Table table =
        Cuts.table(
            rowsOf(
                values(400, i -> i == 399 ? 4 : i % 2 == 0 ? 0.0 : -0.0),
                values(400, i -> 9 - i / 50)),
            seed);

    assertThat(table.aggregate(new FirstValues(0))).containsExactly(0, 4);
    assertThat(table.aggregate(new FirstValues(1))).containsExactly(9, 8, 7);
  }

  /** The values 0 to 2,999 have variance 750,000 to seven digits. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void neighbours(long seed) {
    Rows rows = rowsOf(values(3_000, i -> i * 7 % 3_000));
    Table table = Cuts.table(rows, seed);
    Rows probes = rowsOf(values(130, i -> 20 * i + 10.25));
    Neighbours pass = Neighbours.to(probes, table.moments(), 3);
    float[][] nearest = table.aggregate(pass);

    assertThat(nearest).hasNumberOfRows(130).isDeepEqualTo(pass.of(rows, 0));
    for (float[] squares : nearest) {
      assertThat(values(3, rank -> Math.sqrt(750_000.0 * squares[rank])))
          .containsExactly(new double[] {0.25, 0.75, 1.25}, within(1e-3));
    }
  }

  /** The number has mean 1,000,000,002 and standard deviation 2, and a constant has no scale. */
  @Test
  void anotherLevelIsAsFarAsTwoPeopleUsuallyAreInOneNumber() {
    Rows rows =
        factor(rowsOf(values(4, i -> 1e9 + i / 2 * 4), values(4, i -> 5)), "ward", i -> i % 2 * 3);

    assertThat(Neighbours.to(rows.slice(1, 2), Moments.of(rows), 4).of(rows, 0)[0])
        .containsExactly(0, 2, 4, 6);
  }
}
