package org.gramshare.analyst.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The closed form of V for strata that were aligned together. A row moves its own stratum's mean,
 * and the whitening of all of them. So its influence has three parts: on its stratum's intercept,
 * on the slopes, and a, its effect on η through the whitening, which reaches every stratum's
 * intercept.
 *
 * @param matched the levels whose count in the sample is the real one, so that the part of the
 *     influence which they explain is no error
 */
record StackVariance(FittedSites fitted, Strata strata, List<Combination> matched)
    implements VarianceTerm {
  @Override
  public RealMatrix perRow() {
    List<Pooling.Share> shares = fitted.pooling().shares();
    LeftSide pooled =
        IntStream.range(0, shares.size())
            .mapToObj(k -> fitted.sites().get(k).leftSide().times(shares.get(k).weight()))
            .reduce(LeftSide::plus)
            .orElseThrow()
            .computed();
    int size = pooled.moment().length;
    int rank = fitted.space().rank();
    RealMatrix onIntercepts = MatrixUtils.createRealMatrix(size, rank);
    for (int k = 0; k < shares.size(); k++) {
      onIntercepts =
          onIntercepts.subtract(
              MatrixUtils.createRealVector(fitted.sites().get(k).rows().information()[0])
                  .outerProduct(shares.get(k).map().getRowVector(0))
                  .scalarMultiply(shares.get(k).weight()));
    }
    RealMatrix sum = MatrixUtils.createRealMatrix(rank + matched.size(), rank + matched.size());
    for (int k = 0; k < shares.size(); k++) {
      FittedSite site = fitted.sites().get(k);
      RealMatrix map =
          MatrixUtils.createRealMatrix(2 * size + matched.size(), rank + matched.size());
      map.setSubMatrix(shares.get(k).map().getData(), 0, 0);
      map.setSubMatrix(onIntercepts.getData(), size, 0);
      IntStream.range(0, matched.size()).forEach(i -> map.setEntry(2 * size + i, rank + i, 1));
      double[][] columns =
          Stream.concat(
                  Arrays.stream(influence(site.rows(), pooled)),
                  matched.stream().map(level -> level.values(site.site().data().sample())))
              .toArray(double[][]::new);
      double weight = shares.get(k).weight();
      // Borrowed rows repeat the errors of the rows that they were drawn from.
      double borrowed =
          strata.all().get(k).isShared() && strata.hasMembersSample()
              ? 2 * weight / strata.donorRows()
              : 0;
      sum =
          sum.add(
              Matrices.through(map, Matrices.covariance(columns, site.site().m()))
                  .scalarMultiply(
                      weight * weight * (1.0 / site.site().m() + 1 / site.site().n()) + borrowed));
    }
    return leftByMatched(sum, rank).scalarMultiply(fitted.space().total());
  }

  /** The covariance of the first coordinates that is left after regression on the others. */
  private static RealMatrix leftByMatched(RealMatrix joint, int rank) {
    RealMatrix left = joint;
    for (int j = rank; j < joint.getRowDimension(); j++) {
      if (left.getEntry(j, j) > Cholesky.ROUNDING * joint.getEntry(j, j)) {
        left =
            left.subtract(
                left.getColumnVector(j)
                    .outerProduct(left.getColumnVector(j))
                    .scalarMultiply(1 / left.getEntry(j, j)));
      }
    }
    return left.getSubMatrix(0, rank - 1, 0, rank - 1);
  }

  /**
   * u and then a, by column, as in {@link FittedRows#influence}. Coordinate 0 does the centring,
   * which is the stratum's own, so it has no part in a.
   */
  private static double[][] influence(FittedRows rows, LeftSide pooled) {
    double[][] whitened = rows.whitened();
    double[] coefficients = rows.coefficients();
    double[] moment = pooled.moment().clone();
    moment[0] = rows.moment()[0];
    double[][] slopes =
        Arrays.stream(pooled.information()).map(double[]::clone).toArray(double[][]::new);
    for (int j = 0; j < slopes.length; j++) {
      slopes[0][j] = 0;
      slopes[j][0] = rows.information()[j][0];
    }
    double[][] onPredictor = new double[whitened.length][whitened[0].length];
    double[] partial = new double[whitened[0].length];
    for (int j = whitened.length - 1; j > 0; j--) {
      Kernels.addScaled(partial, coefficients[j] / 2, whitened[j]);
      onPredictor[j] = Kernels.times(whitened[j], partial);
      Kernels.addScaled(partial, coefficients[j] / 2, whitened[j]);
    }
    return Stream.concat(
            Arrays.stream(rows.influence(new LeftSide(moment, () -> slopes))),
            Arrays.stream(onPredictor))
        .toArray(double[][]::new);
  }
}
