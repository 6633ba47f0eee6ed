package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_STANDARD_ERROR;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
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
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Estimates(
    List<String> names,
    double[] values,
    RealMatrix covariance,
    RealMatrix synthesis,
    RealMatrix noise,
    Freedom freedom) {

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

  /** Those whose names pass a test. */
  Estimates only(Predicate<String> wanted) {
    return only(IntStream.range(0, names.size()).filter(j -> wanted.test(names.get(j))).toArray());
  }

  /** Those of these names, which it must have. */
  Estimates inOrder(List<String> wanted) {
    return only(wanted.stream().mapToInt(names::indexOf).toArray());
  }

  private Estimates only(int[] indexes) {
    return new Estimates(
        Arrays.stream(indexes).mapToObj(names::get).toList(),
        Arrays.stream(indexes).mapToDouble(j -> values[j]).toArray(),
        covariance.getSubMatrix(indexes, indexes),
        synthesis.getSubMatrix(indexes, indexes),
        noise.getSubMatrix(indexes, indexes),
        freedom.only(indexes));
  }

  List<Coefficient> coefficients(double level) {
    return IntStream.range(0, names.size())
        .mapToObj(j -> only(new int[] {j}).combine(names.get(j), new double[] {1}, 0, level))
        .toList();
  }

  /** w'β + constant. */
  Coefficient combine(String name, double[] weights, double constant, double level) {
    double variance = Kernels.dot(weights, covariance.operate(weights));
    return new Reference(freedom.of(weights, variance), level)
        .coefficient(
            name,
            Kernels.dot(weights, values) + constant,
            variance,
            Kernels.dot(weights, synthesis.operate(weights)),
            Kernels.dot(weights, noise.operate(weights)),
            freedom.missingInformation(weights, variance));
  }

  /** The test that the estimates at these indexes are all zero. */
  Fit.WaldTest waldTest(String term, int[] indexes) {
    Estimates tested = only(indexes);
    if (indexes.length > 1 && tested.freedom instanceof Freedom.Imputed imputed) {
      return imputed.test(term, tested.values, tested.covariance);
    }
    double[] white = Cholesky.of(tested.covariance.getData(), 0).forward(tested.values);
    double chiSquare = Kernels.dot(white, white);
    return new Fit.WaldTest(
        term,
        chiSquare,
        indexes.length,
        Reference.upperTail(chiSquare, indexes.length, tested.fewestDegrees()));
  }

  private double fewestDegrees() {
    return IntStream.range(0, names.size())
        .mapToDouble(
            j -> freedom.only(new int[] {j}).of(new double[] {1}, covariance.getEntry(j, j)))
        .min()
        .orElseThrow();
  }
}
