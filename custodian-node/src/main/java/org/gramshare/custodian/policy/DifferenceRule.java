package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.Combination;

/**
 * Subtracting two Gram matrices gives that of the people who differ, and its rank is at most their
 * number. Where the tables are the same, each release only adds synthetic rows, and those have a
 * budget. It needs no stored rows, and matches columns and levels by name.
 */
final class DifferenceRule {
  private static final int SMALL_LEVEL_CHANGE = 2;

  private DifferenceRule() {}

  static void check(Proposal proposal, Findings findings) {
    long released = 0;
    for (Manifest release : proposal.earlier()) {
      boolean sameRows = false;
      for (EarlierMatrix earlier : EarlierMatrix.allOf(release)) {
        sameRows |= compare(proposal, earlier, findings);
      }
      released += sameRows ? release.sampleRows() : 0;
    }
    checkBudget(proposal, released, findings);
  }

  /** Returns whether the two are of the same rows, in the columns that they share. */
  private static boolean compare(Proposal proposal, EarlierMatrix earlier, Findings findings) {
    List<Column> shared =
        proposal.schema().columns().stream()
            .filter(column -> earlier.schema().find(column.name()).isPresent())
            .toList();
    Difference difference = Difference.of(proposal.table(), earlier, shared);
    if (difference.columns() == 1) {
      return false;
    }
    if (difference.rank() == 0) {
      return true;
    }
    if (findings.recordsBreach(
        Limit.MIN_CHANGE, fewestPeople(proposal, earlier, shared, difference))) {
      findings.addViolation(
          Limit.MIN_CHANGE,
          ("Subtracting %s could isolate a few people (the row counts differ by %,d). Release exactly the same"
                  + " rows and coding of the columns they share, or wait until %s people have changed.")
              .formatted(
                  earlier.title(),
                  Math.abs(proposal.n() - earlier.moments().n()),
                  findings.limitText(Limit.MIN_CHANGE)),
          List.of());
    } else if (earlier.release().dataset().equals(proposal.dataset())) {
      checkLevels(proposal, earlier, findings);
    }
    return false;
  }

  /**
   * Recoding some columns raises the rank of the whole, and hides nothing in the others. So parts
   * are compared too.
   */
  private static double fewestPeople(
      Proposal proposal, EarlierMatrix earlier, List<Column> shared, Difference whole) {
    long rows = Math.abs(proposal.n() - earlier.moments().n());
    List<Column> alike =
        shared.stream()
            .filter(
                column ->
                    proposal
                        .changes()
                        .behind(column)
                        .equals(earlier.release().disclosure().specChanges().behind(column)))
            .toList();
    Difference part =
        alike.size() == shared.size() ? whole : Difference.of(proposal.table(), earlier, alike);
    // On the same people a new coding may touch only one. And whatever else changed, one more row
    // leaves a number's own block singular.
    boolean recoded = part.rank() == 0 && part.columns() > 1;
    boolean oneRow =
        rows == 1
            && shared.stream()
                .filter(column -> !column.isFactor() && column.type() != Column.Type.FLAG)
                .anyMatch(
                    column ->
                        Difference.of(proposal.table(), earlier, List.of(column))
                            .equals(new Difference(1, 2)));
    return recoded || oneRow ? 1 : Math.min(whole.people(rows), part.people(rows));
  }

  private static void checkLevels(Proposal proposal, EarlierMatrix earlier, Findings findings) {
    for (Categorical categorical : Categorical.allOf(proposal)) {
      Column column = categorical.column();
      Optional<Column> old =
          earlier.schema().find(column.name()).filter(found -> found.type() == column.type());
      for (int i = 0; i < categorical.levels().size() && old.isPresent(); i++) {
        int level = column.isFactor() ? old.get().levels().indexOf(categorical.levels().get(i)) : i;
        List<Combination> indicators =
            Combination.indicators(earlier.schema(), earlier.schema().indexOf(column.name()));
        if (level < 0 || indicators.isEmpty()) {
          continue;
        }
        long change =
            Math.abs(
                categorical.indicators().get(i).count(proposal.table().moments())
                    - indicators.get(level).count(earlier.moments()));
        if (change > 0
            && change <= SMALL_LEVEL_CHANGE
            && findings.recordsBreach(Limit.MIN_CHANGE, (double) change)) {
          findings.addViolation(
              Limit.MIN_CHANGE,
              "Since %s, the count of %s has changed by only %d, so subtracting would give those people's records. Wait for more, or leave the column out."
                  .formatted(earlier.title(), categorical.describe(i), change),
              proposal.leaveOut(column, "too few people have changed in it"));
        }
      }
    }
  }

  private static void checkBudget(Proposal proposal, long released, Findings findings) {
    if (findings.recordsBreach(
        Limit.SAMPLE_BUDGET, (double) (released + proposal.sampleRows()) / (double) proposal.n())) {
      long left =
          (long) (findings.policy().limit(Limit.SAMPLE_BUDGET) * (double) proposal.n()) - released;
      boolean usable =
          left > 0
              && findings
                  .policy()
                  .allows(
                      Limit.MIN_SAMPLE_ROWS_PER_COLUMN, (double) left / proposal.schema().width());
      findings.addViolation(
          Limit.SAMPLE_BUDGET,
          "%,d synthetic rows were already released from these same rows, and the budget leaves %,d. Grant an earlier release, or wait for new data."
              .formatted(released, Math.max(0, left)),
          usable ? List.of(Remedy.rows(left)) : List.of());
    }
  }
}
