package org.gramshare.shared.solver;

import java.util.Arrays;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Cox's equation at one site, from its sample: the partial likelihood's, with the {@link
 * Calibration}'s weights. Alignment would not do, because it cannot move times. With the real rows
 * as the sample each weight is 1, and the root is the usual fit.
 */
public final class CoxSample implements EstimatingEquation {
  private final SurvivalRows rows;
  private final Ties ties;
  private final Calibration calibration;

  private CoxSample(SurvivalRows rows, Ties ties, Calibration calibration) {
    this.rows = rows;
    this.ties = ties;
    this.calibration = calibration;
  }

  /** The equation in a basis of the real moments. */
  public static CoxSample of(Moments real, Rows sample, Basis basis, FollowUp followUp, Ties ties) {
    Calibration calibration = followUp.calibration(real, sample, basis);
    return new CoxSample(
        followUp.among(followUp.eventTimes(sample), sample, basis).weighted(calibration.weights()),
        ties,
        calibration);
  }

  /** mean[w δ z], which calibration has made the real rows' own. */
  @Override
  public double[] target() {
    return Kernels.weightedMean(rows.whitened(), Kernels.times(rows.weights(), rows.events()));
  }

  @Override
  public LeftSide at(double[] coefficients) {
    RiskSets sets = riskSets(coefficients);
    return new LeftSide(sets.moment(count()), () -> sets.information(sets.exposure(rows), count()));
  }

  @Override
  public double[] start() {
    return new double[rows.whitened().length];
  }

  /** The negative log partial likelihood for each row, but for a constant. */
  public double loss(double[] coefficients) {
    double[] target = target();
    target[0] = 0;
    return riskSets(coefficients).logarithms() / count() - Kernels.dot(target, coefficients);
  }

  /** K = mean[w r r'], which does not take the hazards to be proportional (Lin and Wei). */
  public RealMatrix robustVariance(double[] coefficients) {
    RealMatrix variance =
        MatrixUtils.createRealMatrix(
            Kernels.weightedGram(riskSets(coefficients).residuals(rows), rows.weights()));
    variance.setEntry(0, 0, 1);
    return variance;
  }

  private int count() {
    return rows.places().length;
  }

  /** Each row's influence w (r − B'f) on the equation, by column. */
  public double[][] influence(double[] coefficients) {
    return Arrays.stream(calibration.residuals(riskSets(coefficients).residuals(rows)))
        .map(column -> Kernels.times(column, rows.weights()))
        .toArray(double[][]::new);
  }

  private RiskSets riskSets(double[] coefficients) {
    return RiskSets.of(RiskSums.of(rows, coefficients), coefficients, ties);
  }
}
