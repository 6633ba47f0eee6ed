package org.gramshare.custodian.imputation;

import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;

/** One column given the others, with parameters that were drawn from their posterior. Immutable. */
sealed interface Conditional permits MeanMatching, LevelOdds {
  /** A value for someone with these {@link Predictors}. Those of the column itself play no part. */
  double draw(double[] person, RandomGenerator random);

  /** An estimate plus normal noise, whose precision is R'R over the square of a scale. */
  static double[] perturbed(
      double[] estimate, Cholesky precision, double scale, RandomGenerator random) {
    return Kernels.plusScaled(
        estimate,
        scale,
        precision.backward(
            DoubleStream.generate(random::nextGaussian).limit(precision.rank()).toArray()));
  }
}
