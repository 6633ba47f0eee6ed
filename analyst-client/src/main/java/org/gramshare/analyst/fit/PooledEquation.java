package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_ROOT;
import static org.gramshare.shared.Reason.OUTSIDE_LINK;
import static org.gramshare.shared.Reason.SEPARATION;
import static org.gramshare.shared.WarningReason.NEAR_SEPARATION;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.GlmEquation;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Search;
import org.gramshare.shared.solver.SeparatingTerms;
import org.gramshare.shared.text.Numbers;

/** A GLM over sites: Σ (nₖ/N) Qₖ'(tₖ − meanₖ[μ z]) = 0, in the orthonormal coordinates b. */
final class PooledEquation {
  private final List<SiteModel> sites;
  private final ModelSpace space;
  private final Pooling pooling;
  private final Family family;

  PooledEquation(List<SiteModel> sites, ModelSpace space, Family family) {
    this.sites = sites;
    this.space = space;
    this.pooling = space.pooling();
    this.family = family;
  }

  /**
   * The root b.
   *
   * @param remark takes what the analyst should know about the root
   * @throws GramshareException if there is none, with the terms that are to blame
   */
  double[] solve(List<String> names, Consumer<Warning> remark) {
    if (family.isLinear()) {
      return pooling.mean(k -> sites.get(k).leastSquaresLessOffset());
    }
    Search search = Newton.SOLVER.solve(equation(), start());
    if (search.foundRoot() && search.flat()) {
      remark.accept(
          NEAR_SEPARATION.warning(
              "Near separation: the data hardly bound some coefficient, so its estimate and its huge standard error mean nothing. Leave that term out, or merge its levels."));
    }
    return switch (search.ending()) {
      case ROOT -> search.coefficients();
      case DIVERGED ->
          throw noRoot(separating(search.lastStep()).stream().map(names::get).toList());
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
    start[0] += allowanceForOffset() - pooling.mean(k -> sites.get(k).offset())[0];
    return !new SearchOfVersion01().solve(equation(), start).foundRoot();
  }

  /** Every site at the root. */
  FittedSites fitted(double[] root) {
    return new FittedSites(
        IntStream.range(0, sites.size())
            .mapToObj(k -> new FittedSite(sites.get(k), atSite(k, root), family))
            .toList(),
        space,
        pooling);
  }

  private EstimatingEquation equation() {
    return new GlmEquation(family.link(), pooling.mean(k -> sites.get(k).target()), this::at);
  }

  private LeftSide at(Link link, double[] coefficients) {
    return pooling.leftSide(
        k -> new FittedRows(sites.get(k).whitened(), atSite(k, coefficients), link).leftSide());
  }

  /** γₖ = Qₖb + oₖ. */
  private double[] atSite(int site, double[] coefficients) {
    return Kernels.plusScaled(pooling.toPart(site, coefficients), 1, sites.get(site).offset());
  }

  /** The fit of the intercept alone, roughly so if there is an offset. */
  private double[] start() {
    double outcomeMean = pooling.mean(k -> sites.get(k).leastSquares())[0];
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
        : pooling.mean(k -> sites.get(k).offset())[0];
  }

  private double leastOffset() {
    return sites.stream()
        .flatMapToDouble(site -> Arrays.stream(Kernels.combine(site.whitened(), site.offset())))
        .min()
        .orElseThrow();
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
                new PooledEquation(sites, space.withOnly(toColumns.apply(terms)), family)
                    .equation()));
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
}
