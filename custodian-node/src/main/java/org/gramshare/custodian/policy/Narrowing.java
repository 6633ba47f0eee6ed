package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.solver.Combination;

/**
 * Suggests what to leave out of a table with too many columns for its rows. Only the steward knows
 * what a study needs, so the suggestion follows their order: what is listed last goes first.
 */
final class Narrowing {
  private Narrowing() {}

  /**
   * The remedy for each column that would go, by its name. Empty if the table is narrow enough, and
   * otherwise enough to leave room for balancing too.
   */
  static Map<String, Remedy> of(Proposal proposal, Policy policy) {
    Map<Column, Integer> slots =
        GramRule.independentSlots(proposal.schema(), proposal.table().moments());
    Map<String, Remedy> remedies = new LinkedHashMap<>();
    if (fits(slots, 0, proposal.n(), policy)) {
      return remedies;
    }
    List<Column> order = new ArrayList<>(proposal.schema().columns());
    Collections.reverse(order);
    order.sort(Comparator.comparing(column -> !isLost(column, proposal, policy)));
    for (Column column : order) {
      if (fits(slots, policy.allowsBalancing() ? proposal.balanced() : 0, proposal.n(), policy)) {
        break;
      }
      if (slots.containsKey(column) && !proposal.mustStay(column)) {
        String unit = proposal.unit(column);
        for (Column other : order) {
          boolean derived =
              other.derivation() != null && other.derivation().inputs().contains(unit);
          if ((derived || proposal.unit(other).equals(unit)) && slots.remove(other) != null) {
            remedies.put(other.name(), leaveOut(unit));
          }
        }
      }
    }
    return fits(slots, 0, proposal.n(), policy) ? remedies : Map.of();
  }

  private static boolean fits(
      Map<Column, Integer> slots, int balancedModels, long n, Policy policy) {
    int width = Math.max(1, slots.keySet().stream().mapToInt(Column::width).sum());
    return policy.allows(Limit.MIN_ROWS_PER_COLUMN, (double) n / width)
        && policy.allows(
            Limit.MAX_GRAM_AUC, GramRule.auc(GramRule.aggregates(slots, balancedModels), n));
  }

  /** Whether the rules on counts would leave the column out in any case. */
  private static boolean isLost(Column column, Proposal proposal, Policy policy) {
    List<Combination> levels =
        Combination.indicators(proposal.schema(), proposal.schema().indexOf(column.name()));
    return proposal.filledBy(column).isEmpty()
        && (!policy.allows(Limit.MAX_LEVELS, levels.size())
            || (levels.size() == 2
                && levels.stream()
                    .anyMatch(
                        level ->
                            !policy.allows(
                                Limit.MIN_LEVEL_COUNT,
                                (double) level.count(proposal.table().moments())))));
  }

  /** Leaves out the last column that may go, if there is one. */
  static List<Remedy> last(Proposal proposal) {
    return proposal.schema().columns().stream()
        .filter(column -> column.derivation() == null && !proposal.mustStay(column))
        .reduce((earlier, later) -> later)
        .map(column -> List.of(leaveOut(proposal.unit(column))))
        .orElse(List.of());
  }

  private static Remedy leaveOut(String unit) {
    return Remedy.leaveOut(unit).doubting("another column may go in its place");
  }

  /** How the steward makes the choice. */
  static String advice(List<Remedy> remedies) {
    return remedies.isEmpty()
        ? "The outcomes and the essential columns alone are too many: declare fewer, or merge levels."
        : "Choose what the study needs with --columns, or mark it 'essential: true' in the spec. The remedies leave out what is listed last.";
  }
}
