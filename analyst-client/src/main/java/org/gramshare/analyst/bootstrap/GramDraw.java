package org.gramshare.analyst.bootstrap;

import org.hipparchus.random.RandomDataGenerator;

/** Steps ii and iii of Algorithm 1: another Gram matrix that the n real rows might have had. */
public interface GramDraw {
  /**
   * In whitened coordinates x̄ᵇ ~ N(0, I/n) and the centred part is Wishart(n, I)/n, whose root
   * Bartlett's decomposition gives directly. The paper prints the mean's covariance without the /n.
   */
  GramDraw WISHART =
      (size, n, random) -> {
        double[][] root = new double[size][size];
        root[0][0] = 1;
        for (int j = 0; j < size; j++) {
          if (j > 0) {
            root[j][j] = Math.sqrt(random.nextGamma((n - j + 1) / 2, 2) / n);
          }
          for (int k = j + 1; k < size; k++) {
            root[j][k] = random.nextGaussian() / Math.sqrt(n);
          }
        }
        return root;
      };

  /** Upper triangular Rᵇ, by row, with Rᵇ'Rᵇ = Gᵇ. */
  double[][] root(int size, double n, RandomDataGenerator random);
}
