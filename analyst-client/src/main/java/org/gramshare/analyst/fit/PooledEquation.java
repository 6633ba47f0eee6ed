package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.OUTSIDE_LINK;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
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
import org.gramshare.shared.text.Numbers;

/** A GLM over sites: Σ (nₖ/N) Qₖ'(tₖ − meanₖ[μ z]) = 0, in the orthonormal coordinates b. */
final class PooledEquation {

  private final Problem problem;
  private final List<SiteModel> sites;
  private final ModelSpace space;
  private final Pooling pooling;
  private final Family family;

  PooledEquation(Problem problem) {
    this.problem = problem;
    this.sites = problem.sites();
    this.space = problem.space();
    this.pooling = space.pooling();
    this.family = problem.model().family();
  }

  /**
   * The root b.
   *
   * @throws GramshareException as {@link Roots#find} does
   */
  double[] solve(Consumer<Warning> remark) {
    return family.isLinear()
        ? pooling.mean(k -> sites.get(k).leastSquaresLessOffset())
        : Roots.find(problem, some -> new PooledEquation(some).equation(), start(), remark);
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
            .mapToObj(k -> new FittedSite(sites.get(k), problem.atSite(pooling, k, root), family))
            .toList(),
        space,
        pooling);
  }

  private EstimatingEquation equation() {
    return new GlmEquation(family.link(), pooling.mean(k -> sites.get(k).target()), this::at);
  }

  private LeftSide at(Link link, double[] coefficients) {
    return pooling.leftSide(
        k ->
            new FittedRows(sites.get(k).whitened(), problem.atSite(pooling, k, coefficients), link)
                .leftSide());
  }

  /** The fit of the intercept alone, roughly so if there is an offset. */
  double[] start() {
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
}
