package org.gramshare.shared;

import java.util.Map;

/**
 * Why there is a warning, for programs. A code keeps its meaning in every later version, and later
 * versions add more.
 */
public enum WarningReason {
  /** The fit takes synthetic rows for real ones. */
  NAIVE_FIT("naive-fit"),
  /** Nobody named the outcome's event. */
  GUESSED_EVENT("guessed-event"),
  /** A '.' leaves out columns that not every site released. */
  COLUMNS_LEFT_OUT("columns-left-out"),
  /** The sites' levels of a factor do not match. */
  LEVELS_UNMATCHED("levels-unmatched"),
  /** A site merged levels, and the sites' levels differ. */
  MERGES_DIFFER("merges-differ"),
  /** The releases were not all made under one plan. */
  MIXED_PLANS("mixed-plans"),
  /** No site kept a level of the plan apart, so it has no effect of its own. */
  LEVEL_NOWHERE_APART("level-nowhere-apart"),
  /** A filled column is in the model, and its flag is not. */
  FILLED_WITHOUT_FLAG("filled-without-flag"),
  /** A column of two values was filled. */
  FILLED_TWO_VALUES("filled-two-values"),
  /** Many of a column's values were imputed only once, so their uncertainty is left out. */
  IMPUTED_ONCE("imputed-once"),
  /** The steward's corrected fit was far from the real one. */
  POOR_FIDELITY("poor-fidelity"),
  /** The steward's model had no solution. */
  UNKNOWN_FIDELITY("unknown-fidelity"),
  /** Most of the information on an effect is missing. */
  MUCH_MISSING("much-missing"),
  /** Many events are at the cap of a survival time. */
  TIMES_CAPPED("times-capped"),
  /** Some levels have few synthetic rows. */
  THIN_LEVELS("thin-levels"),
  /** There are few events for each coefficient. */
  FEW_EVENTS("few-events"),
  /** Model-based intervals are too narrow. */
  OVERDISPERSION("overdispersion"),
  /** The likelihood-ratio tests leave out some of the variance. */
  RATIO_TESTS_DOUBTFUL("ratio-tests-doubtful"),
  /** There are few sites for a random intercept. */
  FEW_SITES_FOR_VARIANCE("few-sites"),
  /** A random intercept's variance is estimated at zero. */
  SINGULAR_FIT("singular-fit"),
  /** Some fitted probabilities are above 1. */
  PROBABILITY_ABOVE_ONE("probability-above-one"),
  /** The data hardly bound some coefficient. */
  NEAR_SEPARATION("near-separation"),
  /** The real rows may be separated, though the sample is not. */
  POSSIBLE_SEPARATION("possible-separation"),
  /** Synthesis is a large share of some variances. */
  SYNTHESIS_DOMINATES("synthesis-dominates"),
  /** Many resamples failed, so exponential weights were used. */
  BOOTSTRAP_REWEIGHTED("bootstrap-reweighted"),
  /** Many draws failed, so the closed form was used. */
  BOOTSTRAP_ABANDONED("bootstrap-abandoned"),
  /** A few draws failed. */
  DRAWS_LEFT_OUT("draws-left-out"),
  /** A site alone cannot estimate some terms. */
  META_WITHOUT_TERMS("meta-without-terms"),
  /** A site cannot be fitted alone. */
  META_WITHOUT_SITE("meta-without-site"),
  /** Many of a consortium's people are at sites so small that they share one intercept. */
  SHARED_INTERCEPT("shared-intercept"),
  /**
   * Much of a consortium's sample is borrowed from other sites, or was made from the Gram matrix
   * alone.
   */
  ASSUMED_SHAPE("assumed-shape"),
  /** A private release was not made for the model's outcome. */
  OUTCOME_NOT_DECLARED("outcome-not-declared"),
  /** Much of what a private release knows of a term comes from people whom it gives less weight. */
  EXTREMES_WEIGHTED("extremes-weighted"),
  /** Robust standard errors rest on the spread that a private release assumes for its outcome. */
  ASSUMED_SPREAD("assumed-spread"),
  /** Two releases of one node may hold the same people. */
  MAY_SHARE_PEOPLE("may-share-people"),
  /** An exact release may hold a private release's people, and the guarantee does not cover it. */
  NOT_COVERED("not-covered"),
  /** Cells do not fit the spec, and a private release is not refused for that. */
  CELLS_DO_NOT_FIT("cells-do-not-fit"),
  /** The noise would swamp some terms of a declared model. */
  WOULD_BE_SWAMPED("would-be-swamped"),
  /** A checkpoint has signatures besides the node's. */
  UNCHECKED_SIGNATURES("unchecked-signatures"),
  /** No pinned node has the key that was distrusted. */
  KEY_NOT_PINNED("key-not-pinned"),
  /** An outcome with few values is taken for a number. */
  OUTCOME_MAY_BE_CODES("outcome-may-be-codes"),
  /** Many values are beyond the plan's bounds, which suggests another unit. */
  BEYOND_PLAN_BOUNDS("beyond-plan-bounds"),
  /** The site lacks what some of the plan's models need. */
  MODELS_NOT_JOINED("models-not-joined"),
  /** Many incomplete rows are dropped. */
  ROWS_DROPPED("rows-dropped"),
  /** The policy leaves no room to balance the sample for an outcome. */
  NOT_BALANCED("not-balanced"),
  /** The Gram matrix tells much about its members, and the policy has no limit on that. */
  MEMBERSHIP_UNGUARDED("membership-unguarded"),
  /** The node's home is on a network file system. */
  NETWORK_FILE_SYSTEM("network-file-system"),
  /** The keys were encrypted under a garbled passphrase. */
  WEAK_KEYS("weak-keys");

  private final String code;

  WarningReason(String code) {
    this.code = code;
  }

  /** The name in JSON. */
  public String code() {
    return code;
  }

  /** A warning for this reason. The message says what is wrong, and what to do. */
  public Warning warning(String message) {
    return new Warning(this, message, Map.of());
  }
}
