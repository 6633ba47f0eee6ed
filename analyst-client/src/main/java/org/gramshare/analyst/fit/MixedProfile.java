package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_ROOT;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.Newton;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * A model with a random intercept for sites, at the best fixed effects for one θ. That is the
 * intercept's standard deviation, over the residuals' in a linear model, as in R's lme4.
 *
 * @param root the fixed effects b
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record MixedProfile(Problem problem, double theta, double[] root, List<SiteMode> modes) {
  /**
   * The search looks first at this θ, and then at four times as much for as long as that is better.
   */
  private static final double FIRST = 1.0 / 64;

  /** Sites this far apart are as good as fixed effects. */
  private static final double LARGEST = 1e4;

  /** Under this share of the standard error of the largest site's mean, θ is as good as zero. */
  private static final double NEGLIGIBLE = 0.01;

  /** The share of θ over which the criterion's slope is measured. */
  private static final double STEP = 2e-4;

  /**
   * At the θ that minimises the criterion. Its slope finds that to twice the digits that its value
   * would.
   */
  static MixedProfile best(Problem problem, boolean restricted) {
    MixedProfile none = at(problem, 0, new PooledEquation(problem).solve(unused -> {}));
    List<MixedProfile> grid = none.grid(restricted);
    MixedProfile near =
        Collections.min(grid, Comparator.comparingDouble(one -> one.criterion(restricted)));
    UnivariateFunction slope =
        log ->
            near.at(Math.exp(log + STEP)).criterion(restricted)
                - near.at(Math.exp(log - STEP)).criterion(restricted);
    double least =
        NEGLIGIBLE
            / Math.sqrt(problem.sites().stream().mapToDouble(SiteModel::n).max().orElseThrow());
    double low = Math.log(near.theta <= FIRST ? least : near.theta / 4);
    double high = Math.log(near.theta == 0 ? FIRST : 4 * near.theta);
    if (!(slope.value(low) < 0 && slope.value(high) > 0)) {
      return near;
    }
    return near.at(
        Math.exp(
            new BrentSolver(0, problem.model().family().isLinear() ? 1e-9 : 1e-6, 0)
                .solve(200, slope, low, high)));
  }

  /** This one, and then larger θ up to 1 at least, since the criterion can rise before it falls. */
  private List<MixedProfile> grid(boolean restricted) {
    List<MixedProfile> grid = new ArrayList<>(List.of(this, at(FIRST)));
    for (int last = 1;
        grid.get(last).theta < 1
            || (grid.get(last).theta < LARGEST
                && grid.get(last).criterion(restricted) < grid.get(last - 1).criterion(restricted));
        last++) {
      grid.add(grid.get(last).at(4 * grid.get(last).theta));
    }
    return grid;
  }

  /** The same model at another θ. */
  MixedProfile at(double other) {
    return at(problem, other, root);
  }

  private static MixedProfile at(Problem problem, double theta, double[] start) {
    EstimatingEquation equation = equation(problem, theta);
    double[] root =
        problem.model().family().isLinear()
            ? Kernels.plusScaled(
                start,
                1,
                Newton.step(equation.target(), equation.at(start))
                    .orElseThrow(
                        () ->
                            NO_ROOT.error(
                                "The sites differ too much for a random intercept. Leave out (1 | site), and each gets its own.")))
            : Roots.find(problem, some -> equation(some, theta), start, unused -> {});
    return new MixedProfile(
        problem, theta, root, modes(problem, problem.space().pooling(), theta, root));
  }

  private static EstimatingEquation equation(Problem problem, double theta) {
    Pooling pooling = problem.space().pooling();
    return EstimatingEquation.of(
        pooling.mean(k -> problem.sites().get(k).leastSquares()),
        at -> {
          List<SiteMode> modes = modes(problem, pooling, theta, at);
          return pooling.leftSide(k -> modes.get(k).leftSide());
        });
  }

  private static List<SiteMode> modes(Problem problem, Pooling pooling, double theta, double[] at) {
    return IntStream.range(0, problem.sites().size())
        .parallel()
        .mapToObj(
            k ->
                SiteMode.of(
                    problem.sites().get(k),
                    problem.atSite(pooling, k, at),
                    theta * theta,
                    problem.model().family()))
        .toList();
  }

  /** J of the fixed effects. */
  double[][] information() {
    return problem.space().pooling().leftSide(k -> modes.get(k).leftSide()).information();
  }

  /** σ² of a linear model, and otherwise 1. */
  double dispersion(boolean restricted) {
    return problem.model().family().isLinear() ? penalisedLoss() / degrees(restricted) : 1;
  }

  /**
   * −2 log-likelihood, but for a count's term in y alone. The restricted one also lacks a constant.
   */
  double criterion(boolean restricted) {
    double determinants = modes.stream().mapToDouble(SiteMode::logDeterminant).sum();
    if (!problem.model().family().isLinear()) {
      return penalisedLoss() + determinants;
    }
    if (restricted) {
      Cholesky factor = Cholesky.of(information(), 0);
      determinants +=
          IntStream.range(0, factor.rank())
              .mapToDouble(j -> 2 * Math.log(factor.column(factor.kept()[j])[j]))
              .sum();
    }
    return determinants
        + degrees(restricted) * (1 + Math.log(2 * Math.PI * dispersion(restricted)));
  }

  private double penalisedLoss() {
    return modes.stream().mapToDouble(SiteMode::penalisedLoss).sum();
  }

  private double degrees(boolean restricted) {
    return problem.space().total() - (restricted ? problem.space().rank() : 0);
  }
}
