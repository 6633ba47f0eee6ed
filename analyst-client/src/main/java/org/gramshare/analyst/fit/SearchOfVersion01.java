package org.gramshare.analyst.fit;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.Search;
import org.gramshare.shared.solver.Solver;

/**
 * The steps by which version 0.1 looked for a root. It judged them by the size of the residual, and
 * so could stall where a root exists. Its studies left such a site out of their meta-analyses, and
 * can only be verified by stalling at the same sites. No estimate comes from here, and the
 * constants are that version's.
 */
final class SearchOfVersion01 implements Solver {
  private static final int MOST_STEPS = 100;
  private static final int MOST_HALVINGS = 40;
  private static final double LAST_STEP = 1e-8;
  private static final double SMALL_STEP = 1e-5;
  private static final double SINGULAR = 1e-12;

  /** Every stall ends as {@link Search.Ending#DIVERGED}. */
  @Override
  public Search solve(EstimatingEquation equation, double[] start) {
    double[] target = equation.target();
    ToDoubleFunction<double[]> residual =
        at -> Kernels.norm(Kernels.minus(target, equation.at(at).moment()));
    double[] here = start;
    double[] lastStep = new double[start.length];
    for (int i = 0; i < MOST_STEPS; i++) {
      LeftSide side = equation.at(here);
      double[][] information = side.information();
      double[] excess = Kernels.minus(target, side.moment());
      double before = Kernels.norm(excess);
      Cholesky factor = Cholesky.of(information);
      if (!Double.isFinite(before) || isSingular(factor, information)) {
        break;
      }
      double[] from = here;
      double[] step = factor.solve(excess);
      double relative = Kernels.norm(step) / Math.max(equation.unit(), Kernels.norm(from));
      if (relative <= LAST_STEP) {
        return new Search(Search.Ending.ROOT, from, step, false);
      }
      Optional<double[]> next =
          IntStream.rangeClosed(0, MOST_HALVINGS)
              .mapToObj(halvings -> Kernels.plusScaled(from, Math.scalb(1.0, -halvings), step))
              .filter(
                  to ->
                      residual.applyAsDouble(to)
                          < (relative < SMALL_STEP ? Double.POSITIVE_INFINITY : before))
              .findFirst();
      if (next.isEmpty()) {
        break;
      }
      here = next.get();
      lastStep = step;
    }
    return new Search(Search.Ending.DIVERGED, here, lastStep, false);
  }

  private static boolean isSingular(Cholesky factor, double[][] information) {
    double largest =
        IntStream.range(0, information.length)
            .mapToDouble(j -> Math.abs(information[j][j]))
            .max()
            .orElseThrow();
    return factor.rank() < information.length
        || IntStream.range(0, information.length)
            .anyMatch(j -> Math.pow(factor.column(j)[j], 2) < SINGULAR * largest);
  }
}
