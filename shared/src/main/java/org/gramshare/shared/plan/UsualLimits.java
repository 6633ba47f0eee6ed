package org.gramshare.shared.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.data.Column;
import org.hipparchus.special.Erf;

/**
 * The size limits of a new node's policy, and the count that one of them rests on. A node applies
 * them, and an analyst uses them to tell how many rows a site will need.
 */
public final class UsualLimits {
  /** Rows in the table. */
  public static final int ROWS = 100;

  /** Rows for each column after dummy coding. */
  public static final int ROWS_PER_COLUMN = 20;

  /** Rows in each level. */
  public static final int ROWS_PER_LEVEL = 10;

  /** How well the Gram matrix may tell members from others. */
  public static final double GRAM_AUC = 0.65;

  private UsualLimits() {}

  /** Φ(√(d / 2n)), for d independent sums over n people. */
  public static double auc(long aggregates, long n) {
    return Erf.erfc(-Math.sqrt((double) aggregates / (4.0 * (double) n))) / 2;
  }

  /**
   * The means, the products of slots of different columns, and the squares of numbers. An
   * indicator's square is itself, and two levels of one factor never meet. Each balanced model adds
   * two sums for each coefficient. Sums that happen to be equal are counted twice, so this errs
   * towards refusing.
   *
   * @param slots those that each column adds to the rank
   */
  public static long aggregates(Map<Column, Integer> slots, int balancedModels) {
    long total = 0;
    long count = 0;
    for (Map.Entry<Column, Integer> entry : slots.entrySet()) {
      long own = entry.getValue();
      boolean number = !entry.getKey().isFactor() && entry.getKey().type() != Column.Type.FLAG;
      count += own * (1 + total + (number ? 1 : 0));
      total += own;
    }
    return count + 2 * total * balancedModels;
  }

  /** The fewest rows that meet these limits, with these columns. */
  public static long rowsNeeded(List<Column> columns, int balancedModels) {
    Map<Column, Integer> slots = new LinkedHashMap<>();
    columns.forEach(column -> slots.put(column, column.width()));
    double perAggregate = 1 / (4 * Math.pow(Erf.erfcInv(2 * GRAM_AUC), 2));
    return Math.max(
        (long) Math.ceil(perAggregate * (double) aggregates(slots, balancedModels)),
        Math.max(ROWS, (long) ROWS_PER_COLUMN * columns.stream().mapToInt(Column::width).sum()));
  }
}
