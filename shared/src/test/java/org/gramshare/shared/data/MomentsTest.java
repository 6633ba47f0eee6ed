package org.gramshare.shared.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MomentsTest {
  private static Rows rows(double[]... columns) {
    return Rows.of(
        new Schema(
            IntStream.range(0, columns.length)
                .mapToObj(j -> Column.describing("x" + j, columns[j]))
                .toList()),
        columns);
  }

  /** NIST StRD NumAcc4: mean 10000000.2 and standard deviation 0.1. Doubles hold 8 digits of it. */
  @Test
  void aColumnFarFromZeroKeepsItsPrecision() {
    double[] values = new double[1001];
    Arrays.setAll(values, i -> i == 0 ? 10000000.2 : i % 2 == 1 ? 10000000.1 : 10000000.3);

    Moments moments = Moments.of(rows(values));

    assertThat(moments.mean(0)).isCloseTo(10000000.2, within(1e-8));
    assertThat(Math.sqrt(moments.crossProduct(0, 0) / 1000)).isCloseTo(0.1, within(1e-9));
  }

  @Property(seed = "1", tries = 20)
  void mergedPartsEqualTheWhole(@ForAll @IntRange(min = 1, max = 4999) int cut, @ForAll long seed) {
    Random random = new Random(seed);
    Rows all = rows(random.doubles(5000, 2000, 2030).toArray(), random.doubles(5000).toArray());

    Moments merged = Moments.of(all.slice(0, cut)).merge(Moments.of(all.slice(cut, 5000)));

    assertThat(merged.covariance(0, 1)).isCloseTo(Moments.of(all).covariance(0, 1), within(1e-12));
    assertThat(merged.mean(0))
        .isCloseTo(Arrays.stream(all.column(0)).average().orElseThrow(), within(1e-10));
  }

  /**
   * Beyond its last knot a restricted cubic spline is a straight line, and before its first, zero.
   */
  @Test
  void aSplineIsLinearInItsTails() {
    double[] x = {0, 1, 10, 20, 30};
    Column spline =
        new Column(
            "x'",
            Column.Type.NUMBER,
            List.of(),
            Column.Sign.ANY,
            "",
            "",
            new Derivation.Spline("x", List.of(1.0, 2.0, 5.0), 0));

    double[] values =
        Rows.deriving(
                new Schema(List.of(Column.describing("x", x), spline)), new double[][] {x, {}})
            .column(1);

    // At 10: (9³ − 8³·4/3 + 5³/3) / 4² = 5.5, and the slope is 3·1·4 / 4² = 0.75.
    assertThat(values).containsExactly(new double[] {0, 0, 5.5, 13, 20.5}, within(1e-10));
  }
}
