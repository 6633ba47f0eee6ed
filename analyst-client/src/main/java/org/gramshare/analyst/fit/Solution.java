package org.gramshare.analyst.fit;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramshare.shared.Warning;

/**
 * A GLM's estimates, and how they came about.
 *
 * @param method how the variance due to synthesis was found; empty where there is none
 * @param dispersion φ, if the standard errors use one
 * @param remarks trouble that the solver or the bootstrap met
 */
record Solution(
    Estimates estimates,
    FittedSites fitted,
    Optional<Glm.Variance> method,
    OptionalDouble dispersion,
    List<Warning> remarks) {
  Solution {
    remarks = List.copyOf(remarks);
  }

  /** With only the first so many estimates. The others were allowed for, and are not reported. */
  Solution first(int count) {
    return new Solution(estimates.first(count), fitted, method, dispersion, remarks);
  }
}
