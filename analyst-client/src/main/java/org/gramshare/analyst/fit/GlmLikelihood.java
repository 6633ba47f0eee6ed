package org.gramshare.analyst.fit;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;

/**
 * Under a canonical link, the log-likelihood is −nF(β), but for a term in y alone. That term is
 * known for a yes/no outcome and for a linear model. For a count it is not in any Gram matrix.
 */
record GlmLikelihood(Problem problem, FittedSites fitted) implements Likelihood {
  /** Whether a model on these sites has a likelihood that its equation maximises. */
  static boolean exists(Problem problem) {
    Family family = problem.model().family();
    return family.hasLikelihood()
        && problem.sites().stream().allMatch(site -> site.isAligned() && !site.isNoisy());
  }

  @Override
  public double ratioTo(List<Integer> others) {
    Family family = problem.model().family();
    double smaller = lossWith(others);
    return family.isLinear()
        ? problem.space().total() * Math.log(smaller / loss(fitted))
        : 2 * (smaller - loss(fitted)) / (family.hasDispersion() ? fitted.pearson() : 1);
  }

  @Override
  public Optional<Fit.Deviance> deviance() {
    Family family = problem.model().family();
    if (!family.isLinear() && !isYesNo(problem)) {
      return Optional.empty();
    }
    double rows = problem.space().total();
    int rank = problem.space().rank();
    double twice = 2 * loss(fitted);
    return Optional.of(
        new Fit.Deviance(
            twice - saturated(problem),
            OptionalDouble.of(2 * lossWith(List.of()) - saturated(problem)),
            Math.round(rows) - rank,
            family.isLinear()
                ? rows * (1 + Math.log(2 * Math.PI * twice / rows)) + 2 * (rank + 1)
                : twice + 2 * rank));
  }

  /** Whether the outcome is 0 or 1, under a family that is a distribution of those. */
  static boolean isYesNo(Problem problem) {
    return problem.design().outcome().event().isPresent()
        && !problem.model().family().hasDispersion();
  }

  /** Twice the loss of a perfect fit, which under the Poisson family is 2Σy. */
  private static double saturated(Problem problem) {
    return problem.model().family().link().equals(Link.LOG)
        ? 2 * problem.sites().stream().mapToDouble(site -> site.n() * site.leastSquares()[0]).sum()
        : 0;
  }

  private double lossWith(List<Integer> others) {
    PooledEquation equation = new PooledEquation(problem.withOnly(others));
    return loss(equation.fitted(equation.solve(unused -> {})));
  }

  private static double loss(FittedSites fitted) {
    return fitted.sites().stream().mapToDouble(FittedSite::loss).sum();
  }
}
