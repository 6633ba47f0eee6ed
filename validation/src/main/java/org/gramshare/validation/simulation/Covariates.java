package org.gramshare.validation.simulation;

import java.util.Arrays;
import org.gramshare.shared.model.Link;
import org.hipparchus.random.RandomDataGenerator;

/** The paper's two settings: 19 covariates, and the true coefficients with the intercept first. */
public enum Covariates {
  /** Uniform, from normals with correlation 0.5. */
  A {
    @Override
    double[] coefficients() {
      return Arrays.copyOf(new double[] {0.5, 0.9, -0.7, -0.5, 1, -0.7, -0.2}, COUNT + 1);
    }

    @Override
    void draw(double[] x, RandomDataGenerator random) {
      double common = random.nextGaussian();
      for (int j = 1; j <= COUNT; j++) {
        x[j] = Link.PROBIT.mean((common + random.nextGaussian()) / Math.sqrt(2));
      }
    }
  },

  /** Exponential, normal, and noisy sums of those. */
  B {
    @Override
    double[] coefficients() {
      return Arrays.copyOf(
          new double[] {0.15, 0.1, 0.15, 0.2, -0.1, 0.1, 0.2, -0.1, -0.1, 0.1, -0.1}, COUNT + 1);
    }

    @Override
    void draw(double[] x, RandomDataGenerator random) {
      for (int j = 1; j <= COUNT; j++) {
        x[j] = j <= 3 || j >= 16 ? random.nextExponential(1) : random.nextGaussian();
      }
      x[7] += x[1] / 3 + 2 * x[2] / 3;
      x[8] += x[1] / 2 + x[6] / 2;
      x[9] += x[2];
      x[10] += x[5] / 5 + 3 * x[6] / 4;
    }
  };

  static final int COUNT = 19;

  abstract double[] coefficients();

  /** Fills x from index 1. */
  abstract void draw(double[] x, RandomDataGenerator random);
}
