package org.gramshare.custodian.noisy;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.custodian.mechanism.Curator;
import org.gramshare.custodian.mechanism.Remainders;
import org.gramshare.custodian.synthesis.Balancer;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.LeftSide;
import org.hipparchus.linear.RealMatrix;

/**
 * What the aligned sample's mean[μ z] should be at a pilot fit. A copula has the covariates' shape
 * wrong, and would otherwise move the estimates by about a standard error.
 */
final class NoisyTarget implements Balancer.Target {
  /**
   * A real row's part is cut at this many times what one in a thousand of the copula's rows reach.
   */
  private static final double BEYOND_THE_COPULA = 1.5;

  private static final double QUANTILE = 0.999;

  /** A fit without slopes has no remainder, and its query still needs a unit. */
  private static final double SHORTEST = 1e-9;

  private final PilotFit pilot;
  private final LeftSide wanted;
  private final double rows;
  private final double variance;

  private NoisyTarget(PilotFit pilot, LeftSide wanted, double rows, double variance) {
    this.pilot = pilot;
    this.wanted = wanted;
    this.rows = rows;
    this.variance = variance;
  }

  /** Spends a share of ρ. The sample is of weighted rows. */
  static NoisyTarget ask(
      Curator curator,
      double share,
      Weighting weighting,
      Moments noisy,
      PilotFit pilot,
      Rows sample) {
    RealMatrix whitened = pilot.basis().weightsOn(weighting.coordinates());
    DoubleFunction<Remainders> cutAt =
        longest ->
            new Remainders(
                weighting,
                pilot.link(),
                whitened.preMultiply(pilot.coefficients()),
                whitened.preMultiply(pilot.projection()),
                longest);
    double[] lengths = cutAt.apply(1).lengths(sample);
    Arrays.sort(lengths);
    Curator.Answer answer =
        curator.ask(
            cutAt.apply(
                Math.max(SHORTEST, BEYOND_THE_COPULA * lengths[(int) (QUANTILE * lengths.length)])),
            share);
    double[] remainder = new double[noisy.width() + 1];
    IntStream.range(0, answer.sums().length)
        .forEach(i -> remainder[weighting.covariates()[i]] = answer.sums()[i]);
    double rows = (double) noisy.n();
    return new NoisyTarget(
        pilot,
        new LeftSide(
            Kernels.plusScaled(pilot.projection(), 1 / rows, whitened.operate(remainder)),
            pilot.on(sample)::information),
        rows,
        answer.deviations()[0] * answer.deviations()[0]);
  }

  /**
   * The variance of its noise in each entry of Σ w u μ, and as much again as the sample still
   * misses it by.
   */
  double varianceLeftIn(Rows sample) {
    double[] missed = imbalance(sample);
    return variance + rows * rows * Kernels.dot(missed, missed) / missed.length;
  }

  @Override
  public int estimates() {
    return pilot.basis().size();
  }

  @Override
  public int standardErrors() {
    return 0;
  }

  @Override
  public double[][] influence(Rows sample) {
    return pilot.on(sample).influence(wanted);
  }

  @Override
  public double[] imbalance(Rows sample) {
    FittedRows fitted =
        pilot
            .basis()
            .tryAlign(sample)
            .map(aligned -> new FittedRows(aligned, pilot.coefficients(), pilot.link()))
            .orElseGet(() -> pilot.on(sample));
    return Kernels.minus(fitted.moment(), wanted.moment());
  }

  /** Beside this target's own noise, which is only a part of the standard error. */
  @Override
  public DoubleStream errors(double[] imbalance) {
    return Arrays.stream(imbalance)
        .map(missed -> rows * Math.abs(missed) / Math.sqrt(variance) / 4);
  }
}
