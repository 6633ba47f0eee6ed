package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.ALIASED;
import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;
import static org.gramshare.shared.WarningReason.FEW_SITES_FOR_VARIANCE;
import static org.gramshare.shared.WarningReason.SINGULAR_FIT;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.Sandwich;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/**
 * Solves a model with a random intercept for sites, and finds its variance: by REML for a linear
 * model, which is exact, and otherwise by Laplace's approximation.
 */
final class MixedFitting {
  /** With fewer sites, their variance is little more than a guess. */
  private static final int FEW_SITES = 5;

  /** The share of θ over which the criterion's curvature is measured. */
  private static final double STEP = 0.01;

  private MixedFitting() {}

  /**
   * @throws GramshareException if the model or the kinds of release do not go with a random
   *     intercept
   */
  static void check(Glm model, Sites sites, List<SiteModel> models) {

    if (model.hasCommonIntercept()
        || (model.estimator() != Glm.Estimator.CORRECTED
            && model.estimator() != Glm.Estimator.NAIVE)) {
      throw BAD_OPTION.error(
          "(1 | site) goes with neither a common intercept nor the paper's other estimators.");
    }
    if (sites.strata().isPresent()
        || models.stream().anyMatch(site -> site.isNoisy() || site.imputations() > 1)) {
      throw UNSUITABLE_KIND.error(
          "(1 | site) needs exact releases: not private, imputed or a consortium's. Leave it out, and each site gets its own intercept.");
    }
    if (sites.data().size() < 2) {
      throw BAD_FORMULA.error("(1 | site) needs several releases, since each is one site.");
    }
  }

  static Solution solve(Problem problem) {
    Family family = problem.model().family();
    boolean linear = family.isLinear();
    checkSitesAreLeft(problem);
    MixedProfile best = MixedProfile.best(problem, linear);
    double dispersion = best.dispersion(linear);
    List<Pooling.Share> shares = problem.space().pooling().shares();
    FittedSites fitted =
        new FittedSites(
            best.modes().stream().map(SiteMode::fitted).toList(),
            problem.space(),
            new Pooling(
                IntStream.range(0, shares.size())
                    .mapToObj(
                        k ->
                            new Pooling.Share(
                                shares.get(k).weight(),
                                best.modes().get(k).absorbing(shares.get(k).map())))
                    .toList()));
    List<Warning> remarks = new ArrayList<>(remarks(best));
    VarianceTerms usual =
        VarianceTerms.of(problem.model(), fitted, problem.realRows(), false, remarks::add);
    VarianceTerms terms = linear ? usual.withDispersion(dispersion) : usual;
    Sandwich sandwich =
        Sandwich.of(problem.space().toCoefficients(), best.information(), problem.space().total());
    RealMatrix ofSites =
        sandwich.covariance(
            fitted
                .pooling()
                .variance(k -> () -> best.modes().get(k).variance().scalarMultiply(dispersion)));
    Curvature curvature = Curvature.at(best, linear);
    RealMatrix ofRealRows = sandwich.covariance(fitted.pooled(terms::ofRealRows)).add(ofSites);
    Map<String, Double> intercepts = new LinkedHashMap<>();
    best.modes().forEach(mode -> intercepts.put(mode.fitted().site().name(), mode.intercept()));
    return new Solution(
        problem.estimates(
            best.root(),
            linear ? ofRealRows : ofRealRows.add(curvature.ofTheta()),
            sandwich.covariance(fitted.pooled(terms::ofRelease)),
            problem.nothing(),
            new Freedom.BetweenSites(
                ofSites,
                curvature.degrees(),
                linear ? fitted.residualDegrees() : Double.POSITIVE_INFINITY)),
        Optional.of(fitted),
        terms.method(),
        terms.dispersion(),
        remarks,
        Optional.of(new MixedLikelihood(linear ? MixedProfile.best(problem, false) : best)),
        Optional.of(new Fit.RandomIntercept(best.theta() * Math.sqrt(dispersion), intercepts)));
  }

  /** Terms that are constant within sites can take up all the differences between them. */
  private static void checkSitesAreLeft(Problem problem) {
    List<SiteModel> sites = problem.sites();
    if (sites.stream()
        .allMatch(
            one ->
                problem
                    .space()
                    .spans(
                        sites.stream()
                            .map(
                                site ->
                                    site.project(Combination.constant(site.equals(one) ? 1 : 0)))
                            .toList()))) {
      throw ALIASED
          .error(
              "The model's terms already tell every site from every other, which leaves nothing for (1 | site). Leave it out, or some term that is constant within sites.")
          .with("terms", List.of("(1 | site)"));
    }
  }

  private static List<Warning> remarks(MixedProfile best) {
    List<Warning> remarks = new ArrayList<>();
    if (best.modes().size() < FEW_SITES) {
      remarks.add(
          FEW_SITES_FOR_VARIANCE.warning(
              "With only %d sites, their variance is hardly known. Without (1 | site) each gets its own intercept, which assumes less."
                  .formatted(best.modes().size())));
    }
    if (best.theta() == 0) {
      remarks.add(
          SINGULAR_FIT.warning(
              "Singular fit: the sites' variance is estimated at zero, so they have one intercept. Intervals for the intercept, and for terms that differ mainly between sites, may be too narrow."));
    }
    return remarks;
  }

  /**
   * What not knowing θ does.
   *
   * @param degrees those of a χ² that is as uncertain as θ²
   * @param ofTheta its part in the coefficients' covariance, which glmer includes and lmer does not
   */
  private record Curvature(double degrees, RealMatrix ofTheta) {
    static Curvature at(MixedProfile best, boolean restricted) {
      MixedProfile below = best.at(best.theta() * (1 - STEP));
      MixedProfile above = best.at(best.theta() * (1 + STEP));
      // Both are in terms of log θ.
      double second =
          (below.criterion(restricted)
                  - 2 * best.criterion(restricted)
                  + above.criterion(restricted))
              / (STEP * STEP);
      RealVector slopes =
          MatrixUtils.createRealVector(
                  best.problem()
                      .space()
                      .toCoefficients()
                      .operate(Kernels.minus(above.root(), below.root())))
              .mapDivide(2 * STEP);
      return best.theta() > 0 && second > 0
          ? new Curvature(second / 4, slopes.outerProduct(slopes).scalarMultiply(2 / second))
          : new Curvature(Double.POSITIVE_INFINITY, best.problem().nothing());
    }
  }

  /** By maximum likelihood, to which lme4 too refits a linear model before comparing it. */
  private record MixedLikelihood(MixedProfile full) implements Likelihood {
    @Override
    public double ratioTo(List<Integer> others) {
      return MixedProfile.best(full.problem().withOnly(others), false).criterion(false)
          - full.criterion(false);
    }

    @Override
    public Optional<Fit.Deviance> deviance() {
      Problem problem = full.problem();
      boolean linear = problem.model().family().isLinear();
      int parameters = problem.space().rank() + (linear ? 2 : 1);
      return Optional.of(
              new Fit.Deviance(
                  full.criterion(false),
                  OptionalDouble.empty(),
                  Math.round(problem.space().total()) - parameters,
                  full.criterion(false) + 2 * parameters))
          .filter(unused -> linear || GlmLikelihood.isYesNo(problem));
    }
  }
}
