package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.CONSTANT_OUTCOME;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.SiteDesign;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * One site's side of the equation, in its own whitened coordinates. The sample is touched only when
 * needed.
 */
final class SiteModel {
  private final SiteData data;
  private final SiteDesign design;
  private final Glm.Estimator estimator;
  private final Basis basis;
  private final double[] theta;
  private double @Nullable [][] z;

  SiteModel(SiteData data, SiteDesign design, Glm.Estimator estimator) {
    this.data = data;
    this.design = design;
    this.estimator = estimator;
    this.basis = new Basis(data.moments(), design.basisSlots());
    this.theta = basis.project(design.outcome());
  }

  String name() {
    return data.site();
  }

  SiteData data() {
    return data;
  }

  SiteDesign design() {
    return design;
  }

  double n() {
    return (double) data.moments().n();
  }

  int m() {
    return data.sample().count();
  }

  /** RL: the model's columns, then {@code extra} columns, which are constants here. */
  RealMatrix map(double[] extra) {
    List<Combination> columns =
        Stream.concat(
                design.columns().stream(), Arrays.stream(extra).mapToObj(Combination::constant))
            .toList();
    return MatrixUtils.createRealMatrix(
            columns.stream().map(basis::project).toArray(double[][]::new))
        .transpose();
  }

  double[] project(Combination column) {
    return basis.project(column);
  }

  double[] offset() {
    return basis.project(design.offset());
  }

  /** The real rows' least-squares coefficients, which here are also X'y/n. */
  double[] theta() {
    return theta.clone();
  }

  /** The mean squared residual of those least squares. */
  double residualVariance() {
    return basis.residualVariance(design.outcome());
  }

  boolean isAligned() {
    return estimator == Glm.Estimator.CORRECTED || estimator == Glm.Estimator.NAIVE;
  }

  /** The sample, by column. */
  double[][] z() {
    if (z == null) {
      try {
        double[][] aligned = basis.align(data.sample());
        z = isAligned() ? aligned : basis.whiten(data.sample());
      } catch (GramshareException e) {
        throw e.restated(name() + ": " + e.getMessage()).with("site", name());
      }
    }
    return z;
  }

  /**
   * What mean[μ z] has to equal. Without alignment, the paper's equation has mean[(z'θ) z] there.
   */
  double[] target() {
    return estimator == Glm.Estimator.UNALIGNED
        ? Kernels.weightedMean(z(), Kernels.combine(z(), theta))
        : theta();
  }

  /** ỹ, aligned as a last column: the real fit plus the sample's residual at the real scale. */
  double[] outcome() {
    double[] y = design.outcome().values(data.sample());
    if (!isAligned()) {
      return y;
    }
    double size = Kernels.dot(y, y) / m();
    Kernels.addScaled(y, -1, Kernels.combine(z(), Kernels.weightedMean(z(), y)));
    double own = Kernels.dot(y, y) / m();
    double real = residualVariance();
    boolean flat = own <= 1e-24 * size;
    if (flat
        && real
            > Cholesky.ROUNDING * design.outcome().covariance(design.outcome(), data.moments())) {
      throw CONSTANT_OUTCOME
          .error(
              "In the sample of "
                  + name()
                  + " the outcome does not vary, so its variance cannot be estimated. Ask the custodian for a larger sample.")
          .with("site", name());
    }
    Kernels.scale(y, flat ? 0 : Math.sqrt(real / own));
    Kernels.addScaled(y, 1, Kernels.combine(z(), theta));
    return y;
  }
}
