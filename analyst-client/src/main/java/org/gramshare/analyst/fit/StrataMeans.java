package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The strata's means, as well as a consortium's release tells them, and the scatter that is left
 * within sites.
 *
 * <p>A stratum's total is known twice: rounded, and through its sample. The two are weighed by
 * their precisions, and the results are then moved to add up to the exact sum. That is done along
 * axes in which both the rows and the rounding errors are uncorrelated, so each axis is a problem
 * in one number.
 */
final class StrataMeans {
  /**
   * Before anything is known of a site, its mean is taken to be off by about a third of a standard
   * deviation. It matters only where rounding is coarse.
   */
  private static final double BETWEEN_SITES = 0.1;

  private final Moments pooled;
  private final Strata strata;
  private final List<Axis> axes = new ArrayList<>();

  /** For each stratum, its means less the pooled ones, by slot. */
  private final double[][] deviations;

  /**
   * Vectors by slot, whose outer products add up to the scatter between the sites of the shared
   * stratum.
   */
  private final List<double[]> between = new ArrayList<>();

  /**
   * One axis.
   *
   * @param slots how far each slot moves along one standard deviation of it
   * @param ofStrata the variance of the error in each stratum's total, before they are made to add
   *     up
   * @param ofSmallSite the same for one of the sites that gave their means
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Axis(double[] slots, double[] ofStrata, double ofSmallSite) {}

  private StrataMeans(Moments pooled, Strata strata) {
    this.pooled = pooled;
    this.strata = strata;
    this.deviations = new double[strata.all().size()][pooled.width()];
  }

  static StrataMeans of(Moments pooled, Strata strata, List<Rows> samples) {
    StrataMeans means = new StrataMeans(pooled, strata);
    Basis basis = Basis.ofAll(pooled);
    if (basis.size() > 1) {
      means.estimate(basis, samples);
    }
    return means;
  }

  private void estimate(Basis basis, List<Rows> samples) {
    List<Stratum> all = strata.all();
    List<double[]> rounded =
        all.stream()
            .map(
                stratum ->
                    basis.shift(
                        bySlot(
                            slot ->
                                stratum.isShared()
                                    ? 0
                                    : stratum.totals().get(slot) / (double) stratum.rows()
                                        - pooled.mean(slot))))
            .toList();
    List<double[]> sampled =
        samples.stream()
            .map(
                sample ->
                    basis.shift(
                        bySlot(slot -> Kernels.mean(sample.slot(slot)) - pooled.mean(slot))))
            .toList();
    List<double[]> smallSites =
        strata.between().map(StrataMeans::roots).orElse(List.of()).stream()
            .map(basis::shift)
            .toList();
    smallSites.forEach(unused -> between.add(new double[pooled.width()]));
    List<double[]> loadings =
        IntStream.range(0, pooled.width())
            .mapToObj(
                slot -> Arrays.copyOfRange(basis.project(Combination.slot(slot)), 1, basis.size()))
            .toList();
    EigenDecompositionSymmetric rounding =
        new EigenDecompositionSymmetric(roundingCovariance(basis));
    for (int a = 0; a < basis.size() - 1; a++) {
      double[] axis = rounding.getEigenvector(a).toArray();
      double[] slots = bySlot(slot -> Kernels.dot(loadings.get(slot), axis));
      double noise = Math.max(rounding.getEigenvalue(a), Double.MIN_NORMAL);
      double[] variances =
          addStrata(
              slots,
              noise,
              k -> Kernels.dot(rounded.get(k), axis),
              k -> Kernels.dot(sampled.get(k), axis));
      double gain = unknown(smallSiteRows()) / (unknown(smallSiteRows()) + noise);
      IntStream.range(0, between.size())
          .forEach(
              i ->
                  Kernels.addScaled(
                      between.get(i), gain * Kernels.dot(smallSites.get(i), axis), slots));
      axes.add(new Axis(slots, variances, gain * noise));
    }
  }

  /**
   * Adds one axis to the strata's deviations, and returns the variances of their totals along it.
   */
  private double[] addStrata(
      double[] slots, double noise, IntToDoubleFunction rounded, IntToDoubleFunction sampled) {
    double[] totals = new double[deviations.length];
    double[] variances = new double[deviations.length];
    for (int k = 0; k < totals.length; k++) {
      Stratum stratum = strata.all().get(k);
      double rows = (double) stratum.rows();
      double ofSample = rows * (1 + rows / stratum.sampleRows());
      double gain = ofSample / (ofSample + noise);
      totals[k] =
          stratum.isShared()
              ? 0
              : rows * (gain * rounded.applyAsDouble(k) + (1 - gain) * sampled.applyAsDouble(k));
      variances[k] = stratum.isShared() ? unknown(rows) : gain * noise;
    }
    double excess = Arrays.stream(totals).sum() / Arrays.stream(variances).sum();
    for (int k = 0; k < totals.length; k++) {
      Kernels.addScaled(
          deviations[k],
          (totals[k] - excess * variances[k]) / (double) strata.all().get(k).rows(),
          slots);
    }
    return variances;
  }

  /** The variance of the total of so many people, of whose site nothing is known. */
  private static double unknown(double rows) {
    return rows * (1 + BETWEEN_SITES * rows);
  }

  private RealMatrix roundingCovariance(Basis basis) {
    double[][] errors =
        Arrays.stream(basis.keptSlots())
            .mapToObj(
                kept ->
                    basis.shift(
                        bySlot(
                            slot ->
                                slot == kept
                                    ? Math.sqrt(strata.roundingVariances().get(slot))
                                    : 0)))
            .toArray(double[][]::new);
    return MatrixUtils.createRealMatrix(
        Kernels.gram(MatrixUtils.createRealMatrix(errors).transpose().getData()));
  }

  private static List<double[]> roots(Strata.Between between) {
    Moments scatter = between.scatter();
    Cholesky root =
        Cholesky.of(
            IntStream.range(0, scatter.width())
                .mapToObj(
                    j ->
                        IntStream.range(0, scatter.width())
                            .mapToDouble(k -> scatter.crossProduct(j, k))
                            .toArray())
                .toArray(double[][]::new));
    return IntStream.range(0, root.rank())
        .mapToObj(
            i ->
                root.transposeTimes(
                    IntStream.range(0, root.rank()).mapToDouble(j -> j == i ? 1 : 0).toArray()))
        .toList();
  }

  private double[] bySlot(IntToDoubleFunction value) {
    return IntStream.range(0, pooled.width()).mapToDouble(value).toArray();
  }

  /** The mean size of the small sites that gave their means. */
  double smallSiteRows() {
    return strata.between().map(some -> (double) some.scatter().n() / some.sites()).orElse(1.0);
  }

  List<Axis> axes() {
    return axes;
  }

  double[] deviation(int stratum) {
    return deviations[stratum];
  }

  List<double[]> between() {
    return between;
  }

  /**
   * Each stratum's size and means, with the covariance within sites, which is known only for all of
   * them together.
   */
  List<Moments> moments() {
    double[][] within =
        IntStream.range(0, pooled.width())
            .mapToObj(j -> bySlot(k -> within(Math.max(j, k), Math.min(j, k))))
            .toArray(double[][]::new);
    return IntStream.range(0, deviations.length)
        .mapToObj(
            k -> {
              long rows = strata.all().get(k).rows();
              double share = (double) rows / (double) pooled.n();
              return Moments.of(
                  rows,
                  bySlot(slot -> pooled.mean(slot) + deviations[k][slot]),
                  Arrays.stream(within)
                      .map(row -> Arrays.stream(row).map(value -> share * value).toArray())
                      .toArray(double[][]::new));
            })
        .toList();
  }

  private double within(int j, int k) {
    double left =
        pooled.crossProduct(j, k)
            - IntStream.range(0, deviations.length)
                .mapToDouble(
                    s -> (double) strata.all().get(s).rows() * deviations[s][j] * deviations[s][k])
                .sum()
            - between.stream().mapToDouble(root -> root[j] * root[k]).sum();
    return j == k ? Math.max(0, left) : left;
  }
}
