package org.gramshare.analyst.fit;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Newton;
import org.hipparchus.linear.MatrixUtils;

/**
 * The steps by which version 0.1 looked for a root. It judged them by the size of the residual, and
 * so could stall where a root exists. Its studies left such a site out of their meta-analyses, and
 * can only be verified by stalling at the same sites. No estimate comes from here.
 */
final class SearchOfVersion01 {
  private static final int MOST_STEPS = 100;
  private static final int MOST_HALVINGS = 40;
  private static final double LAST_STEP = 1e-8;
  private static final double SMALL_STEP = 1e-5;

  private SearchOfVersion01() {}

  static boolean stalls(
      double[] target, Function<double[], Newton.Point> equation, double[] start) {
    ToDoubleFunction<double[]> residual =
        b -> norm(Equation.difference(target, equation.apply(b).moment()));
    double[] b = start;
    for (int i = 0; i < MOST_STEPS; i++) {
      Newton.Point point = equation.apply(b);
      double[][] information = point.information().get();
      double sign = Math.signum(information[0][0]);
      double[] excess = Equation.difference(target, point.moment());
      double before = norm(excess);
      Cholesky factor =
          Cholesky.of(MatrixUtils.createRealMatrix(information).scalarMultiply(sign).getData());
      if (!Double.isFinite(before) || isSingular(factor, information)) {
        return true;
      }
      double[] step = factor.solve(excess);
      double relative = norm(step) / (sign < 0 ? norm(b) : Math.max(1, norm(b)));
      if (relative <= LAST_STEP) {
        return false;
      }
      double[] from = b;
      Optional<double[]> next =
          IntStream.rangeClosed(0, MOST_HALVINGS)
              .mapToObj(halvings -> moved(from, Math.scalb(sign, -halvings), step))
              .filter(
                  to ->
                      residual.applyAsDouble(to)
                          < (relative < SMALL_STEP ? Double.POSITIVE_INFINITY : before))
              .findFirst();
      if (next.isEmpty()) {
        return true;
      }
      b = next.get();
    }
    return true;
  }

  private static boolean isSingular(Cholesky factor, double[][] information) {
    double largest =
        IntStream.range(0, information.length)
            .mapToDouble(j -> Math.abs(information[j][j]))
            .max()
            .orElseThrow();
    return factor.rank() < information.length
        || IntStream.range(0, information.length)
            .anyMatch(j -> Math.pow(factor.column(j)[j], 2) < 1e-12 * largest);
  }

  private static double[] moved(double[] b, double length, double[] step) {
    double[] moved = b.clone();
    Kernels.addScaled(moved, length, step);
    return moved;
  }

  private static double norm(double[] x) {
    return Math.sqrt(Kernels.dot(x, x));
  }
}
