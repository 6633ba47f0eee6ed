package org.gramshare.shared.solver;

import static org.gramshare.shared.numeric.Kernels.norm;
import static org.gramshare.shared.numeric.Kernels.plusScaled;

import java.util.Optional;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Search.Ending;

/**
 * Newton's method for s(b) = t.
 *
 * <p>The equation is the gradient of a convex function F, and every step lowers F. The size of the
 * residual ψ = t − s would be a poor judge: a rare level of high risk can overshoot to where ψ is
 * small and the Jacobian J is singular. There is no root only if F keeps falling along some
 * direction.
 */
public final class Newton {
  /** It ends with {@link Ending#DIVERGED} only if {@link #hasRoot} denies that there is one. */
  public static final Solver SOLVER = Newton::solve;

  /** From above, a step lowers exp(η) by a factor e only, and an offset can start it far above. */
  private static final int MAX_STEPS = 200;

  /** A step halved this often is below the rounding of the coefficients. */
  private static final int MAX_HALVINGS = 60;

  /** Convergence is quadratic, so after a step this small the error is at the level of rounding. */
  private static final double LAST_STEP = 1e-8;

  /** Below this, rounding can hide the progress that a step makes. */
  private static final double SMALL_STEP = 1e-5;

  /** A step is at most this many times the coefficients. A nearly singular J asks for far more. */
  private static final double LONGEST_STEP = 8;

  /** A residual below this share of t is as good as rounding lets it be. */
  private static final double SOLVED = 1e-11;

  /**
   * F is flat along a direction if doubling the coefficients that way moves ψ by less than this
   * share of t. Rounding in t alone could then make a root, as it does under separation.
   */
  private static final double FLAT = 1e-10;

  /** The same, once there is known to be a root. Any flatter, and J could not be inverted. */
  private static final double FLAT_AT_ROOT = 1e-13;

  /** Rounding leaves errors of about this share of J's largest entry in its eigenvalues. */
  private static final double SINGULAR = 1e-14;

  /** Coefficients that have grown this many times are on their way to infinity. */
  private static final double RUNAWAY = 1e9;

  private final EstimatingEquation equation;
  private final double[] target;

  private Newton(EstimatingEquation equation) {
    this.equation = equation;
    this.target = equation.target();
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Place(double[] coefficients, double[] residual, LeftSide side) {
    boolean isFinite() {
      return Double.isFinite(norm(residual));
    }
  }

  /** A root at which F is flat is first taken for none. If there is one, the search goes on. */
  private static Search solve(EstimatingEquation equation, double[] start) {
    Newton newton = new Newton(equation);
    Search first = newton.search(start, FLAT);
    if (first.ending() != Ending.DIVERGED || !hasRoot(equation)) {
      return first;
    }
    Search last = newton.search(first.coefficients(), FLAT_AT_ROOT);
    return new Search(
        last.foundRoot() || last.flat() ? Ending.ROOT : Ending.OVERFLOWED,
        last.coefficients(),
        last.lastStep(),
        last.flat());
  }

  /** Whether there is a root, as a search of the equation's gentler form tells. */
  public static boolean hasRoot(EstimatingEquation equation) {
    EstimatingEquation gentle = equation.gentler();
    return new Newton(gentle).search(gentle.start(), FLAT).foundRoot();
  }

  /**
   * One whole step, J⁻¹(t − s), for a caller that is near the root and evaluates many equations at
   * once. Empty if J is singular or s is not finite.
   */
  public static Optional<double[]> step(double[] target, LeftSide side) {
    double[] residual = Kernels.minus(target, side.moment());
    Cholesky factor = Cholesky.of(side.information());
    return factor.rank() == target.length && Double.isFinite(norm(residual))
        ? Optional.of(factor.solve(residual))
        : Optional.empty();
  }

  private Search search(double[] start, double flatness) {
    Place here = at(start.clone());
    double[] step = new double[start.length];
    if (!here.isFinite()) {
      return new Search(Ending.OVERFLOWED, start, step, false);
    }
    for (int i = 0; i < MAX_STEPS && scale(here.coefficients()) < RUNAWAY * scale(start); i++) {
      double[] from = here.coefficients();
      double[][] information = here.side().information();
      double floor =
          Math.max(flatness * norm(target) / scale(from), SINGULAR * largest(information));
      boolean flat = shifted(information, -floor).rank() < from.length;
      step = shifted(information, flat ? floor : 0).solve(here.residual());
      double relative = norm(step) / scale(from);
      boolean solved = norm(here.residual()) <= SOLVED * norm(target);
      if (flat && norm(here.residual()) <= floor * scale(from) && isNear(here)) {
        return new Search(Ending.DIVERGED, from, step, true);
      }
      if (!flat && relative <= (solved ? SMALL_STEP : LAST_STEP) && isNear(here)) {
        return new Search(Ending.ROOT, plusScaled(from, 1, step), step, false);
      }
      Optional<Place> next = descend(from, step, relative);
      if (next.isEmpty()) {
        return new Search(Ending.OVERFLOWED, from, step, false);
      }
      here = next.get();
    }
    return new Search(Ending.DIVERGED, here.coefficients(), step, false);
  }

  /** Beside runaway coefficients any step is small, so a root needs a small residual too. */
  private boolean isNear(Place place) {
    return norm(place.residual()) <= SMALL_STEP * Math.max(norm(target), SMALL_STEP);
  }

  /**
   * Halves the step until F is sure to have fallen. F's slope rises along the step, so over a
   * length h it changes by at most h/2 × (its slope at h/2 + its slope at h).
   */
  private Optional<Place> descend(double[] from, double[] step, double relative) {
    double length = Math.min(1, LONGEST_STEP / relative);
    Place far = at(plusScaled(from, length, step));
    for (int i = 0; i < MAX_HALVINGS; i++) {
      if (far.isFinite() && (slope(far, step) <= 0 || length * relative < SMALL_STEP)) {
        return Optional.of(far);
      }
      length /= 2;
      Place half = at(plusScaled(from, length, step));
      if (far.isFinite() && slope(half, step) + slope(far, step) <= 0) {
        return Optional.of(far);
      }
      far = half;
    }
    return Optional.empty();
  }

  private static double slope(Place place, double[] step) {
    return -Kernels.dot(place.residual(), step);
  }

  private Place at(double[] coefficients) {
    LeftSide side = equation.at(coefficients);
    return new Place(coefficients, Kernels.minus(target, side.moment()), side);
  }

  private double scale(double[] coefficients) {
    return Math.max(equation.unit(), norm(coefficients));
  }

  /** J with a shift of its eigenvalues. It has full rank only if all are then positive. */
  private static Cholesky shifted(double[][] information, double shift) {
    double[][] shifted = new double[information.length][];
    for (int j = 0; j < shifted.length; j++) {
      shifted[j] = information[j].clone();
      shifted[j][j] += shift;
    }
    return Cholesky.of(shifted, 0);
  }

  private static double largest(double[][] information) {
    double largest = 0;
    for (int j = 0; j < information.length; j++) {
      largest = Math.max(largest, Math.abs(information[j][j]));
    }
    return largest;
  }
}
