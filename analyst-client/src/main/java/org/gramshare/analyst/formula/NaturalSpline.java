package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The columns of R's {@code splines::ns}, as combinations of a restricted cubic spline's. Both span
 * the cubic splines that are straight beyond the outer knots, so one released spline serves both.
 *
 * <p>R's columns are the cubic B-splines without the first, turned by two Householder reflections
 * so that the first two hold all the curvature at the outer knots, and then without those two.
 */
final class NaturalSpline {
  private static final int ORDER = 4;

  private NaturalSpline() {}

  /** {@code restricted} is the number itself, and then each non-linear column. */
  static List<Polynomial> of(String column, List<Double> knots, List<Polynomial> restricted) {
    int count = knots.size();
    double[] padded =
        IntStream.range(1 - ORDER, count + ORDER - 1)
            .mapToDouble(i -> knots.get(Math.max(0, Math.min(count - 1, i))))
            .toArray();
    double[] first = mirror(bSplines(padded, knots.get(0), 2), 0);
    double[] second = mirror(reflect(bSplines(padded, knots.get(count - 1), 2), first), 1);
    // Such a spline is fixed by its values at the knots.
    double[][] wanted =
        knots.stream()
            .map(
                knot ->
                    Arrays.copyOfRange(
                        reflect(reflect(bSplines(padded, knot, 0), first), second), 2, count + 1))
            .toArray(double[][]::new);
    List<Polynomial> basis =
        Stream.concat(Stream.of(Polynomial.constant(1)), restricted.stream()).toList();
    double[][] given =
        knots.stream()
            .map(knot -> basis.stream().mapToDouble(one -> one.at(knot)).toArray())
            .toArray(double[][]::new);
    DecompositionSolver solver =
        new LUDecomposition(MatrixUtils.createRealMatrix(given), 0).getSolver();
    if (!solver.isNonSingular()) {
      throw BAD_FORMULA.error("The knots of '" + column + "' are too close together.");
    }
    RealMatrix weights = solver.solve(MatrixUtils.createRealMatrix(wanted));
    List<Polynomial> columns = new ArrayList<>();
    for (int j = 0; j < count - 1; j++) {
      Polynomial sum = Polynomial.constant(0);
      for (int i = 0; i < count; i++) {
        sum = sum.plus(weights.getEntry(i, j), basis.get(i));
      }
      columns.add(sum);
    }
    return columns;
  }

  /** A derivative of each B-spline but the first. */
  private static double[] bSplines(double[] knots, double x, int derivative) {
    return IntStream.range(1, knots.length - ORDER)
        .mapToDouble(i -> bSpline(knots, i, ORDER, x, derivative))
        .toArray();
  }

  /** The recursion of Cox and de Boor. The last interval holds its right end. */
  private static double bSpline(double[] knots, int i, int order, double x, int derivative) {
    if (order == 1) {
      boolean atEnd = x == knots[knots.length - 1] && knots[i] < x && x == knots[i + 1];
      return atEnd || (knots[i] <= x && x < knots[i + 1]) ? 1 : 0;
    }
    double left = knots[i + order - 1] - knots[i];
    double right = knots[i + order] - knots[i + 1];
    int lower = Math.max(0, derivative - 1);
    return (left == 0
            ? 0
            : (derivative > 0 ? order - 1 : x - knots[i])
                / left
                * bSpline(knots, i, order - 1, x, lower))
        + (right == 0
            ? 0
            : (derivative > 0 ? 1 - order : knots[i + order] - x)
                / right
                * bSpline(knots, i + 1, order - 1, x, lower));
  }

  /**
   * The normal of the reflection that clears a vector below one place. A zero there counts as
   * positive, as in R and unlike in Hipparchus, and the columns depend on that.
   */
  private static double[] mirror(double[] vector, int place) {
    double[] normal = vector.clone();
    Arrays.fill(normal, 0, place, 0);
    normal[place] += normal[place] < 0 ? -Kernels.norm(normal) : Kernels.norm(normal);
    return normal;
  }

  private static double[] reflect(double[] vector, double[] normal) {
    return Kernels.plusScaled(
        vector, -2 * Kernels.dot(vector, normal) / Kernels.dot(normal, normal), normal);
  }
}
