package org.gramshare.plugins.adsgan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.plugins.adsgan.Tables.AGE;
import static org.gramshare.plugins.adsgan.Tables.DIED;
import static org.gramshare.plugins.adsgan.Tables.RISK;
import static org.gramshare.plugins.adsgan.Tables.STAY;
import static org.gramshare.plugins.adsgan.Tables.VISITS;
import static org.gramshare.plugins.adsgan.Tables.WARD;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.junit.jupiter.api.Test;

/** One sample, drawn with the product's own settings. */
class SampleTest {
  private static final Rows REAL = Tables.patients(1_000, 1);
  private static final Rows SAMPLE = new AdsGan().generate(REAL, 10_000, new SplittableRandom(1));

  @Test
  void itHasTheSizeAndSchemaAskedFor() {
    assertThat(SAMPLE.count()).isEqualTo(10_000);
    assertThat(SAMPLE.schema()).isEqualTo(REAL.schema());
  }

  /** Untrained, each of these is near zero. */
  @Test
  void itKeepsHowNumbersAndLevelsGoTogether() {
    assertKept(rows -> rows.column(AGE), rows -> map(rows.column(STAY), Math::log));
    assertKept(rows -> rows.column(AGE), rows -> is(rows, WARD, 1));
    assertKept(rows -> is(rows, WARD, 1), rows -> rows.column(DIED));
  }

  @Test
  void itKeepsADependenceThatNoCorrelationShows() {
    assertKept(rows -> map(rows.column(AGE), age -> Math.abs(age - 60)), rows -> rows.column(RISK));
  }

  /** The tolerances are five standard errors of a share among 10,000. */
  @Test
  void levelsAndHeapsAreAsCommonAsTheyReallyAre() {
    assertThat(share(SAMPLE, WARD, 2)).isCloseTo(0.01, within(0.005));
    assertThat(share(SAMPLE, WARD, 3)).isZero();
    assertThat(share(SAMPLE, DIED, 1)).isCloseTo(share(REAL, DIED, 1), within(0.023));
    assertThat(share(SAMPLE, VISITS, 0)).isCloseTo(share(REAL, VISITS, 0), within(0.023));
    assertThat(Arrays.stream(SAMPLE.column(VISITS)).distinct())
        .containsOnly(0.0, 1.0, 2.0, 3.0, 4.0);
  }

  @Test
  void noNumberIsAnyonesOwnOrAsExtreme() {
    DoubleSummaryStatistics real = Arrays.stream(REAL.column(STAY)).summaryStatistics();

    assertThat(SAMPLE.column(STAY)).doesNotContain(REAL.column(STAY));
    assertThat(Arrays.stream(SAMPLE.column(STAY)))
        .allMatch(stay -> real.getMin() < stay && stay < real.getMax());
  }

  private static void assertKept(Function<Rows, double[]> a, Function<Rows, double[]> b) {
    double real = correlation(a.apply(REAL), b.apply(REAL));
    assertThat(real).isGreaterThan(0.35);
    assertThat(correlation(a.apply(SAMPLE), b.apply(SAMPLE))).isCloseTo(real, within(0.12));
  }

  private static double correlation(double[] a, double[] b) {
    Moments moments = Moments.of(Tables.of(a, b));
    return moments.covariance(0, 1)
        / Math.sqrt(moments.covariance(0, 0) * moments.covariance(1, 1));
  }

  private static double share(Rows rows, int column, int value) {
    return Arrays.stream(is(rows, column, value)).average().orElseThrow();
  }

  private static double[] is(Rows rows, int column, int value) {
    return map(rows.column(column), own -> own == value ? 1 : 0);
  }

  private static double[] map(double[] values, DoubleUnaryOperator change) {
    return Arrays.stream(values).map(change).toArray();
  }
}
