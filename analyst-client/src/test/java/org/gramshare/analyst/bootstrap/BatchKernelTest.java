package org.gramshare.analyst.bootstrap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BatchKernelTest {
  private static double[] normal(Random random, int length) {
    return DoubleStream.generate(random::nextGaussian).limit(length).toArray();
  }

  @Property(seed = "3", tries = 20)
  void theTwoBatchKernelsGiveTheSameBits(
      @ForAll @IntRange(min = 1, max = 5) int size, @ForAll long seed) {
    assertThat(BatchKernel.best()).isNotInstanceOf(ScalarKernel.class);
    Random random = new Random(seed);
    int rows = 4 * size;
    int width = BatchKernel.WIDTH_STEP * size;
    float[] a = narrow(normal(random, rows * 8));
    float[] b = narrow(normal(random, 8 * width));
    float[] scalar = new float[rows * width];
    float[] vector = new float[rows * width];

    BatchKernel.scalar().multiplyAdd(a, b, scalar, rows, 8, width);
    BatchKernel.best().multiplyAdd(a, b, vector, rows, 8, width);

    assertThat((double) scalar[width + 5])
        .isCloseTo(
            IntStream.range(0, 8).mapToDouble(k -> (double) a[8 + k] * b[k * width + 5]).sum(),
            within(1e-5));
    assertThat(vector).containsExactly(scalar);
  }

  private static float[] narrow(double[] values) {
    float[] narrow = new float[values.length];
    IntStream.range(0, values.length).forEach(i -> narrow[i] = (float) values[i]);
    return narrow;
  }

  @Test
  void theBatchExponentialMatchesStrictMath() {
    float[] x = narrow(new Random(4).doubles(2400, -60, 60).toArray());
    float[] exp = x.clone();

    BatchMeans.exp(exp, narrow(DoubleStream.generate(() -> 1).limit(x.length).toArray()));

    for (int i = 0; i < x.length; i++) {
      assertThat(exp[i] / StrictMath.exp(x[i])).isCloseTo(1, within(4e-5));
    }
  }
}
