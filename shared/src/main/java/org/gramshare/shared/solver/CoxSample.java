package org.gramshare.shared.solver;

import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Cox's equation at one site, from its sample: mean[w r] = 0, for the score residuals r and the
 * {@link Calibration}'s weights. Alignment would not do, because it cannot move times. With the
 * real rows as the sample w is 1, and the root is the usual fit.
 */
public final class CoxSample implements EstimatingEquation {
  private final SurvivalRows rows;
  private final Ties ties;
  private final Calibration calibration;
  private final double[] weights;
  private final double[] target;

  private CoxSample(
      SurvivalRows rows, Ties ties, Calibration calibration, double[] weights, double[] target) {
    this.rows = rows;
    this.ties = ties;
    this.calibration = calibration;
    this.weights = weights;
    this.target = target;
  }

  /** The equation in a basis of the real moments. */
  public static CoxSample of(Moments real, Rows sample, Basis basis, FollowUp followUp, Ties ties) {
    Calibration calibration = followUp.calibration(real, sample, basis);
    return new CoxSample(
        followUp.among(followUp.eventTimes(sample), sample, basis),
        ties,
        calibration,
        calibration.weights(),
        basis.project(followUp.event()));
  }

  /** The real rows' mean[δ z]. */
  @Override
  public double[] target() {
    return target.clone();
  }

  /** J is the sample's own, without the weights, which is near enough for Newton's method. */
  @Override
  public LeftSide at(double[] coefficients) {
    RiskSets sets = riskSets(coefficients);
    double[] moment = Kernels.minus(target, Kernels.weightedMean(sets.residuals(rows), weights));
    moment[0] += coefficients[0];
    return new LeftSide(moment, () -> sets.information(sets.exposure(rows), weights.length));
  }

  @Override
  public double[] start() {
    return new double[target.length];
  }

  /** K = mean[r r'], which does not take the hazards to be proportional (Lin and Wei). */
  public RealMatrix robustVariance(double[] coefficients) {
    RealMatrix variance =
        MatrixUtils.createRealMatrix(Kernels.gram(riskSets(coefficients).residuals(rows)))
            .scalarMultiply(1.0 / weights.length);
    variance.setEntry(0, 0, 1);
    return variance;
  }

  /** Each row's influence r − B'f on the equation, by column. */
  public double[][] influence(double[] coefficients) {
    return calibration.residuals(riskSets(coefficients).residuals(rows));
  }

  private RiskSets riskSets(double[] coefficients) {
    return RiskSets.of(RiskSums.of(rows, coefficients), coefficients, ties);
  }
}
