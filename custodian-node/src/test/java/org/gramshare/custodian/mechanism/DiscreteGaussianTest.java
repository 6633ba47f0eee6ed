package org.gramshare.custodian.mechanism;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.model.Link;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Pearson's test against the exact probabilities. A right sampler would fail each with a chance of
 * one in a million.
 */
class DiscreteGaussianTest {
  private static final int DRAWS = 100_000;
  private static final double FALSE_FAILURE = 1e-6;

  static SecureRandom seeded(long seed) throws NoSuchAlgorithmException {
    SecureRandom random = SecureRandom.getInstance("SHA1PRNG");
    random.setSeed(seed);
    return random;
  }

  /** The chance of so large a χ², over each integer within 3σ, and the two tails beyond. */
  private static double chance(long variance, LongSupplier sampler) {
    int reach = (int) (3 * Math.sqrt((double) variance));
    double[] exact = new double[2 * reach + 1];
    for (int x = -20 * reach; x <= 20 * reach; x++) {
      exact[Math.max(-reach, Math.min(reach, x)) + reach] +=
          Math.exp(-(double) x * x / (2.0 * (double) variance));
    }
    long[] seen = new long[exact.length];
    for (int i = 0; i < DRAWS; i++) {
      seen[(int) Math.max(-reach, Math.min(reach, sampler.getAsLong())) + reach]++;
    }
    return chance(exact, seen);
  }

  private static double chance(double[] weights, long[] seen) {
    double each = (double) Arrays.stream(seen).sum() / Arrays.stream(weights).sum();
    double statistic =
        IntStream.range(0, seen.length)
            .mapToDouble(
                i -> Math.pow((double) seen[i] - each * weights[i], 2) / (each * weights[i]))
            .sum();
    return 1 - new ChiSquaredDistribution(seen.length - 1).cumulativeProbability(statistic);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 9, 150})
  void drawsTheExactDistribution(long variance) throws NoSuchAlgorithmException {
    DiscreteGaussian noise = new DiscreteGaussian(BigInteger.valueOf(variance), seeded(variance));
    assertThat(chance(variance, () -> noise.draw().longValueExact())).isGreaterThan(FALSE_FAILURE);
  }

  @Test
  void theSameTestRejectsARoundedNormalAndAVarianceThatIsATenthShort()
      throws NoSuchAlgorithmException {
    Random random = new Random(1);
    assertThat(chance(1, () -> Math.round(random.nextGaussian()))).isLessThan(FALSE_FAILURE);
    DiscreteGaussian narrow = new DiscreteGaussian(BigInteger.valueOf(135), seeded(1));
    assertThat(chance(150, () -> narrow.draw().longValueExact())).isLessThan(FALSE_FAILURE);
  }

  /**
   * A double has 53 bits, so a sampler that went through one would leave the last bits of these
   * empty.
   */
  @Test
  void isNormalAndFillsItsLastBitsFarBeyondADoublesPrecision() throws NoSuchAlgorithmException {
    DiscreteGaussian noise = new DiscreteGaussian(BigInteger.ONE.shiftLeft(140), seeded(1));
    long[] tenths = new long[10];
    long[] lastBits = new long[16];
    for (int i = 0; i < DRAWS / 5; i++) {
      BigInteger draw = noise.draw();
      tenths[(int) (10 * Link.PROBIT.mean(Math.scalb(draw.doubleValue(), -70)))]++;
      lastBits[draw.intValue() & 15]++;
    }
    for (long[] seen : List.of(tenths, lastBits)) {
      assertThat(chance(DoubleStream.generate(() -> 1).limit(seen.length).toArray(), seen))
          .isGreaterThan(FALSE_FAILURE);
    }
  }
}
