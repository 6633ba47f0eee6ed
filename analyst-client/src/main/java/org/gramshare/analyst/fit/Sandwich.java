package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.shared.Warning;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.FittedRows;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Var = H⁻¹ [Σ nₖ Lₖ'(Kₖ + nₖVₖ)Lₖ] H⁻¹, with the part that comes from V kept apart. */
final class Sandwich {
  private final Glm model;
  private final Family family;
  private final List<SiteModel> sites;
  private final ModelSpace space;
  private final Equation equation;
  private final double[] b;
  private final List<FittedRows> fitted;
  private final List<Warning> remarks = new ArrayList<>();
  private final RealMatrix covariance;
  private final RealMatrix synthesis;
  private final double dispersion;
  private final Optional<Glm.Variance> method;

  Sandwich(
      Glm model,
      boolean realRows,
      List<SiteModel> sites,
      ModelSpace space,
      Equation equation,
      double[] b) {
    this.model = model;
    this.family = model.family();
    this.sites = sites;
    this.space = space;
    this.equation = equation;
    this.b = b;
    boolean robust = model.standardErrors() == Glm.StandardErrors.ROBUST;
    this.fitted =
        family.isLinear() && !robust
            ? List.of()
            : IntStream.range(0, sites.size()).mapToObj(k -> equation.fitted(k, b)).toList();
    this.dispersion = family.hasDispersion() && (!robust || family.isLinear()) ? pearson() : 1;
    this.method =
        family.isLinear() || model.estimator() == Glm.Estimator.NAIVE
            ? Optional.empty()
            : Optional.of(
                realRows || !sites.get(0).isAligned() ? Glm.Variance.ANALYTIC : model.variance());
    List<RealMatrix> information =
        IntStream.range(0, sites.size()).mapToObj(this::information).toList();
    RealMatrix bread =
        space
            .toCoefficients()
            .multiply(Matrices.inverse(equation.pooledForm(information::get).getData()));
    UnaryOperator<RealMatrix> sandwich =
        meat ->
            symmetric(
                bread.multiply(meat).multiplyTransposed(bread).scalarMultiply(1 / space.total()));
    List<RealMatrix> meat =
        IntStream.range(0, sites.size())
            .mapToObj(k -> robust ? robustMeat(k) : modelMeat(k, information.get(k)))
            .toList();
    this.synthesis =
        sandwich.apply(
            equation.pooledForm(
                k -> v(k, information.get(k), realRows).scalarMultiply(sites.get(k).n())));
    this.covariance = sandwich.apply(equation.pooledForm(meat::get)).add(synthesis);
  }

  private RealMatrix information(int site) {
    return family.isLinear()
        ? MatrixUtils.createRealIdentityMatrix(sites.get(site).theta().length)
        : MatrixUtils.createRealMatrix(fitted.get(site).information());
  }

  private RealMatrix robustMeat(int site) {
    return MatrixUtils.createRealMatrix(fitted.get(site).robustMeat(sites.get(site).outcome()));
  }

  private RealMatrix modelMeat(int site, RealMatrix information) {
    boolean same = family.isCanonical() && !family.link().equals(Link.INVERSE);
    return (same ? information : MatrixUtils.createRealMatrix(fitted.get(site).modelMeat(family)))
        .scalarMultiply(dispersion);
  }

  /** The variance of ψ at one site. */
  private RealMatrix v(int k, RealMatrix information, boolean realRows) {
    SiteModel site = sites.get(k);
    if (method.isEmpty()) {
      return information.scalarMultiply(0);
    }
    double[] g = equation.atSite(k, b);
    if (method.get() == Glm.Variance.BOOTSTRAP) {
      Optional<RealMatrix> drawn =
          new Bootstrap(model, site, g, fitted.get(k), information.getData(), dispersion)
              .variance(remarks::add);
      if (drawn.isPresent()) {
        return drawn.get();
      }
    }
    // A subsample varies only by what it leaves out. Synthetic rows also vary with the table they
    // came from.
    double factor = 1.0 / site.m() + (realRows ? -1 : 1) / site.n();
    return covarianceOf(influence(site, fitted.get(k), information), site.m())
        .scalarMultiply(factor);
  }

  private double[][] influence(SiteModel site, FittedRows rows, RealMatrix information) {
    if (site.isAligned()) {
      return rows.influence(rows.moment(), information.getData());
    }
    double[] residual = rows.means();
    if (model.estimator() == Glm.Estimator.UNALIGNED) {
      Kernels.addScaled(residual, -1, Kernels.combine(site.z(), site.theta()));
    }
    return Arrays.stream(site.z())
        .map(column -> Kernels.times(column, residual))
        .toArray(double[][]::new);
  }

  /** Centres the columns in place. */
  static RealMatrix covarianceOf(double[][] columns, int divisor) {
    Arrays.stream(columns).forEach(column -> Kernels.shift(column, -Kernels.mean(column)));
    return MatrixUtils.createRealMatrix(Kernels.gram(columns)).scalarMultiply(1.0 / divisor);
  }

  /** Pearson's χ² over N − p. For a linear model it is exact. */
  double pearson() {
    double sum = 0;
    for (int k = 0; k < sites.size(); k++) {
      SiteModel site = sites.get(k);
      if (family.isLinear()) {
        double[] unexplained = Equation.difference(site.theta(), equation.atSite(k, b));
        sum += site.n() * (site.residualVariance() + Kernels.dot(unexplained, unexplained));
      } else {
        double[] y = site.outcome();
        double[] mu = fitted.get(k).means();
        sum +=
            site.n()
                * IntStream.range(0, y.length)
                    .mapToDouble(i -> (y[i] - mu[i]) * (y[i] - mu[i]) / family.variance(mu[i]))
                    .average()
                    .orElseThrow();
      }
    }
    return sum / residualDegrees();
  }

  /** The share of the samples' rows whose fitted mean passes a test. */
  double shareOfMeans(DoublePredicate test) {
    return fitted.stream()
        .flatMapToDouble(rows -> Arrays.stream(rows.means()))
        .map(mean -> test.test(mean) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /** The sum of squares about the mean of the outcome less the offset. */
  double totalSquares() {
    double mean =
        equation.pooled(k -> Equation.difference(sites.get(k).theta(), sites.get(k).offset()))[0];
    double sum = 0;
    for (SiteModel site : sites) {
      double[] explained = Equation.difference(site.theta(), site.offset());
      explained[0] -= mean;
      sum += site.n() * (site.residualVariance() + Kernels.dot(explained, explained));
    }
    return sum;
  }

  double residualDegrees() {
    return space.total() - space.rank();
  }

  /** As in R, t where a dispersion was estimated, and otherwise the normal. */
  double degreesOfFreedom() {
    return hasEstimatedDispersion() ? residualDegrees() : Double.POSITIVE_INFINITY;
  }

  boolean hasEstimatedDispersion() {
    return family.isLinear()
        || (family.hasDispersion() && model.standardErrors() == Glm.StandardErrors.MODEL);
  }

  double dispersion() {
    return dispersion;
  }

  RealMatrix covariance() {
    return covariance;
  }

  RealMatrix synthesis() {
    return synthesis;
  }

  Optional<Glm.Variance> method() {
    return method;
  }

  List<Warning> remarks() {
    return remarks;
  }

  private static RealMatrix symmetric(RealMatrix matrix) {
    return matrix.add(matrix.transpose()).scalarMultiply(0.5);
  }
}
