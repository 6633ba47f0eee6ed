package org.gramshare.custodian.imputation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.custodian.smoothing.Smoothing;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;

/**
 * Predictive mean matching, the default of R's mice for a number. The value comes from one of the
 * five people whose fitted mean is nearest. A rare one is smoothed, since passing it to many others
 * would make it look common, and the sample would then hold it.
 */
final class MeanMatching implements Conditional {
  private static final int DONORS = 5;

  private final double[] slopes;
  private final double[] means;
  private final double[] values;
  private final Smoothing smoothing;

  private MeanMatching(double[] slopes, double[] means, double[] values, Smoothing smoothing) {
    this.slopes = slopes;
    this.means = means;
    this.values = values;
    this.smoothing = smoothing;
  }

  /** Takes the predictors, by column, of the people whose values are known. */
  static MeanMatching of(
      double[][] predictors, double[] values, Smoothing smoothing, RandomGenerator random) {
    Cholesky gram = Cholesky.of(Kernels.gram(predictors));
    double[] estimate =
        gram.solve(
            Arrays.stream(predictors).mapToDouble(column -> Kernels.dot(column, values)).toArray());
    double[] fitted = Kernels.combine(predictors, estimate);
    double chiSquare =
        DoubleStream.generate(random::nextGaussian)
            .limit(Math.max(1, values.length - gram.rank()))
            .map(z -> z * z)
            .sum();
    double[] slopes =
        Conditional.perturbed(
            estimate,
            gram,
            Kernels.norm(Kernels.minus(values, fitted)) / Math.sqrt(chiSquare),
            random);
    // Among many equal means, other slopes choose the same donors. Resampling those gives the doubt
    // back.
    boolean tied = DONORS * Arrays.stream(fitted).distinct().count() < values.length;
    int[] donors =
        (tied ? random.ints(values.length, 0, values.length) : IntStream.range(0, values.length))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> fitted[i]))
            .mapToInt(i -> i)
            .toArray();
    return new MeanMatching(
        slopes,
        Arrays.stream(donors).mapToDouble(i -> fitted[i]).toArray(),
        Arrays.stream(donors).mapToDouble(i -> values[i]).toArray(),
        smoothing);
  }

  @Override
  public double draw(double[] person, RandomGenerator random) {
    double mean = Kernels.dot(slopes, person);
    int above = Smoothing.indexOf(means, mean);
    int below = above - 1;
    int donor = above;
    for (int rank = random.nextInt(Math.min(DONORS, means.length)); rank >= 0; rank--) {
      donor =
          above == means.length || (below >= 0 && mean - means[below] < means[above] - mean)
              ? below--
              : above++;
    }
    int first = Smoothing.indexOf(means, means[donor]);
    int end =
        means[donor] == means[means.length - 1]
            ? means.length
            : Smoothing.indexOf(means, Math.nextUp(means[donor]));
    return smoothing.smooth(values[random.nextInt(first, end)], random);
  }
}
