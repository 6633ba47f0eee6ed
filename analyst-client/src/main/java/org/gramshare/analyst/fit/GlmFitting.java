package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_ROOT;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.shared.Warning;
import org.gramshare.shared.solver.Sandwich;

/** Solves a GLM whose intercepts are fixed effects, and finds its variance. */
final class GlmFitting {
  private GlmFitting() {}

  /** {@code stack} is present if the problem's sites are a consortium's strata. */
  static Solution solve(Problem problem, Optional<Stack> stack) {
    Glm model = problem.model();
    PooledEquation equation = new PooledEquation(problem);
    if (model.conventions() == Conventions.VERSION_0_1 && equation.stalledInVersion01()) {
      throw NO_ROOT.error("Version 0.1 found no root.");
    }
    List<Warning> remarks = new ArrayList<>();
    NoiseLimits noiseLimits = new NoiseLimits(model, problem.design(), problem.sites());
    double[] root = noiseLimits.root(() -> equation.solve(remarks::add));
    FittedSites fitted = equation.fitted(root);
    VarianceTerms terms =
        VarianceTerms.of(model, fitted, problem.realRows(), stack.isPresent(), remarks::add);
    noiseLimits.checkRoot(fitted);
    Sandwich sandwich = fitted.sandwich();
    Estimates estimates =
        problem.estimates(
            root,
            sandwich.covariance(fitted.pooled(terms::ofRealRows)),
            sandwich.covariance(
                stack
                    .map(strata -> strata.variance(fitted, model.family()))
                    .orElseGet(() -> fitted.pooled(terms::ofRelease))),
            sandwich.covariance(fitted.pooled(FittedSite::noise)),
            // As in R, t where a dispersion was estimated, and otherwise the normal.
            new Freedom.Fixed(
                terms.dispersion().isPresent()
                    ? fitted.residualDegrees()
                    : Double.POSITIVE_INFINITY));
    return new Solution(
        estimates,
        Optional.of(fitted),
        terms.method(),
        terms.dispersion(),
        remarks,
        GlmLikelihood.exists(problem)
            ? Optional.of(new GlmLikelihood(problem, fitted))
            : Optional.empty(),
        Optional.empty());
  }
}
