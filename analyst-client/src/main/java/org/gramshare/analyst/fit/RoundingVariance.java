package org.gramshare.analyst.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * What the rounding of the strata's totals adds to the variance. It is most of an intercept's only
 * at a small site, and reaches the slopes only where the plan's bounds are very wide.
 *
 * <p>An error ε in a stratum's totals moves its intercept's equation by ε's residual, εᵧ − μ'g'εₓ.
 * It also moves scatter from between sites to within them: with d the stratum's deviation, the
 * slopes' equation moves by −εₓ residual(d) − dₓ residual(ε).
 *
 * @param within the basis that the strata have in common
 */
record RoundingVariance(FittedSites fitted, StrataMeans means, Basis within, Combination outcome)
    implements VarianceTerm {
  /** A move of the slots: that of z, that of y, and that of η. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Move(double[] whitened, double outcome, double predictor) {
    double residual(double slope) {
      return outcome - slope * predictor;
    }
  }

  @Override
  public RealMatrix perRow() {
    List<Pooling.Share> shares = fitted.pooling().shares();
    double[] slopes =
        fitted.sites().stream().mapToDouble(site -> site.leftSide().information()[0][0]).toArray();
    double meanSlope =
        IntStream.range(0, slopes.length)
            .mapToDouble(k -> shares.get(k).weight() * slopes[k])
            .sum();
    List<Move> strata =
        IntStream.range(0, slopes.length).mapToObj(k -> move(means.deviation(k))).toList();
    List<Move> smallSites = means.between().stream().map(this::move).toList();
    int rank = fitted.space().rank();
    RealMatrix sum = MatrixUtils.createRealMatrix(rank, rank);
    for (StrataMeans.Axis axis : means.axes()) {
      Move error = move(axis.slots());
      double[] variances = axis.ofStrata();
      List<double[]> effects =
          IntStream.range(0, slopes.length)
              .mapToObj(
                  k ->
                      shares
                          .get(k)
                          .map()
                          .preMultiply(
                              effect(error, strata.get(k), meanSlope, error.residual(slopes[k]))))
              .toList();
      // The errors add up to zero, so only the differences between their effects count.
      double[] common = new double[rank];
      IntStream.range(0, slopes.length)
          .forEach(
              k ->
                  Kernels.addScaled(
                      common, variances[k] / Arrays.stream(variances).sum(), effects.get(k)));
      Stream<double[]> ofStrata =
          IntStream.range(0, slopes.length)
              .mapToObj(k -> scaled(Kernels.minus(effects.get(k), common), variances[k]));
      Stream<double[]> ofSmallSites =
          smallSites.stream()
              .map(
                  site ->
                      scaled(
                          shares.get(0).map().preMultiply(effect(error, site, meanSlope, 0)),
                          axis.ofSmallSite() / means.smallSiteRows()));
      RealMatrix rows =
          MatrixUtils.createRealMatrix(
              Stream.concat(ofStrata, ofSmallSites).toArray(double[][]::new));
      sum = sum.add(rows.transposeMultiply(rows));
    }
    return sum.scalarMultiply(1 / fitted.space().total());
  }

  private Move move(double[] slots) {
    double[] whitened = within.shift(slots);
    double[] coefficients = fitted.sites().get(0).coefficients();
    return new Move(
        whitened,
        outcome.shift(slots),
        Kernels.dot(whitened, Arrays.copyOfRange(coefficients, 1, coefficients.length)));
  }

  /** In a stratum's coordinates. */
  private static double[] effect(Move error, Move site, double slope, double onIntercept) {
    return DoubleStream.concat(
            DoubleStream.of(onIntercept),
            IntStream.range(0, error.whitened().length)
                .mapToDouble(
                    j ->
                        -error.whitened()[j] * site.residual(slope)
                            - site.whitened()[j] * error.residual(slope)))
        .toArray();
  }

  private static double[] scaled(double[] effect, double variance) {
    Kernels.scale(effect, Math.sqrt(variance));
    return effect;
  }
}
