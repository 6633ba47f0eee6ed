package org.gramshare.custodian.noisy;

import java.util.Arrays;
import org.gramshare.custodian.spec.Domain;

/**
 * How ρ is divided among the queries. It follows from the domain alone, and the shares add up to 1.
 */
record Shares(Domain domain) {
  /**
   * In parts of a hundred. They were tuned on logistic regression, and the standard errors change
   * little nearby.
   */
  private static final double HISTOGRAMS = 13;

  private static final double COVARIATES = 26;
  private static final double WITH_OUTCOMES = 47;

  /**
   * With one outcome this only sets the residual variance, whose error is then far below the
   * coefficients' own noise.
   */
  private static final double OF_ONE_OUTCOME = 2;

  /** With several, it also decides a model that has one of them for a covariate. */
  private static final double AMONG_OUTCOMES = 12;

  private static final double BALANCING = 12;

  /**
   * What a slot gets beside a declared outcome, if it only goes with one, as a cost does with its
   * logarithm.
   */
  private static final double BYSTANDER = 0.1;

  double histograms() {
    return HISTOGRAMS / total();
  }

  double covariates() {
    return COVARIATES / total();
  }

  double withOutcome(int slot) {
    return WITH_OUTCOMES
        / total()
        * importance(slot)
        / Arrays.stream(domain.outcomeSlots()).mapToDouble(this::importance).sum();
  }

  double amongOutcomes() {
    return outcomes() / total();
  }

  /** For each outcome whose model is not linear. */
  double balancing() {
    return BALANCING / total() / domain.curvedOutcomes().size();
  }

  private double importance(int slot) {
    return domain.outcomes().keySet().stream().anyMatch(outcome -> domain.slotOf(outcome) == slot)
        ? 1
        : BYSTANDER;
  }

  private double outcomes() {
    return domain.outcomes().size() > 1 ? AMONG_OUTCOMES : OF_ONE_OUTCOME;
  }

  private double total() {
    return HISTOGRAMS
        + COVARIATES
        + WITH_OUTCOMES
        + outcomes()
        + (domain.curvedOutcomes().isEmpty() ? 0 : BALANCING);
  }
}
