package org.gramshare.custodian.policy;

import java.util.List;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.release.ReleaseLimits;

/**
 * With few rows for its columns, a Gram matrix pins down the rows. A sample that is too large maps
 * the generator, and one that is too small gives poor intervals.
 */
public final class SizeRule {
  /** The sample of a large table, unless the steward chooses. Every fit's time grows with it. */
  private static final int USUAL_SAMPLE_ROWS = 20_000;

  /** A group's sample of so many shows the shape of its columns well enough to balance. */
  private static final int ENOUGH_FOR_A_GROUP = 1_000;

  private SizeRule() {}

  /** min(n, 20,000), moved inside the policy's bounds. */
  public static int usualSampleRows(long n, int width, Policy policy) {
    double wanted =
        (double) Math.max(Math.min(n, USUAL_SAMPLE_ROWS), fewestSampleRows(width, policy));
    return (int)
        Math.max(
            1,
            Math.min(
                wanted,
                Math.min(
                    policy.limit(Limit.MAX_SAMPLE_RATIO) * (double) n,
                    policy.limit(Limit.MAX_SAMPLE_ROWS))));
  }

  /**
   * A group's share of a sample. If that is very small it gets more, so that it can be fitted
   * alone.
   */
  public static int groupSampleRows(Proposal whole, Table group, Policy policy) {
    long n = group.moments().n();
    int most = usualSampleRows(n, group.schema().width(), policy);
    long share = Math.round((double) whole.sampleRows() * (double) n / (double) whole.n());
    int enough =
        Math.max(
            Math.min(most, ENOUGH_FOR_A_GROUP),
            Math.min(most, fewestSampleRows(group.schema().width(), policy)));
    return (int)
        (2 * share < enough || share < fewestSampleRows(group.schema().width(), policy)
            ? enough
            : share);
  }

  /** The smallest sample that the policy allows. */
  public static int fewestSampleRows(int width, Policy policy) {
    return (int) Math.max(1, Math.ceil(policy.limit(Limit.MIN_SAMPLE_ROWS_PER_COLUMN) * width));
  }

  static void check(Proposal proposal, List<Remedy> narrowing, Findings findings) {
    long n = proposal.n();
    int p = Math.max(1, proposal.schema().width());
    if (findings.recordsBreach(Limit.MIN_ROWS, (double) n)) {
      findings.addViolation(
          Limit.MIN_ROWS,
          "There are %,d complete rows, and %s are needed. Add rows, or leave out columns that many rows lack."
              .formatted(n, findings.limitText(Limit.MIN_ROWS)),
          List.of());
    }
    if (findings.recordsBreach(Limit.MIN_ROWS_PER_COLUMN, (double) n / p)) {
      long room = (long) ((double) n / findings.policy().limit(Limit.MIN_ROWS_PER_COLUMN));
      findings.addViolation(
          Limit.MIN_ROWS_PER_COLUMN,
          "%,d rows allow %,d columns after dummy coding, and there are %,d. %s"
              .formatted(n, room, p, Narrowing.advice(narrowing)),
          narrowing);
    }
    checkSample(proposal, narrowing, findings);
  }

  private static void checkSample(Proposal proposal, List<Remedy> narrowing, Findings findings) {
    long n = proposal.n();
    int p = Math.max(1, proposal.schema().width());
    int m = proposal.sampleRows();
    int usual = usualSampleRows(n, p, findings.policy());
    List<Remedy> resize = usual == m ? List.of() : List.of(Remedy.rows(usual));
    if (findings.recordsBreach(Limit.MAX_SAMPLE_RATIO, m / (double) n)) {
      findings.addViolation(
          Limit.MAX_SAMPLE_RATIO,
          "The sample has %,d rows for %,d real ones, over the ratio of %s. Make it smaller."
              .formatted(m, n, findings.limitText(Limit.MAX_SAMPLE_RATIO)),
          resize);
    }
    if (findings.recordsBreach(Limit.MAX_SAMPLE_ROWS, m)) {
      findings.addViolation(
          Limit.MAX_SAMPLE_ROWS,
          "The sample has %,d rows, over the limit of %s. Make it smaller."
              .formatted(m, findings.limitText(Limit.MAX_SAMPLE_ROWS)),
          resize);
    }
    if (findings.recordsBreach(Limit.MIN_SAMPLE_ROWS_PER_COLUMN, (double) m / p)) {
      findings.addViolation(
          Limit.MIN_SAMPLE_ROWS_PER_COLUMN,
          "The sample has %,d rows for %,d columns, and needs %s for each. Make it larger, or release fewer columns."
              .formatted(m, p, findings.limitText(Limit.MIN_SAMPLE_ROWS_PER_COLUMN)),
          resize.isEmpty() ? narrowing : resize);
    }
    ReleaseLimits.excess(proposal.schema(), m)
        .or(
            () ->
                ReleaseLimits.excessOfMatrices(
                    proposal.schema(),
                    Math.max(1 + proposal.groups().size(), proposal.imputations().tables().size())))
        .ifPresent(
            excess ->
                findings.addViolation(
                    "release-size", "Clients would refuse " + excess + ".", resize));
  }
}
