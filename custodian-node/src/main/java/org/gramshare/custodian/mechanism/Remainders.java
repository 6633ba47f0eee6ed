package org.gramshare.custodian.mechanism;

import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;

/**
 * Σ w z (μ(u'β) − u'θ): the part of a model's equation that the Gram matrix does not give, at
 * coefficients that came from earlier answers.
 *
 * <p><b>Sensitivity.</b> Nothing bounds μ, so a row's part is divided by a chosen length, and
 * {@link GridSum} shortens any that is still above 1.
 */
public final class Remainders extends Query {
  private final Weighting weighting;
  private final Link link;
  private final double[] coefficients;
  private final double[] projection;
  private final double longest;

  /**
   * Takes β and θ as weights on u, and the length at which a row's part is cut.
   *
   * @param link one of the built-in ones, since it is shown each row's predictor
   */
  public Remainders(
      Weighting weighting, Link link, double[] coefficients, double[] projection, double longest) {
    this.weighting = weighting;
    this.link = Link.named(link.name());
    this.coefficients = coefficients.clone();
    this.projection = projection.clone();
    this.longest = longest;
  }

  /** The length of each row's part before it is cut, for rows that the caller has made up. */
  public double[] lengths(Rows rows) {
    DoubleStream.Builder lengths = DoubleStream.builder();
    forEachRow(rows, part -> lengths.add(longest * Kernels.norm(part)));
    return lengths.build().toArray();
  }

  @Override
  int size() {
    return weighting.covariates().length;
  }

  @Override
  void forEachRow(Rows rows, Consumer<double[]> part) {
    double[][] coordinates = weighting.coordinates().of(rows);
    double[] weights = weighting.weights(coordinates);
    double[] predictors = Kernels.combine(coordinates, coefficients);
    double[] linear = Kernels.combine(coordinates, projection);
    int[] covariates = weighting.covariates();
    double[] remainders = new double[size()];
    for (int row = 0; row < rows.count(); row++) {
      double remainder = weights[row] * (link.mean(predictors[row]) - linear[row]) / longest;
      for (int i = 0; i < remainders.length; i++) {
        remainders[i] = remainder * coordinates[covariates[i]][row];
      }
      part.accept(remainders);
    }
  }

  @Override
  double unit(int entry) {
    return longest;
  }
}
