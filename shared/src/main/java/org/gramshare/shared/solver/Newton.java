package org.gramshare.shared.solver;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.jspecify.annotations.Nullable;

/** Newton's method with step halving for ψ(b) = 0, where ψ = t − mean[μ z] and μ is monotone. */
public final class Newton {
  private static final int MAX_STEPS = 100;
  private static final int MAX_HALVINGS = 40;

  /** Convergence is quadratic, so after a step this small the error is at the level of rounding. */
  private static final double LAST_STEP = 1e-8;

  /** Below this, rounding can hide the progress that a step makes. */
  private static final double SMALL_STEP = 1e-5;

  private Newton() {}

  /** The equation at one point. */
  public interface Point {
    /** ψ. */
    double[] residual();

    /** J = −∂ψ/∂b, which is asked for only where a step starts. */
    double[][] information();
  }

  /** How the search ended. */
  public enum Ending {
    ROOT,
    /** The coefficients run off to infinity, as they do under separation. */
    DIVERGED,
    /** The mean overflows, or leaves the link's domain, at the start or on every step. */
    OVERFLOWED
  }

  /** Where it ended, and the last step, whose direction shows what diverges. */
  @SuppressWarnings("ArrayRecordComponent") // Handed straight to the caller, and never compared.
  public record Result(Ending ending, double[] coefficients, double[] lastStep) {}

  /** Searches from a starting point. */
  public static Result solve(Function<double[], Point> equation, double[] start) {
    double[] b = start.clone();
    double[] step = new double[b.length];
    Point point = equation.apply(b);
    if (!Double.isFinite(norm(point.residual()))) {
      return new Result(Ending.OVERFLOWED, b, step);
    }
    for (int i = 0; i < MAX_STEPS; i++) {
      Optional<double[]> direction = direction(point);
      if (direction.isEmpty()) {
        break;
      }
      step = direction.get();
      double relative = norm(step) / scale(b, point);
      if (relative <= LAST_STEP) {
        return new Result(Ending.ROOT, moved(b, 1, step), step);
      }
      double before = norm(point.residual());
      double length = 1;
      point = equation.apply(moved(b, length, step));
      for (int halvings = 0; !improves(point, before, relative); halvings++) {
        if (halvings == MAX_HALVINGS) {
          boolean finite = Double.isFinite(norm(point.residual()));
          return new Result(finite ? Ending.DIVERGED : Ending.OVERFLOWED, b, step);
        }
        length /= 2;
        point = equation.apply(moved(b, length, step));
      }
      b = moved(b, length, step);
    }
    return new Result(Ending.DIVERGED, b, step);
  }

  /** The size of the coefficients. Under the inverse link they can all be tiny. */
  private static double scale(double[] b, Point point) {
    return point.information()[0][0] < 0 ? norm(b) : Math.max(1, norm(b));
  }

  private static boolean improves(Point point, double before, double relativeStep) {
    double after = norm(point.residual());
    return after < before || (relativeStep < SMALL_STEP && Double.isFinite(after));
  }

  /** J⁻¹ψ, unless J is singular: then the fitted means sit at their bounds in some direction. */
  private static Optional<double[]> direction(Point point) {
    double[][] information = point.information();
    double sign = Math.signum(information[0][0]);
    double[][] positive = new double[information.length][];
    double largest = 0;
    for (int j = 0; j < positive.length; j++) {
      positive[j] = information[j].clone();
      Kernels.scale(positive[j], sign);
      largest = Math.max(largest, positive[j][j]);
    }
    Cholesky factor = Cholesky.of(positive);
    for (int j = 0; j < positive.length; j++) {
      if (factor.rank() < positive.length || Math.pow(factor.column(j)[j], 2) < 1e-12 * largest) {
        return Optional.empty();
      }
    }
    double[] step = factor.solve(point.residual());
    Kernels.scale(step, sign);
    return Optional.of(step);
  }

  /** A point whose information is computed at most once. */
  public static Point point(double[] residual, Supplier<double[][]> information) {
    return new Point() {
      private double @Nullable [][] known;

      @Override
      public double[] residual() {
        return residual;
      }

      @Override
      public double[][] information() {
        if (known == null) {
          known = information.get();
        }
        return known;
      }
    };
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
