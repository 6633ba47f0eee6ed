package org.gramshare.shared.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Noise;
import org.gramshare.shared.data.Standardisation;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Against the formulas of the method, on coordinates that are already white. */
class NoiseVarianceTest {
  private static final long N = 1_000;

  /**
   * Two covariates of this correlation, and an outcome of 0.3 + 0.5 x₁ − 0.2 x₂. σ_G² is {@code
   * gram}, and σ_t² is 9.
   */
  private static Moments noisy(double correlation, double gram) {
    double[][] products = {{1, correlation, 0.5}, {correlation, 1, -0.2}, {0.5, -0.2, 1}};
    Arrays.stream(products).forEach(row -> Kernels.scale(row, (double) N));
    return Moments.of(N, new double[] {0, 0, 0.3}, products)
        .with(
            new Noise(
                new Guarantee(1, 1e-6, 0.02),
                new Standardisation(new double[3], new double[][] {{1}, {0, 1}, {0, 0, 1}}),
                3,
                new double[][] {{gram}, {gram / 2, gram}, {gram / 2, gram / 2, gram}, {9, 9, 9, 1}},
                Map.of()));
  }

  @Test
  void isTheClosedForm() {
    Moments moments = noisy(0, 400);
    double[] theta = {0.3, 0.5, -0.2};
    RealMatrix found =
        new NoiseVariance(
                moments, new Basis(moments, new int[] {0, 1}), Combination.slot(2), theta, 2)
            .perRow();
    for (int j = 0; j < 3; j++) {
      for (int k = 0; k < 3; k++) {
        double expected = (j == k ? 9 + 2 + 400 * 0.38 / 2 : 0) + 400 * theta[j] * theta[k] / 2;
        assertThat(found.getEntry(j, k)).isCloseTo(expected / N, within(1e-12));
      }
    }
  }

  @Test
  void swampsWhereTheNoisePassesHalfTheSmallestEigenvalue() {
    List<Combination> both = List.of(Combination.slot(0), Combination.slot(1));
    assertThat(Swamping.of(noisy(0.9, 400), both).ratio())
        .isCloseTo(20 * Math.sqrt(3) / N / 0.1, within(1e-9));
    assertThat(Swamping.of(noisy(0.9, 400), both).isSwamped()).isFalse();
    assertThat(Swamping.of(noisy(0.95, 400), both).swamped()).containsExactly(0, 1);
    assertThat(Swamping.clearSlots(noisy(0.95, 400), new int[] {0, 1})).hasSize(1);
  }
}
