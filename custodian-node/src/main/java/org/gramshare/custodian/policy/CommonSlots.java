package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;

/**
 * The slots that a member's sample may be balanced on. Its rare levels go into the sum whole. But a
 * sample that matched the sums over two people would show their records.
 */
public final class CommonSlots {
  private CommonSlots() {}

  /** Those that leave no small or rare level, and no row of high leverage. */
  public static Set<Integer> of(Table table, Policy policy) {
    Schema schema = table.schema();
    Moments moments = table.moments();
    Set<Integer> slots = new TreeSet<>();
    for (int j = 0; j < schema.columns().size(); j++) {
      List<Long> counts =
          Combination.indicators(schema, j).stream().map(level -> level.count(moments)).toList();
      int first = schema.firstSlot(j);
      // Rare levels join the first. If that leaves it rare, one more does.
      long rest = moments.n();
      for (int slot = first; slot < first + schema.column(j).width(); slot++) {
        long count = counts.isEmpty() ? 0 : counts.get(slot - first + 1);
        if (counts.isEmpty() || isCommon((double) Math.min(count, rest - count), moments, policy)) {
          slots.add(slot);
          rest -= count;
        }
      }
    }
    while (!slots.isEmpty()) {
      Basis basis = new Basis(moments, slots.stream().mapToInt(slot -> slot).toArray());
      Leverages.Row worst = table.aggregate(new Leverages(basis, moments.n(), 1)).get(0);
      if (policy.allows(Limit.MAX_LEVERAGE, worst.leverage())) {
        break;
      }
      double[] falls = LeverageRule.falls(basis, LeverageRule.precisions(basis), worst.values());
      slots.remove(
          basis
              .slots()[
              IntStream.range(0, falls.length)
                  .filter(i -> Double.isFinite(falls[i]))
                  .reduce((a, b) -> falls[b] > falls[a] ? b : a)
                  .orElse(0)]);
    }
    return slots;
  }

  /**
   * Balancing could meet its aim for a rare level by distorting that level's few rows, which only
   * the site's own Gram matrix would undo.
   */
  private static boolean isCommon(double count, Moments moments, Policy policy) {
    return policy.allows(Limit.MIN_LEVEL_COUNT, count)
        && count >= Strata.RARE * (double) moments.n();
  }
}
