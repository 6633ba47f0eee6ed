package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.solver.CoxSample;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.FollowUp;
import org.gramshare.shared.solver.Sandwich;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Solves a Cox model with a baseline for each site, and finds its variance. The space has the
 * sites' intercepts, as for a GLM, so that the same terms are aliased. They mean nothing, and are
 * not reported.
 */
final class CoxFitting {
  private final Problem problem;
  private final List<CoxSample> samples;

  private CoxFitting(Problem problem, List<CoxSample> samples) {
    this.problem = problem;
    this.samples = samples;
  }

  static Solution solve(Problem problem, Function<SiteData, FollowUp> followUp) {
    return new CoxFitting(
            problem,
            problem.sites().stream()
                .map(site -> site.survival(followUp.apply(site.data()), problem.model().ties()))
                .toList())
        .solve();
  }

  private Solution solve() {
    List<Warning> remarks = new ArrayList<>();
    double[] root = root(problem, remarks::add);
    Pooling pooling = problem.space().pooling();
    IntFunction<double[]> atSite = k -> problem.atSite(pooling, k, root);
    double[][] information = equation(problem).at(root).information();
    Sandwich sandwich =
        Sandwich.of(problem.space().toCoefficients(), information, problem.space().total());
    VarianceTerm ofRealRows =
        problem.model().standardErrors() == Glm.StandardErrors.ROBUST
            ? pooling.variance(k -> () -> samples.get(k).robustVariance(atSite.apply(k)))
            : () -> MatrixUtils.createRealMatrix(information);
    boolean naive = problem.model().estimator() == Glm.Estimator.NAIVE;
    RealMatrix ofReleases =
        naive
            ? problem.nothing()
            : sandwich.covariance(
                pooling.variance(
                    k ->
                        InfluenceVariance.of(
                            () -> samples.get(k).influence(atSite.apply(k)),
                            problem.sites().get(k).n(),
                            problem.realRows())));
    return new Solution(
        problem.estimates(
            root,
            sandwich.covariance(ofRealRows),
            ofReleases,
            problem.nothing(),
            new Freedom.Fixed(Double.POSITIVE_INFINITY)),
        Optional.empty(),
        naive ? Optional.empty() : Optional.of(Glm.Variance.ANALYTIC),
        OptionalDouble.empty(),
        remarks,
        Optional.of(new PartialLikelihood(root)),
        Optional.empty());
  }

  /** Its level rests on the sample's size, so only its ratios mean anything. */
  private final class PartialLikelihood implements Likelihood {
    private final double[] root;

    PartialLikelihood(double[] root) {
      this.root = root;
    }

    @Override
    public double ratioTo(List<Integer> others) {
      Problem smaller = problem.withOnly(others);
      return 2 * (loss(smaller, root(smaller, unused -> {})) - loss(problem, root));
    }

    private double loss(Problem some, double[] at) {
      Pooling pooling = some.space().pooling();
      return IntStream.range(0, samples.size())
          .mapToDouble(
              k -> some.sites().get(k).n() * samples.get(k).loss(some.atSite(pooling, k, at)))
          .sum();
    }

    @Override
    public Optional<Fit.Deviance> deviance() {
      return Optional.empty();
    }
  }

  private double[] root(Problem some, Consumer<Warning> remark) {
    return Roots.find(some, this::equation, new double[some.space().rank()], remark);
  }

  private EstimatingEquation equation(Problem some) {
    Pooling pooling = some.space().pooling();
    return EstimatingEquation.of(
        pooling.mean(k -> samples.get(k).target()),
        at -> pooling.leftSide(k -> samples.get(k).at(some.atSite(pooling, k, at))));
  }
}
