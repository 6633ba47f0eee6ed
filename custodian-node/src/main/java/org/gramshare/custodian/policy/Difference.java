package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The difference of two Gram matrices.
 *
 * @param rank at most the number of people who differ
 * @param columns the independent columns compared, the intercept among them, which bound the rank
 */
record Difference(int rank, int columns) {
  /** Compares the matched columns, and the row counts. */
  static Difference of(Compared proposed, Compared earlier, List<Match> matches) {
    List<Combination> now = new ArrayList<>(List.of(Combination.constant(1)));
    List<Combination> then = new ArrayList<>(now);
    for (Match match : matches) {
      for (Match.Pair pair : match.pairs(proposed, earlier)) {
        now.add(pair.now());
        then.add(pair.then());
      }
    }
    // A conversion's shift can hide how far from zero the earlier values were held.
    List<Combination> held =
        matches.stream()
            .filter(match -> match.isOfNumbers() && match.conversion().shift() != 0)
            .map(match -> earlier.number(match.then()))
            .toList();
    return difference(
        now,
        proposed.moments(),
        then,
        earlier.moments(),
        Math.max(offset(now, proposed.moments()), offset(held, earlier.moments())));
  }

  /** The fewest people who could explain it, when the row counts differ by so many. */
  double people(long rows) {
    return rank == 0
        ? Double.POSITIVE_INFINITY
        : rank < columns ? rank : rank <= rows ? (double) rows : Double.POSITIVE_INFINITY;
  }

  /**
   * Whitening by the sum of the two matrices makes the rank free of units: one person then gives an
   * eigenvalue near 1/n or more. Rounding gives 1e-16 over the smallest pivot, and the tolerance is
   * a thousand times that, because a rank that is too high would let a leak through.
   */
  private static Difference difference(
      List<Combination> now,
      Moments current,
      List<Combination> then,
      Moments earlier,
      double offset) {
    double[] centre = now.stream().mapToDouble(column -> column.mean(current)).toArray();
    centre[0] = 0;
    RealMatrix a = gram(now, current, centre);
    RealMatrix b = gram(then, earlier, centre);
    RealMatrix sum = a.add(b);
    Cholesky whitening = Cholesky.of(sum.getData(), 1e-7);
    int[] kept = whitening.kept();
    double smallestPivot =
        IntStream.range(0, kept.length)
            .mapToDouble(
                i -> Math.pow(whitening.column(kept[i])[i], 2) / sum.getEntry(kept[i], kept[i]))
            .min()
            .orElseThrow();
    RealMatrix half =
        MatrixUtils.createRealMatrix(whitening.whitenInPlace(a.subtract(b).getData()));
    RealMatrix white =
        MatrixUtils.createRealMatrix(whitening.whitenInPlace(half.transpose().getData()));
    double tolerance = 1e-13 / smallestPivot * Math.max(1, offset / 100);
    if (white.getFrobeniusNorm() <= tolerance) {
      return new Difference(0, kept.length);
    }
    double[] eigenvalues =
        new EigenDecompositionSymmetric(white.add(white.transpose()).scalarMultiply(0.5))
            .getEigenvalues();
    return new Difference(
        (int) Arrays.stream(eigenvalues).filter(value -> Math.abs(value) > tolerance).count(),
        kept.length);
  }

  /** The largest mean in standard deviations. A mean's own rounding grows with it. */
  private static double offset(List<Combination> columns, Moments moments) {
    return columns.stream()
        .mapToDouble(
            column ->
                Math.abs(column.mean(moments)) / Math.sqrt(column.covariance(column, moments)))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private static RealMatrix gram(List<Combination> columns, Moments moments, double[] centre) {
    RealMatrix gram = MatrixUtils.createRealMatrix(centre.length, centre.length);
    List<Combination> centred =
        IntStream.range(0, centre.length)
            .mapToObj(j -> columns.get(j).plus(-centre[j], Combination.constant(1)))
            .toList();
    for (int j = 0; j < centre.length; j++) {
      for (int k = 0; k <= j; k++) {
        gram.setEntry(j, k, centred.get(j).productSum(centred.get(k), moments));
        gram.setEntry(k, j, gram.getEntry(j, k));
      }
    }
    return gram;
  }
}
