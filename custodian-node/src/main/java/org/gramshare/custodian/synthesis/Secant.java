package org.gramshare.custodian.synthesis;

import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.EstimatingEquation;

/**
 * Finds a start for Newton's method by BFGS steps, which need s but never J. In whitened
 * coordinates J is nearly a multiple of the identity, so about ten do. With p coefficients, each
 * costs about 4/p of one of Newton's.
 */
final class Secant {
  /** With no more coefficients than this, Newton's own steps are as quick. */
  private static final int FEW = 24;

  private static final int MOST_STEPS = 25;

  /** A residual of this share of t leaves Newton one step, which confirms the root. */
  private static final double NEAR = 1e-11;

  /** How far the intercept is moved to find the scale of J. */
  private static final double PROBE = 1e-3;

  private Secant() {}

  /** The place with the smallest residual that it met, which is the start if nothing was better. */
  static double[] approach(EstimatingEquation equation, double[] start) {
    if (start.length <= FEW) {
      return start;
    }
    double[] target = equation.target();
    double[] here = start;
    double[] residual = Kernels.minus(target, equation.at(here).moment());
    double[] probe = start.clone();
    probe[0] += PROBE;
    double slope = (equation.at(probe).moment()[0] - target[0] + residual[0]) / PROBE;
    double[][] inverse = new double[start.length][start.length];
    for (int j = 0; j < start.length; j++) {
      inverse[j][j] = 1 / slope;
    }
    double[] best = start;
    double least = Kernels.norm(residual);
    for (int i = 0; i < MOST_STEPS && least > NEAR * Kernels.norm(target); i++) {
      double[] step = Kernels.combine(inverse, residual);
      here = Kernels.plusScaled(here, 1, step);
      double[] next = Kernels.minus(target, equation.at(here).moment());
      double[] change = Kernels.minus(residual, next);
      if (!(Kernels.dot(change, step) > 0) || !Double.isFinite(Kernels.norm(next))) {
        break;
      }
      update(inverse, step, change);
      residual = next;
      if (Kernels.norm(residual) < least) {
        least = Kernels.norm(residual);
        best = here;
      }
    }
    return best;
  }

  /** Makes the estimate of J⁻¹ take the change in s to the step. */
  private static void update(double[][] inverse, double[] step, double[] change) {
    double[] guess = Kernels.combine(inverse, change);
    double curvature = Kernels.dot(change, step);
    double stretch = 1 + Kernels.dot(change, guess) / curvature;
    for (int j = 0; j < step.length; j++) {
      Kernels.addScaled(inverse[j], (stretch * step[j] - guess[j]) / curvature, step);
      Kernels.addScaled(inverse[j], -step[j] / curvature, guess);
    }
  }
}
