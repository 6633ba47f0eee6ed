package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_STANDARD_ERROR;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.RealMatrix;

/**
 * Named estimates with their covariance, and the Wald intervals and tests that follow. It knows
 * nothing of the model or of the fits that they came from.
 *
 * @param synthesis the part of the covariance that comes from not having the real rows
 * @param noise the part that comes from the noise in private releases
 * @param degreesOfFreedom those of t; infinite for the normal
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Estimates(
    List<String> names,
    double[] values,
    RealMatrix covariance,
    RealMatrix synthesis,
    RealMatrix noise,
    double degreesOfFreedom) {

  /** Refuses an estimate that has no interval. */
  Estimates {
    for (int j = 0; j < names.size(); j++) {
      double variance = covariance.getEntry(j, j);
      if (!(variance > 0 && Double.isFinite(variance))) {
        throw NO_STANDARD_ERROR
            .error(
                variance <= 0
                    ? "The model fits the outcome exactly, for everyone or within a level, so '"
                        + names.get(j)
                        + "' has no standard error. Leave out the column that restates the outcome, or merge that level."
                    : "The variance of '"
                        + names.get(j)
                        + "' overflows. Rescale it, or choose another link.")
            .with("term", names.get(j));
      }
    }
  }

  /** The first so many. */
  Estimates first(int count) {
    return count == names.size()
        ? this
        : new Estimates(
            names.subList(0, count),
            Arrays.copyOf(values, count),
            covariance.getSubMatrix(0, count - 1, 0, count - 1),
            synthesis.getSubMatrix(0, count - 1, 0, count - 1),
            noise.getSubMatrix(0, count - 1, 0, count - 1),
            degreesOfFreedom);
  }

  List<Coefficient> coefficients(double level) {
    Reference reference = new Reference(degreesOfFreedom, level);
    return IntStream.range(0, names.size())
        .mapToObj(
            j ->
                reference.coefficient(
                    names.get(j),
                    values[j],
                    covariance.getEntry(j, j),
                    synthesis.getEntry(j, j),
                    noise.getEntry(j, j)))
        .toList();
  }

  /** w'β + constant. */
  Coefficient combine(String name, double[] weights, double constant, double level) {
    return new Reference(degreesOfFreedom, level)
        .coefficient(
            name,
            Kernels.dot(weights, values) + constant,
            Kernels.dot(weights, covariance.operate(weights)),
            Kernels.dot(weights, synthesis.operate(weights)),
            Kernels.dot(weights, noise.operate(weights)));
  }

  /** The test that the estimates at these indexes are all zero. */
  Fit.WaldTest waldTest(String term, int[] indexes) {
    double[] white =
        Cholesky.of(covariance.getSubMatrix(indexes, indexes).getData(), 0)
            .forward(Arrays.stream(indexes).mapToDouble(j -> values[j]).toArray());
    double chiSquare = Kernels.dot(white, white);
    return new Fit.WaldTest(
        term,
        chiSquare,
        indexes.length,
        Reference.upperTail(chiSquare, indexes.length, degreesOfFreedom));
  }
}
