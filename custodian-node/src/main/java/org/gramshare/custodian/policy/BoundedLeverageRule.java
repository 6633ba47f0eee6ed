package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.solver.Basis;

/**
 * {@link LeverageRule} for a sum, whose rows nobody has. It is applied to the worst row that the
 * plan allows, whether or not anyone is like that. So wide bounds can refuse a sum whose real rows
 * would pass.
 */
final class BoundedLeverageRule {
  private BoundedLeverageRule() {}

  /** {@code treated} has the remedies that columns already have, by name. */
  static void check(Proposal proposal, Map<String, Remedy> treated, Findings findings) {
    Schema schema = proposal.schema();
    Moments moments = proposal.table().moments();
    Basis basis = Basis.ofAll(moments);
    checkRemainders(proposal, basis, findings);
    Leverages.Row worst =
        new LeverageSearch(schema, moments, proposal.table().plan().orElseThrow().data()).worst();
    if (findings.recordsBreach(Limit.MAX_LEVERAGE, Math.min(1, worst.leverage()))) {
      double[] falls = LeverageRule.falls(basis, LeverageRule.precisions(basis), worst.values());
      List<Column> suspects =
          Arrays.stream(basis.keptSlots())
              .boxed()
              .sorted(Comparator.comparingDouble(slot -> -falls[slot]))
              .map(slot -> schema.column(schema.columnOfSlot(slot)))
              .distinct()
              .toList();
      // Other remedies may be enough. And a term goes before the column that it is made of.
      List<Remedy> remedies =
          !treated.isEmpty()
              ? treated.values().stream().distinct().toList()
              : suspects.stream()
                  .limit(3)
                  .sorted(Comparator.comparing(column -> column.derivation() == null))
                  .flatMap(
                      column -> proposal.leaveOut(column, "it could single out a row").stream())
                  .limit(1)
                  .toList();
      findings.addViolation(
          Limit.MAX_LEVERAGE,
          "A row within the plan's bounds could have leverage %.3f, over the limit of %s%s. The lead has no rows to check. Ask the analyst for a plan with tighter bounds, or with a further model that can do without it, and call the same roster again. Members accept bounds that none of their values is beyond."
              .formatted(
                  Math.min(1, worst.leverage()),
                  findings.limitText(Limit.MAX_LEVERAGE),
                  suspects.stream()
                      .findFirst()
                      .map(column -> ", mostly through '" + column.name() + "'")
                      .orElse("")),
          remedies);
    }
  }

  /**
   * A number that nearly follows from others may differ from them in one row. Counts are whole, so
   * they follow exactly or not at all.
   */
  private static void checkRemainders(Proposal proposal, Basis basis, Findings findings) {
    Schema schema = proposal.schema();
    int[] kept = basis.keptSlots();
    IntStream.range(0, schema.width())
        .filter(
            slot ->
                Arrays.binarySearch(kept, slot) < 0
                    && proposal.table().moments().crossProduct(slot, slot) > 0)
        .mapToObj(slot -> schema.column(schema.columnOfSlot(slot)))
        .filter(column -> !column.isFactor() && column.type() != Column.Type.FLAG)
        .forEach(
            column -> {
              if (findings.recordsBreach(Limit.MAX_LEVERAGE, 1)) {
                findings.addViolation(
                    Limit.MAX_LEVERAGE,
                    "'%s' follows from other columns, or very nearly. Any difference could be one person's, and the lead has no rows to check."
                        .formatted(column.name()),
                    proposal.leaveOut(column, "it follows from other columns"));
              }
            });
  }
}
