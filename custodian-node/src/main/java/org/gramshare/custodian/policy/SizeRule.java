package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.release.ReleaseLimits;

/**
 * With few rows for its columns, a Gram matrix pins down the rows. A sample that is too large maps
 * the generator, and one that is too small gives poor intervals.
 */
public final class SizeRule {
  private static final int USUAL_SAMPLE_ROWS = 20_000;

  private SizeRule() {}

  /** min(n, 20,000), moved inside the policy's bounds. */
  public static int usualSampleRows(long n, int width, Policy policy) {
    double wanted =
        Math.max(
            (double) Math.min(n, USUAL_SAMPLE_ROWS),
            Math.ceil(policy.limit(Limit.MIN_SAMPLE_ROWS_PER_COLUMN) * width));
    return (int)
        Math.max(
            1,
            Math.min(
                wanted,
                Math.min(
                    policy.limit(Limit.MAX_SAMPLE_RATIO) * (double) n,
                    policy.limit(Limit.MAX_SAMPLE_ROWS))));
  }

  static void check(Proposal proposal, Findings findings) {
    long n = proposal.n();
    int p = Math.max(1, proposal.schema().width());
    proposal
        .table()
        .repetition()
        .ifPresent(found -> findings.object("one-row-per-person", found.problem(), found.remedies()));
    if (findings.breaks(Limit.MIN_ROWS, (double) n)) {
      findings.object(
          Limit.MIN_ROWS,
          "There are %,d complete rows, and %s are needed. Add rows."
              .formatted(n, findings.limit(Limit.MIN_ROWS)),
          List.of());
    }
    if (findings.breaks(Limit.MIN_ROWS_PER_COLUMN, (double) n / p)) {
      long room = (long) ((double) n / findings.policy().limit(Limit.MIN_ROWS_PER_COLUMN));
      findings.object(
          Limit.MIN_ROWS_PER_COLUMN,
          "%,d rows allow %,d columns after dummy coding, and there are %,d. Release fewer, or merge levels."
              .formatted(n, room, p),
          widestColumns(proposal, p - room));
    }
    checkSample(proposal, n, p, findings);
  }

  private static void checkSample(Proposal proposal, long n, int p, Findings findings) {
    int m = proposal.sampleRows();
    int usual = usualSampleRows(n, p, findings.policy());
    List<Remedy> resize = usual == m ? List.of() : List.of(Remedy.rows(usual));
    if (findings.breaks(Limit.MAX_SAMPLE_RATIO, m / (double) n)) {
      findings.object(
          Limit.MAX_SAMPLE_RATIO,
          "The sample has %,d rows for %,d real ones, over the ratio of %s. Make it smaller."
              .formatted(m, n, findings.limit(Limit.MAX_SAMPLE_RATIO)),
          resize);
    }
    if (findings.breaks(Limit.MAX_SAMPLE_ROWS, m)) {
      findings.object(
          Limit.MAX_SAMPLE_ROWS,
          "The sample has %,d rows, over the limit of %s. Make it smaller."
              .formatted(m, findings.limit(Limit.MAX_SAMPLE_ROWS)),
          resize);
    }
    if (findings.breaks(Limit.MIN_SAMPLE_ROWS_PER_COLUMN, (double) m / p)) {
      findings.object(
          Limit.MIN_SAMPLE_ROWS_PER_COLUMN,
          "The sample has %,d rows for %,d columns, and needs %s for each. Make it larger, or release fewer columns."
              .formatted(m, p, findings.limit(Limit.MIN_SAMPLE_ROWS_PER_COLUMN)),
          resize);
    }
    ReleaseLimits.excess(proposal.schema(), m)
        .ifPresent(
            excess ->
                findings.object("release-size", "Clients would refuse " + excess + ".", resize));
  }

  private static List<Remedy> widestColumns(Proposal proposal, long surplus) {
    List<Column> columns = new ArrayList<>(proposal.schema().columns());
    Collections.reverse(columns);
    columns.sort(Comparator.comparingInt(Column::width).reversed());
    List<Remedy> remedies = new ArrayList<>();
    for (Column column : columns) {
      if (surplus > 0 && !proposal.outcomes().contains(column.name())) {
        remedies.add(Remedy.leaveOut(column));
        surplus -= column.width();
      }
    }
    return remedies;
  }
}
