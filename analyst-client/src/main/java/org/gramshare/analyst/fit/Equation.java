package org.gramshare.analyst.fit;

import static org.gramshare.shared.GramshareException.notEstimable;

import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.text.Numbers;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** Σ (nₖ/N) Qₖ'(tₖ − meanₖ[μ z]) = 0, in the model's orthonormal coordinates b. */
final class Equation {
  private final List<SiteModel> sites;
  private final ModelSpace space;
  private final Family family;
  private final List<RealMatrix> toSites;

  Equation(List<SiteModel> sites, ModelSpace space, Family family) {
    this.sites = sites;
    this.space = space;
    this.family = family;
    this.toSites = IntStream.range(0, sites.size()).mapToObj(space::toSite).toList();
  }

  /** The root, or the reason why there is none, with the name of the term that is to blame. */
  double[] solve(List<String> names) {
    double[] projection = pooled(k -> difference(sites.get(k).theta(), sites.get(k).offset()));
    if (family.isLinear()) {
      return projection;
    }
    List<double[]> targets = sites.stream().map(SiteModel::target).toList();
    double[] start = new double[space.rank()];
    double outcomeMean = pooled(k -> sites.get(k).theta())[0];
    start[0] =
        family
                .link()
                .predictor(outcomeMean)
                .orElseThrow(
                    () ->
                        notEstimable(
                            "The outcome's mean, %s, is outside what the %s link can reach. Choose another link."
                                .formatted(Numbers.significant(outcomeMean), family.link())))
            - pooled(k -> sites.get(k).offset())[0];
    Newton.Result result = Newton.solve(b -> at(b, targets), start);
    if (result.ending() == Newton.Ending.ROOT) {
      return result.coefficients();
    }
    String term = names.get(steepest(result.lastStep()));
    throw notEstimable(
        result.ending() == Newton.Ending.OVERFLOWED
            ? "The fitted mean overflows, or leaves the range of the %s link, through '%s' or an offset. Check that an offset is on the link's scale, or choose another link."
                .formatted(family.link(), term)
            : "The equation has no root: the coefficient of '%s' runs off without bound, as under separation. Leave that term out, merge its levels, or choose another link."
                .formatted(term));
  }

  private Newton.Point at(double[] b, List<double[]> targets) {
    List<FittedRows> fitted = IntStream.range(0, sites.size()).mapToObj(k -> fitted(k, b)).toList();
    return Newton.point(
        pooled(k -> difference(targets.get(k), fitted.get(k).moment())),
        () -> pooledForm(k -> MatrixUtils.createRealMatrix(fitted.get(k).information())).getData());
  }

  /** The column whose coefficient moved most, in its own standard deviations. */
  private int steepest(double[] step) {
    double[] moves = space.toCoefficients().operate(step);
    return IntStream.range(1, moves.length)
        .boxed()
        .filter(i -> moves[i] != 0)
        .max(
            Comparator.comparingDouble(i -> Math.abs(moves[i]) * space.spread(space.kept().get(i))))
        .map(space.kept()::get)
        .orElse(0);
  }

  /** γₖ = Qₖb + oₖ. */
  double[] atSite(int site, double[] b) {
    double[] g = toSites.get(site).operate(b);
    Kernels.addScaled(g, 1, sites.get(site).offset());
    return g;
  }

  FittedRows fitted(int site, double[] b) {
    return new FittedRows(sites.get(site).z(), atSite(site, b), family.link());
  }

  /** Σ (nₖ/N) Qₖ'vₖ. */
  double[] pooled(IntFunction<double[]> ofSite) {
    double[] sum = new double[space.rank()];
    for (int k = 0; k < sites.size(); k++) {
      Kernels.addScaled(sum, space.weight(k), toSites.get(k).preMultiply(ofSite.apply(k)));
    }
    return sum;
  }

  /** Σ (nₖ/N) Qₖ'AₖQₖ. */
  RealMatrix pooledForm(IntFunction<RealMatrix> ofSite) {
    return IntStream.range(0, sites.size())
        .mapToObj(
            k ->
                toSites
                    .get(k)
                    .transposeMultiply(ofSite.apply(k).multiply(toSites.get(k)))
                    .scalarMultiply(space.weight(k)))
        .reduce(RealMatrix::add)
        .orElseThrow();
  }

  static double[] difference(double[] a, double[] b) {
    double[] difference = a.clone();
    Kernels.addScaled(difference, -1, b);
    return difference;
  }
}
