package org.gramshare.shared.solver;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;

/**
 * Newton's method for mean[μ(z'b) z] = t, where μ is monotone.
 *
 * <p>The equation is the gradient of a convex function F, and every step lowers F. The size of the
 * residual ψ = t − mean[μ z] would be a poor judge: a rare level of high risk can overshoot to
 * where ψ is small and the Jacobian J is singular. There is no root only if F keeps falling along
 * some direction.
 */
public final class Newton {
  /** From above, a step lowers exp(η) by a factor e only, and an offset can start it far above. */
  private static final int MAX_STEPS = 200;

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

  private final double[] target;
  private final Function<double[], Point> equation;

  /** 1 if μ increases, and −1 if it decreases. Then sign × J is the Hessian of F. */
  private final double sign;

  private Newton(Link link, double[] target, Function<double[], Point> equation) {
    this.target = target;
    this.equation = equation;
    this.sign = link.equals(Link.INVERSE) ? -1 : 1;
  }

  /**
   * The left side of the equation at some coefficients.
   *
   * @param moment mean[μ z]
   * @param information J = mean[μ' z z'], which is asked for only where a step starts
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Point(double[] moment, Supplier<double[][]> information) {}

  /** How the search ended. */
  public enum Ending {
    ROOT,
    /** The coefficients run off to infinity, as they do under separation. */
    DIVERGED,
    /** The mean overflows, or leaves the link's domain, at the start or on every step. */
    OVERFLOWED
  }

  /**
   * Where the search ended.
   *
   * @param lastStep its direction shows what diverges
   * @param flat whether the equation holds there, and would hold far along some direction too
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed straight to the caller, and never compared.
  public record Result(Ending ending, double[] coefficients, double[] lastStep, boolean flat) {}

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Place(double[] coefficients, double[] residual, Point point) {
    boolean isFinite() {
      return Double.isFinite(norm(residual));
    }
  }

  /**
   * Searches from a starting point, for the coefficients whose moment under this link is t. A root
   * at which F is flat is taken for none: {@link Roots#find} tells the two apart.
   */
  public static Result solve(
      Link link, double[] target, Function<double[], Point> equation, double[] start) {
    return new Newton(link, target, equation).search(start, FLAT);
  }

  /** Goes on with a search whose equation is known to have a root. */
  static Result finish(
      Link link, double[] target, Function<double[], Point> equation, double[] start) {
    Result result = new Newton(link, target, equation).search(start, FLAT_AT_ROOT);
    boolean solved = result.ending() == Ending.ROOT || result.flat();
    return new Result(
        solved ? Ending.ROOT : Ending.OVERFLOWED,
        result.coefficients(),
        result.lastStep(),
        result.flat());
  }

  private Result search(double[] start, double flatness) {
    Place here = at(start.clone());
    double[] step = new double[start.length];
    if (!here.isFinite()) {
      return new Result(Ending.OVERFLOWED, start, step, false);
    }
    for (int i = 0; i < MAX_STEPS && scale(here.coefficients()) < RUNAWAY * scale(start); i++) {
      double[] b = here.coefficients();
      double[][] information = here.point().information().get();
      double floor = Math.max(flatness * norm(target) / scale(b), SINGULAR * largest(information));
      boolean flat = hessian(information, -floor).rank() < b.length;
      step = hessian(information, flat ? floor : 0).solve(here.residual());
      Kernels.scale(step, sign);
      double relative = norm(step) / scale(b);
      boolean solved = norm(here.residual()) <= SOLVED * norm(target);
      if (flat && norm(here.residual()) <= floor * scale(b) && isNear(here)) {
        return new Result(Ending.DIVERGED, b, step, true);
      }
      if (!flat && relative <= (solved ? SMALL_STEP : LAST_STEP) && isNear(here)) {
        return new Result(Ending.ROOT, moved(b, 1, step), step, false);
      }
      Optional<Place> next = descend(b, step, relative);
      if (next.isEmpty()) {
        return new Result(Ending.OVERFLOWED, b, step, false);
      }
      here = next.get();
    }
    return new Result(Ending.DIVERGED, here.coefficients(), step, false);
  }

  /** Beside runaway coefficients any step is small, so a root needs a small residual too. */
  private boolean isNear(Place place) {
    return norm(place.residual()) <= SMALL_STEP * Math.max(norm(target), SMALL_STEP);
  }

  /**
   * Halves the step until F is sure to have fallen. F's slope rises along the step, so over a
   * length h it changes by at most h/2 × (its slope at h/2 + its slope at h).
   */
  private Optional<Place> descend(double[] b, double[] step, double relative) {
    double length = Math.min(1, LONGEST_STEP / relative);
    Place far = at(moved(b, length, step));
    for (int i = 0; i < MAX_HALVINGS; i++) {
      if (far.isFinite() && (slope(far, step) <= 0 || length * relative < SMALL_STEP)) {
        return Optional.of(far);
      }
      length /= 2;
      Place half = at(moved(b, length, step));
      if (far.isFinite() && slope(half, step) + slope(far, step) <= 0) {
        return Optional.of(far);
      }
      far = half;
    }
    return Optional.empty();
  }

  private double slope(Place place, double[] step) {
    return -sign * Kernels.dot(place.residual(), step);
  }

  private Place at(double[] b) {
    Point point = equation.apply(b);
    return new Place(b, moved(target, -1, point.moment()), point);
  }

  /** The size of the coefficients. Under the inverse link they can all be tiny. */
  private double scale(double[] b) {
    return sign < 0 ? norm(b) : Math.max(1, norm(b));
  }

  /**
   * The Hessian with a shift of its eigenvalues. It has full rank only if all are then positive.
   */
  private Cholesky hessian(double[][] information, double shift) {
    double[][] hessian = new double[information.length][];
    for (int j = 0; j < hessian.length; j++) {
      hessian[j] = information[j].clone();
      Kernels.scale(hessian[j], sign);
      hessian[j][j] += shift;
    }
    return Cholesky.of(hessian, 0);
  }

  private static double largest(double[][] information) {
    double largest = 0;
    for (int j = 0; j < information.length; j++) {
      largest = Math.max(largest, Math.abs(information[j][j]));
    }
    return largest;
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
