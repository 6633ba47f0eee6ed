package org.gramshare.analyst.fit;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.RealMatrix;

/**
 * Sums over the parts of the real rows, such as sites, from each part's own coordinates into the
 * model's. It knows nothing of the kind of model. Each function is given a part's index.
 */
record Pooling(List<Share> shares) {
  /**
   * One part.
   *
   * @param weight nₖ/N
   * @param map Qₖ, from the model's coordinates to the part's
   */
  record Share(double weight, RealMatrix map) {}

  /** Qₖb. */
  double[] toPart(int part, double[] coefficients) {
    return shares.get(part).map().operate(coefficients);
  }

  /** Σ (nₖ/N) Qₖ'vₖ. */
  double[] mean(IntFunction<double[]> ofPart) {
    double[] sum = new double[shares.get(0).map().getColumnDimension()];
    for (int k = 0; k < shares.size(); k++) {
      Share share = shares.get(k);
      Kernels.addScaled(sum, share.weight(), share.map().preMultiply(ofPart.apply(k)));
    }
    return sum;
  }

  /** The left side of the pooled equation. */
  LeftSide leftSide(IntFunction<LeftSide> ofPart) {
    return IntStream.range(0, shares.size())
        .mapToObj(k -> ofPart.apply(k).through(shares.get(k).map()).times(shares.get(k).weight()))
        .reduce(LeftSide::plus)
        .orElseThrow();
  }

  /** Σ (nₖ/N) Qₖ'MₖQₖ, for parts that are independent. */
  VarianceTerm variance(IntFunction<VarianceTerm> ofPart) {
    return () ->
        IntStream.range(0, shares.size())
            .mapToObj(
                k ->
                    Matrices.through(shares.get(k).map(), ofPart.apply(k).perRow())
                        .scalarMultiply(shares.get(k).weight()))
            .reduce(RealMatrix::add)
            .orElseThrow();
  }
}
