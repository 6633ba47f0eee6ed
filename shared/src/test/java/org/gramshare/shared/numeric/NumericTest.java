package org.gramshare.shared.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.linear.CholeskyDecomposer;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class NumericTest {
  private static double[] normal(Random random, int length) {
    return DoubleStream.generate(random::nextGaussian).limit(length).toArray();
  }

  private static double[][] columns(Random random, int p, int rows) {
    return Stream.generate(() -> normal(random, rows)).limit(p).toArray(double[][]::new);
  }

  @Property(seed = "1", tries = 30)
  void gramAndSolveAgreeWithHipparchus(
      @ForAll @IntRange(min = 1, max = 11) int p,
      @ForAll @IntRange(min = 30, max = 1300) int rows,
      @ForAll long seed) {
    Random random = new Random(seed);
    double[][] x = columns(random, p, rows);
    double[] b = normal(random, p);
    RealMatrix expected =
        MatrixUtils.createRealMatrix(x).multiplyTransposed(MatrixUtils.createRealMatrix(x));

    double[][] gram = Kernels.gram(x);

    assertThat(MatrixUtils.createRealMatrix(gram).subtract(expected).getNorm1()).isLessThan(1e-9);
    assertThat(Cholesky.of(gram).solve(b))
        .containsExactly(
            new CholeskyDecomposer(1e-9, 0)
                .decompose(expected)
                .solve(MatrixUtils.createRealVector(b))
                .toArray(),
            within(1e-12));
  }

  @Test
  void choleskySkipsDependentColumnsInOrder() {
    double[][] x = columns(new Random(2), 5, 50);
    x[1] = new double[50];
    x[3] = Kernels.combine(x, new double[] {2, 0, -1e6});

    Cholesky factor = Cholesky.of(Kernels.gram(x));

    assertThat(factor.kept()).containsExactly(0, 2, 4);
    assertThat(factor.firstDependent()).hasValue(1);
    assertThat(Kernels.gram(factor.whitenInPlace(x))[2])
        .containsExactly(new double[] {0, 0, 1}, within(1e-12));
  }
}
