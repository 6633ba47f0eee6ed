package org.gramshare.custodian.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gramshare.custodian.Cuts;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Merged parts equal the whole, wherever the rows are cut. */
class AggregatesTest {
  private static Rows rows(double... values) {
    return Rows.of(new Schema(List.of(Column.describing("x", values))), new double[][] {values});
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void copies(long seed) {
    Rows real = rows(IntStream.range(0, 1_000).mapToDouble(i -> i == 999 ? 7.5 : i % 4).toArray());
    Rows synthetic = Rows.of(real.schema(), new double[][] {{3, 7.5, 8, -0.0, 3}});

    assertThat(Copies.sharers(synthetic, Cuts.table(real, seed)))
        .containsExactly(249, 1, 0, 250, 249);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5})
  void theTrainingSample(long seed) {
    Rows real = rows(IntStream.range(0, 10_000).asDoubleStream().toArray());
    double[] whole = Training.of(Table.of(real), 1_000, new SplittableRandom(1)).column(0);

    assertThat(Training.of(Cuts.table(real, seed), 1_000, new SplittableRandom(1)).column(0))
        .isEqualTo(whole);
    assertThat(Training.of(Table.of(real), 1_000, new SplittableRandom(seed + 1)).column(0))
        .isNotEqualTo(whole);
  }

  /** Each bound is five standard errors, which a fair sample passes but for one seed in 600,000. */
  @Test
  void rowsAreTakenEvenlyAndIndependently() {
    Rows real = rows(IntStream.range(0, 40_000).asDoubleStream().toArray());
    double[] taken = Training.of(Table.of(real), 10_000, new SplittableRandom(1)).column(0);
    long neighbours =
        IntStream.range(1, taken.length).filter(i -> taken[i] == taken[i - 1] + 1).count();

    assertThat(taken.length).isCloseTo(10_000, within(5 * 87));
    assertThat(Arrays.stream(taken).average().orElseThrow()).isCloseTo(20_000, within(5 * 100.0));
    assertThat(neighbours).isCloseTo(2_500, within(5 * 57L));
  }
}
