package org.gramshare.analyst.fit;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import org.gramshare.shared.Warning;

/**
 * A model's estimates, and how they came about.
 *
 * @param fitted the sites at the root, if the model has a mean. They are those of the first
 *     imputation
 * @param method how the variance due to synthesis was found; empty where there is none
 * @param dispersion φ, if the standard errors use one
 * @param remarks trouble that the solver or the bootstrap met
 */
record Solution(
    Estimates estimates,
    Optional<FittedSites> fitted,
    Optional<Glm.Variance> method,
    OptionalDouble dispersion,
    List<Warning> remarks,
    Optional<Likelihood> likelihood,
    Optional<Fit.RandomIntercept> random) {
  Solution {
    remarks = List.copyOf(remarks);
  }

  /** With only some of the estimates. The others were allowed for, and are not reported. */
  Solution only(Predicate<String> reported) {
    return new Solution(
        estimates.only(reported), fitted, method, dispersion, remarks, likelihood, random);
  }

  /** How many fits it combines. */
  int imputations() {
    return estimates.freedom() instanceof Freedom.Imputed imputed ? imputed.imputations() : 1;
  }

  /** The sites at the root, of a model that is known to have a mean. */
  FittedSites means() {
    return fitted.orElseThrow();
  }
}
