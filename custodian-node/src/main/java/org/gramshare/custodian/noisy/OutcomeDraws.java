package org.gramshare.custodian.noisy;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.random.RandomDataGenerator;

/**
 * Draws a sample's outcome again from its pilot fit, as spread out as the noisy Gram matrix says.
 * Robust standard errors and dispersions are read from those values, and a copula's would not
 * follow the model's mean.
 */
final class OutcomeDraws {
  /** Below this squared coefficient of variation, a gamma draw is its mean. */
  private static final double LEAST_SPREAD = 1e-4;

  private OutcomeDraws() {}

  /** A derived outcome follows from other columns, and is left as it is. */
  static Rows redraw(
      Rows sample, Domain domain, Moments noisy, PilotFit pilot, SplittableRandom seeds) {
    int column = domain.schema().indexOf(pilot.outcome());
    if (column >= domain.measured().size()) {
      return sample;
    }
    Family family = requireNonNull(domain.outcomes().get(pilot.outcome()));
    Domain.Range bounds = domain.measured().get(column).bounds();
    double[] means =
        Arrays.stream(pilot.on(sample).means())
            .map(mean -> Math.min(bounds.most(), mean))
            .toArray();
    int slot = domain.slotOf(pilot.outcome());
    double mean = Kernels.mean(means);
    double square = Kernels.dot(means, means) / means.length;
    double unexplained = noisy.covariance(slot, slot) - (square - mean * mean);
    RandomDataGenerator random = new RandomDataGenerator(seeds.nextLong());
    DoubleUnaryOperator draw =
        switch (family.distribution()) {
          case BINOMIAL -> own -> random.nextDouble() < own ? 1 : 0;
          // The variance is μ + κμ², as in a negative binomial.
          case POISSON ->
              own ->
                  (double)
                      random.nextPoisson(
                          Math.min(
                              bounds.most(), gamma(own, (unexplained - mean) / square, random)));
          case QUASIPOISSON -> own -> gamma(own, unexplained / mean / own, random);
          case GAMMA, EXPONENTIAL, GAUSSIAN, MEAN_ONLY ->
              own -> gamma(own, unexplained / square, random);
          case COX -> throw new IllegalStateException("A domain has no survival outcome");
        };
    double[][] columns =
        IntStream.range(0, domain.measured().size())
            .mapToObj(sample::column)
            .toArray(double[][]::new);
    columns[column] =
        Arrays.stream(means)
            .map(own -> own > 0 ? draw.applyAsDouble(own) : 0)
            .map(value -> Math.max(bounds.least(), Math.min(bounds.most(), value)))
            .toArray();
    return Rows.deriving(domain.schema(), columns);
  }

  private static double gamma(double mean, double spread, RandomDataGenerator random) {
    return spread > LEAST_SPREAD && Double.isFinite(spread)
        ? Math.max(Double.MIN_NORMAL, random.nextGamma(1 / spread, mean * spread))
        : mean;
  }
}
