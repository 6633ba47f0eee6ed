package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.LeftSide;

/**
 * What a sample should match at one model's real fit: the aligned mean[μ z], which decides the
 * estimates, and then the diagonal of K as a share of the real one, which decides their standard
 * errors.
 */
final class BalanceTarget implements Balancer.Target {
  /**
   * K may be this far off, which is 3% of a standard error. Matching it exactly distorts the sample
   * for other models.
   */
  private static final double SLACK = 0.06;

  private final GlmRegression regression;
  private final double[] coefficients;
  private final LeftSide real;
  private final double[][] variance;

  /** Takes the real fit, and the real rows' sums there, K among them. */
  BalanceTarget(GlmRegression regression, double[] coefficients, EquationSums.Sums sums) {
    this.regression = regression;
    this.coefficients = coefficients;
    this.real = new LeftSide(regression.target(), sums.side()::information);
    this.variance = sums.variance().orElseThrow().getData();
  }

  @Override
  public int estimates() {
    return size();
  }

  @Override
  public int standardErrors() {
    return size();
  }

  private int size() {
    return coefficients.length;
  }

  @Override
  public double[][] influence(Rows rows) {
    double[][] whitened = regression.basis().whiten(rows);
    FittedRows fitted = new FittedRows(whitened, coefficients, regression.link());
    double[] variances = regression.outcome().rowVariances(fitted, rows);
    double[][] features = Arrays.copyOf(fitted.influence(real), 2 * size());
    for (int j = 0; j < size(); j++) {
      double[] excess = variances.clone();
      Kernels.scale(excess, 1 / variance[j][j]);
      Kernels.shift(excess, -1);
      features[size() + j] = Kernels.times(excess, Kernels.times(whitened[j], whitened[j]));
    }
    return features;
  }

  @Override
  public double[] imbalance(Rows sample) {
    double[][] aligned = regression.basis().align(sample);
    FittedRows fitted = new FittedRows(aligned, coefficients, regression.link());
    double[] variances = regression.outcome().rowVariances(fitted, sample);
    double[] imbalance = Arrays.copyOf(Kernels.minus(fitted.moment(), real.moment()), 2 * size());
    for (int j = 0; j < size(); j++) {
      double own = Kernels.dot(variances, Kernels.times(aligned[j], aligned[j])) / sample.count();
      imbalance[size() + j] = beyondSlack(own / variance[j][j]);
    }
    return imbalance;
  }

  static double beyondSlack(double ratio) {
    return Math.signum(ratio - 1) * Math.max(0, Math.abs(ratio - 1) - SLACK);
  }

  @Override
  public DoubleStream errors(double[] imbalance) {
    return errors(imbalance, variance, regression.table().moments().n());
  }

  /** For the estimates it is the most that any moves: √(n δ'K⁻¹δ). */
  static DoubleStream errors(double[] imbalance, double[][] variance, long realRows) {
    double[] shift = Arrays.copyOf(imbalance, variance.length);
    double distance =
        Math.sqrt((double) realRows * Kernels.dot(shift, Cholesky.of(variance).solve(shift)));
    return IntStream.range(0, imbalance.length)
        .mapToDouble(j -> j < shift.length ? distance : Math.abs(imbalance[j]) / 2);
  }
}
