package org.gramshare.custodian.policy;

import org.gramshare.shared.plan.UsualLimits;

/** A key of policy.yaml. Each bounds one measure of a release, from below or from above. */
public enum Limit {
  MIN_ROWS("min-rows", Side.FLOOR, UsualLimits.ROWS, "Rows in the table."),
  MIN_ROWS_PER_COLUMN(
      "min-rows-per-column",
      Side.FLOOR,
      UsualLimits.ROWS_PER_COLUMN,
      "Rows for each column after dummy coding, so that the Gram matrix cannot pin down the rows."),
  MAX_SAMPLE_RATIO(
      "max-sample-ratio",
      Side.CEILING,
      1,
      "Synthetic rows for each real row. A large sample maps the generator."),
  MAX_SAMPLE_ROWS("max-sample-rows", Side.CEILING, 100_000, "Synthetic rows in one release."),
  MIN_SAMPLE_ROWS_PER_COLUMN(
      "min-sample-rows-per-column",
      Side.FLOOR,
      10,
      "Synthetic rows for each column, so that intervals can be trusted."),
  MAX_LEVELS(
      "max-levels",
      Side.CEILING,
      40,
      "Levels of a factor. More suggests an identifier or free text."),
  MIN_LEVEL_COUNT(
      "min-level-count",
      Side.FLOOR,
      UsualLimits.ROWS_PER_LEVEL,
      "Rows in each level, and on each side of a two-valued number."),
  MIN_CELL_COUNT(
      "min-cell-count",
      Side.FLOOR,
      3,
      "Rows in each cell, unless it is empty, of every two-way table of such columns."),
  MAX_LEVERAGE(
      "max-leverage",
      Side.CEILING,
      0.33,
      "Leverage of any row. Columns that isolate s people give them at least 1/s."),
  MIN_COPY_COUNT(
      "min-copy-count",
      Side.FLOOR,
      3,
      "People who must share a real row before a synthetic row may be a copy of it."),
  MAX_NEAR_COPIES(
      "max-near-copies",
      Side.CEILING,
      0.01,
      "Share of the sample that are near copies of a real row, beyond what real rows are of each other."),
  MAX_MEMBERSHIP_AUC(
      "max-membership-auc",
      Side.CEILING,
      0.6,
      "How well nearness to the sample, or distance from it, tells members from others. 0.5 is chance."),
  MAX_GRAM_AUC(
      "max-gram-auc",
      Side.CEILING,
      UsualLimits.GRAM_AUC,
      "How well the Gram matrix, with what balancing adds, tells members from others. 0.5 is chance."),
  MIN_CHANGE(
      "min-change",
      Side.FLOOR,
      10,
      "People by whom a table must differ from every earlier release, if it differs at all."),
  MIN_ROWS_PER_IMPUTATION(
      "min-rows-per-imputation",
      Side.FLOOR,
      10,
      "People, for each imputation, in whom an imputed value must vary. With fewer, it is the same in all."),
  SAMPLE_BUDGET(
      "sample-budget",
      Side.CEILING,
      3,
      "Synthetic rows ever released from unchanged data, for each real row."),
  MAX_EPSILON(
      "max-epsilon",
      Side.CEILING,
      4,
      "The epsilons of all private releases together, for each population that specs name, or else for the node.");

  private enum Side {
    FLOOR,
    CEILING
  }

  private final String key;
  private final Side side;
  private final double standard;
  private final String meaning;

  Limit(String key, Side side, double standard, String meaning) {
    this.key = key;
    this.side = side;
    this.standard = standard;
    this.meaning = meaning;
  }

  /** The key in policy.yaml, in the log and beside each stored release. It can never change. */
  public String key() {
    return key;
  }

  /** What it bounds. */
  public String meaning() {
    return meaning;
  }

  /** Whether a measure must be at least the limit, and not at most. */
  public boolean isFloor() {
    return side == Side.FLOOR;
  }

  double standard() {
    return standard;
  }
}
