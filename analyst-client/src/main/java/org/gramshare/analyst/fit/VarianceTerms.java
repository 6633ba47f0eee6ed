package org.gramshare.analyst.fit;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.gramshare.analyst.bootstrap.FittedSample;
import org.gramshare.shared.Warning;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.solver.ModelVariance;
import org.gramshare.shared.solver.RobustVariance;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.MatrixUtils;

/**
 * Chooses how each source of a GLM's variance is found at a site, in Var = H⁻¹ [Σ nₖ Lₖ'(Kₖ +
 * nₖVₖ)Lₖ] H⁻¹.
 *
 * @param subsample whether the samples are drawn from the real rows
 * @param dispersion φ, where it is estimated
 * @param method how V is found; empty if there is none
 */
record VarianceTerms(
    Glm model,
    boolean subsample,
    OptionalDouble dispersion,
    Optional<Glm.Variance> method,
    Consumer<Warning> warn) {

  static VarianceTerms of(
      Glm model, FittedSites fitted, boolean subsample, boolean stacked, Consumer<Warning> warn) {
    Family family = model.family();
    boolean dispersed = family.isLinear() || (family.hasDispersion() && !isRobust(model));
    boolean exact = family.isLinear() || model.estimator() == Glm.Estimator.NAIVE;
    boolean canBootstrap = !subsample && !stacked && model.estimator() == Glm.Estimator.CORRECTED;
    return new VarianceTerms(
        model,
        subsample,
        dispersed ? OptionalDouble.of(fitted.pearson()) : OptionalDouble.empty(),
        exact
            ? Optional.empty()
            : Optional.of(canBootstrap ? model.variance() : Glm.Variance.ANALYTIC),
        warn);
  }

  VarianceTerms withDispersion(double known) {
    return new VarianceTerms(model, subsample, OptionalDouble.of(known), method, warn);
  }

  /** K, which a fit on the real rows would have too. */
  VarianceTerm ofRealRows(FittedSite fitted) {
    if (isRobust(model)) {
      return new RobustVariance(fitted.rows(), fitted.site().outcome());
    }
    return model.family().isLinear()
        ? new LinearVariance(fitted.site().size(), dispersion.orElseThrow())
        : new ModelVariance(fitted.rows(), model.family(), dispersion.orElse(1));
  }

  /** nV: all that comes from having a release in place of the real rows. */
  VarianceTerm ofRelease(FittedSite fitted) {
    SiteModel site = fitted.site();
    if (method.isEmpty()) {
      return () -> MatrixUtils.createRealMatrix(site.size(), site.size());
    }

    VarianceTerm closedForm =
        InfluenceVariance.of(() -> site.influence(fitted.rows()), site.n(), subsample);
    return switch (method.get()) {
      case ANALYTIC -> closedForm;
      case BOOTSTRAP -> model.bootstrap().at(sampleOf(fitted), closedForm, warn);
    };
  }

  private FittedSample sampleOf(FittedSite fitted) {
    SiteModel site = fitted.site();
    return new FittedSample(
        site.name(),
        site.n(),
        fitted.rows(),
        model.family(),
        dispersion.orElse(1),
        isRobust(model),
        site::outcome);
  }

  private static boolean isRobust(Glm model) {
    return model.standardErrors() == Glm.StandardErrors.ROBUST;
  }
}
