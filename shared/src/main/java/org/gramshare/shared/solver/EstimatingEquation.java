package org.gramshare.shared.solver;

import java.util.function.Function;

/**
 * s(b) = t, for coefficients b. It is all that a {@link Solver} knows of a model.
 *
 * <p>s − t must be the gradient of a convex function F, such as a negative log-likelihood, and a
 * mean over rows, not a sum. The columns should be whitened, because tolerances are shares of |b|
 * and of |t|. For the same reason, whatever does not depend on b belongs in t.
 */
public interface EstimatingEquation {
  /** An equation whose domain holds zero, which is its start. */
  static EstimatingEquation of(double[] target, Function<double[], LeftSide> side) {
    return new EstimatingEquation() {
      @Override
      public double[] target() {
        return target.clone();
      }

      @Override
      public LeftSide at(double[] coefficients) {
        return side.apply(coefficients);
      }

      @Override
      public double[] start() {
        return new double[target.length];
      }
    };
  }

  /** The right side, t. */
  double[] target();

  /** The left side. Its moment is not finite where the coefficients leave the model's domain. */
  LeftSide at(double[] coefficients);

  /** Coefficients inside the domain, from which to search when no better ones are known. */
  double[] start();

  /** Coefficients shorter than this count as this long, when a step is measured against them. */
  default double unit() {
    return 1;
  }

  /**
   * An equation that has a root just when this one does, and is less apt to lose it to rounding. By
   * default it is this one.
   */
  default EstimatingEquation gentler() {
    return this;
  }
}
