package org.gramshare.analyst.fit;

import java.util.stream.IntStream;
import org.gramshare.analyst.bootstrap.GramDraw;

/**
 * Step ii of Algorithm 1 as the paper prints it. It is in this package to reach a hook that users
 * cannot.
 */
public final class Misprint {
  private Misprint() {}

  /** The model, with the mean drawn from N(x̄, Cov) in place of N(x̄, Cov/n). */
  public static Glm in(Glm model) {
    return model.gramDraw(
        (size, n, random) -> {
          double[][] root = GramDraw.WISHART.root(size, n, random);
          IntStream.range(1, size).forEach(k -> root[0][k] *= Math.sqrt(n));
          return root;
        });
  }
}
