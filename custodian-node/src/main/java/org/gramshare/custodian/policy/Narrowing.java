package org.gramshare.custodian.policy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.plan.UsualLimits;
import org.gramshare.shared.solver.Combination;

/**
 * Suggests what to leave out of a table with too many columns for its rows. Only the steward knows
 * what a study needs, so the suggestion follows their order: each column stays if there is still
 * room for it. Under a plan, whole models do.
 */
final class Narrowing {
  private Narrowing() {}

  /**
   * The remedy for each column that would go, by its name. Empty if the table is narrow enough, and
   * otherwise enough to leave room for balancing too.
   */
  static Map<String, Remedy> of(Proposal proposal, Policy policy) {
    return of(proposal, proposal.n(), policy);
  }

  /** The same, as if it had only so many rows. */
  static Map<String, Remedy> of(Proposal proposal, long rows, Policy policy) {
    Map<Column, Integer> slots =
        GramRule.independentSlots(proposal.schema(), proposal.table().moments());
    if (fits(slots, 0, rows, policy)) {
      return Map.of();
    }
    Map<Column, Integer> kept = new LinkedHashMap<>(slots);
    kept.keySet().removeIf(column -> !proposal.mustStay(column));
    if (!fits(kept, 0, rows, policy)) {
      return Map.of();
    }
    if (proposal.table().plan().isPresent()) {
      return byModels(proposal, slots, kept, rows, policy);
    }
    Map<String, Remedy> remedies = new LinkedHashMap<>();
    for (Column column : slots.keySet()) {
      if (kept.containsKey(column) || remedies.containsKey(column.name())) {
        continue;
      }
      String unit = proposal.unit(column);
      List<Column> together =
          slots.keySet().stream().filter(other -> proposal.unit(other).equals(unit)).toList();
      together.forEach(other -> kept.put(other, slots.get(other)));
      boolean orphan =
          column.derivation() != null
              && column.derivation().inputs().stream().anyMatch(remedies::containsKey);
      if (orphan
          || isLost(column, proposal, policy)
          || !fits(kept, policy.allowsBalancing() ? proposal.balanced() : 0, rows, policy)) {
        kept.keySet().removeAll(together);
        together.forEach(other -> remedies.put(other.name(), leaveOut(unit)));
      }
    }
    return remedies;
  }

  /** A column that serves no model which fits would only cost room, and the rows that lack it. */
  private static Map<String, Remedy> byModels(
      Proposal proposal,
      Map<Column, Integer> slots,
      Map<Column, Integer> essential,
      long rows,
      Policy policy) {
    Plan plan = proposal.table().plan().orElseThrow();
    Map<Column, Integer> kept = essential;
    List<PlannedModel> possible = plan.joined(plan.data().lackedBy(proposal.schema()));
    // Balancing is worth less than a first model.
    for (int balanced : List.of(policy.allowsBalancing() ? proposal.balanced() : 0, 0)) {
      boolean joins = false;
      for (PlannedModel model : possible) {
        Map<Column, Integer> wider = new LinkedHashMap<>(kept);
        slots.keySet().stream()
            .filter(column -> model.needs().contains(proposal.unit(column)))
            .forEach(column -> wider.put(column, slots.get(column)));
        if (fits(wider, balanced, rows, policy)) {
          kept = wider;
          joins = true;
        }
      }
      if (joins) {
        break;
      }
    }
    Map<String, Remedy> remedies = new LinkedHashMap<>();
    for (Column column : slots.keySet()) {
      if (!kept.containsKey(column)) {
        remedies.put(column.name(), leaveOut(proposal.unit(column)));
      }
    }
    return remedies;
  }

  private static boolean fits(
      Map<Column, Integer> slots, int balancedModels, long n, Policy policy) {
    int width = Math.max(1, slots.keySet().stream().mapToInt(Column::width).sum());
    return policy.allows(Limit.MIN_ROWS_PER_COLUMN, (double) n / width)
        && policy.allows(
            Limit.MAX_GRAM_AUC, UsualLimits.auc(UsualLimits.aggregates(slots, balancedModels), n));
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
        : "Choose what the study needs with --columns, or mark it 'essential: true' in the spec. The remedies keep what is listed first.";
  }
}
