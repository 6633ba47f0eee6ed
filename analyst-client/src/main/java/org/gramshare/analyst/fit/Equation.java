package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_ROOT;
import static org.gramshare.shared.Reason.OUTSIDE_LINK;
import static org.gramshare.shared.Reason.SEPARATION;
import static org.gramshare.shared.WarningReason.NEAR_SEPARATION;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Roots;
import org.gramshare.shared.solver.SeparatingTerms;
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

  /**
   * The root, or the reason why there is none, with the names of the terms that are to blame.
   *
   * @param remark takes what the analyst should know about the root
   */
  double[] solve(List<String> names, Consumer<Warning> remark) {
    if (family.isLinear()) {
      return pooled(k -> difference(sites.get(k).theta(), sites.get(k).offset()));
    }
    Newton.Result result = Roots.find(family.link(), target(), this::at, start());
    if (result.ending() == Newton.Ending.ROOT && result.flat()) {
      remark.accept(
          NEAR_SEPARATION.warning(
              "Near separation: the data hardly bound some coefficient, so its estimate and its huge standard error mean nothing. Leave that term out, or merge its levels."));
    }
    return switch (result.ending()) {
      case ROOT -> result.coefficients();
      case DIVERGED ->
          throw noRoot(separating(result.lastStep()).stream().map(names::get).toList());
      case OVERFLOWED ->
          throw OUTSIDE_LINK.error(
              "The fitted mean overflows, or leaves the range of the %s link. Check that any offset is on the link's scale, or choose another link."
                  .formatted(family.link()));
    };
  }

  /** Whether version 0.1 would have found no root, whether or not there is one. */
  boolean stalledInVersion01() {
    if (family.isLinear()) {
      return false;
    }
    double[] start = start();
    // It allowed for an offset by its mean under every link.
    start[0] += allowanceForOffset() - pooled(k -> sites.get(k).offset())[0];
    return SearchOfVersion01.stalls(target(), b -> at(family.link(), b), start);
  }

  private double[] target() {
    return pooled(k -> sites.get(k).target());
  }

  private boolean hasRoot() {
    return Roots.exists(family.link(), target(), this::at);
  }

  /** The fit of the intercept alone, roughly so if there is an offset. */
  private double[] start() {
    double outcomeMean = pooled(k -> sites.get(k).theta())[0];
    double predictor =
        family
            .link()
            .predictor(outcomeMean)
            .orElseThrow(
                () ->
                    OUTSIDE_LINK.error(
                        "The outcome's mean, %s, is outside what the %s link can reach. Choose another link."
                            .formatted(Numbers.significant(outcomeMean), family.link())));
    double[] start = new double[space.rank()];
    start[0] = predictor - allowanceForOffset();
    return start;
  }

  /** The inverse link needs η above zero in every row. */
  private double allowanceForOffset() {
    return family.link().equals(Link.INVERSE)
        ? leastOffset()
        : pooled(k -> sites.get(k).offset())[0];
  }

  private double leastOffset() {
    return sites.stream()
        .flatMapToDouble(site -> Arrays.stream(Kernels.combine(site.z(), site.offset())))
        .min()
        .orElseThrow();
  }

  private Newton.Point at(Link link, double[] b) {
    List<FittedRows> fitted =
        IntStream.range(0, sites.size())
            .mapToObj(k -> new FittedRows(sites.get(k).z(), atSite(k, b), link))
            .toList();
    return new Newton.Point(
        pooled(k -> fitted.get(k).moment()),
        () -> pooledForm(k -> MatrixUtils.createRealMatrix(fitted.get(k).information())).getData());
  }

  /** Columns that leave no root by themselves, and of which none can be spared. */
  private List<Integer> separating(double[] step) {
    double[] moves = space.toCoefficients().operate(step);
    List<Integer> columns = space.kept().subList(1, space.rank());
    UnaryOperator<List<Integer>> toColumns = terms -> terms.stream().map(columns::get).toList();
    return toColumns.apply(
        SeparatingTerms.among(
            columns.size(),
            term -> moves[term + 1] * space.spread(columns.get(term)),
            terms ->
                !new Equation(sites, space.withOnly(toColumns.apply(terms)), family).hasRoot()));
  }

  private static GramshareException noRoot(List<String> terms) {
    if (terms.isEmpty()) {
      return NO_ROOT.error(
          "The equation has no root, even for the intercept alone. Check that any offset is on the link's scale, or choose another link.");
    }
    return SEPARATION
        .error(
            ("The equation has no root: %s, so %s without bound. Leave %s out, merge levels, or choose another"
                    + " link. If the real rows are not separated, the sample is too thin there: ask the custodian for a larger one.")
                .formatted(
                    SeparatingTerms.sentence(terms),
                    terms.size() == 1 ? "its coefficient runs off" : "their coefficients run off",
                    terms.size() == 1 ? "that term" : "one of them"))
        .with("terms", terms);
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
