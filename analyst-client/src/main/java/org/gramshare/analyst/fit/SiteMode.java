package org.gramshare.analyst.fit;

import java.util.Arrays;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.LeftSide;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * A site with its random intercept u at the most likely value, given the fixed effects. With λ the
 * variance of u over the dispersion, that solves n (t₀ − s₀) = u/λ.
 *
 * @param fitted the site there
 * @param intercept u
 * @param ratio λ
 * @param slopes J₀ = mean[μ' z]
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SiteMode(FittedSite fitted, double intercept, double ratio, double[] slopes, Family family) {
  /**
   * A step of this much takes a mean a good way across its range, and a longer one could overshoot
   * for good.
   */
  private static final double LONGEST_STEP = 1;

  private static final int MOST_STEPS = 200;

  /** Convergence is quadratic, so after a step this small the error is at the level of rounding. */
  private static final double LAST_STEP = 1e-8;

  /** {@code fixed} is γ without the random intercept. */
  static SiteMode of(SiteModel site, double[] fixed, double ratio, Family family) {
    double precision = ratio * site.n();
    double intercept =
        family.isLinear()
            ? precision * (site.leastSquares()[0] - fixed[0]) / (1 + precision)
            : search(
                Kernels.combine(site.whitened(), fixed),
                site.leastSquares()[0],
                precision,
                family.link());
    double[] whole = fixed.clone();
    whole[0] += intercept;
    FittedSite fitted = new FittedSite(site, whole, family);
    double[] slopes =
        family.isLinear()
            ? fitted.leftSide().information()[0]
            : Kernels.weightedMean(
                site.whitened(),
                Arrays.stream(fitted.rows().means()).map(family::variance).toArray());
    return new SiteMode(fitted, intercept, ratio, slopes, family);
  }

  private static double search(
      double[] predictors, double outcomeMean, double precision, Link link) {
    double intercept = 0;
    double step = 1;
    for (int i = 0; i < MOST_STEPS && Math.abs(step) > LAST_STEP; i++) {
      double mean = 0;
      double slope = 0;
      for (double predictor : predictors) {
        double own = link.mean(predictor + intercept);
        mean += own / predictors.length;
        slope += (link.equals(Link.LOG) ? own : own * (1 - own)) / predictors.length;
      }
      step = (precision * (outcomeMean - mean) - intercept) / (1 + precision * slope);
      intercept += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
    }
    return intercept;
  }

  private double precision() {
    return ratio * fitted.site().n();
  }

  /** a = λn / (1 + λnJ₀₀). A change d in γ moves u by −a J₀'d. */
  private double shrinkage() {
    return precision() / (1 + precision() * slopes[0]);
  }

  /** Twice the loss, with u's own. */
  double penalisedLoss() {
    return 2 * fitted.loss() + (ratio == 0 ? 0 : intercept * intercept / ratio);
  }

  /**
   * What integrating u out adds to that, by Laplace's approximation. It is exact for a linear
   * model.
   */
  double logDeterminant() {
    return Math.log1p(precision() * slopes[0]);
  }

  /**
   * The gradient of both, over 2n, and its derivative without the small part from the determinant.
   */
  LeftSide leftSide() {
    LeftSide own = fitted.leftSide();
    return new LeftSide(
        family.isLinear()
            ? own.moment()
            : Kernels.plusScaled(own.moment(), shrinkage() / 2 / fitted.site().n(), curvature()),
        () ->
            MatrixUtils.createRealMatrix(own.information())
                .subtract(outerSlopes().scalarMultiply(shrinkage()))
                .getData());
  }

  /** How J₀₀ changes with γ, as u follows. */
  private double[] curvature() {
    double[] second =
        Arrays.stream(fitted.rows().means())
            .map(mean -> family.link().equals(Link.LOG) ? mean : mean * (1 - mean) * (1 - 2 * mean))
            .toArray();
    double[] direct = Kernels.weightedMean(fitted.site().whitened(), second);
    return Kernels.plusScaled(direct, -direct[0] * shrinkage(), slopes);
  }

  /**
   * (I − a e₀J₀')Q: the map through which an error in this site's equation reaches the fixed
   * effects.
   */
  RealMatrix absorbing(RealMatrix map) {
    RealMatrix absorbed = map.copy();
    absorbed.setRow(0, Kernels.plusScaled(map.getRow(0), -shrinkage(), map.preMultiply(slopes)));
    return absorbed;
  }

  /** What u adds to the variance of the site's equation, over the dispersion. */
  RealMatrix variance() {
    return outerSlopes().scalarMultiply(precision());
  }

  private RealMatrix outerSlopes() {
    return MatrixUtils.createRealVector(slopes).outerProduct(MatrixUtils.createRealVector(slopes));
  }
}
