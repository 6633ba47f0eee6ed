package org.gramshare.analyst.fit;

import java.util.List;
import java.util.Optional;

/** A fitted model's likelihood, as far as its releases give it. Each call may fit again. */
interface Likelihood {
  /**
   * Twice the log of its ratio to that of the model with only the intercept and these columns, over
   * any dispersion. Both are fitted on the same aligned or calibrated samples, so that most of the
   * samples' error cancels.
   */
  double ratioTo(List<Integer> others);

  /** Empty where only ratios are known. */
  Optional<Fit.Deviance> deviance();
}
