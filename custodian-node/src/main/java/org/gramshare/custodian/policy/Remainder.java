package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;

/**
 * What is left of a slot that nearly follows from others. A fit cannot use less than a hundred
 * thousandth of a column's spread, but the Gram matrix holds it to many more digits.
 *
 * @param weights of each slot, its own being one, about the slots' means
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Remainder(int slot, double[] weights, Moments moments) implements WidenedTable.Added {
  /**
   * Under this share of the numbers that it is the difference of, it may be rounding. One person's
   * part of a sum over a thousand is then below the sum's own last digit.
   */
  private static final double ROUNDING = 1e-13;

  /** The pass that finds which remainders are more than rounding in some row. */
  private record AboveRounding(List<Remainder> all) implements Aggregate<Rows, BitSet> {
    @Override
    public BitSet of(Rows block, long firstRow) {
      BitSet found = new BitSet();
      for (int k = 0; k < all.size(); k++) {
        double[] values = all.get(k).values(block);
        double[] sizes = all.get(k).sizes(block);
        found.set(
            k,
            IntStream.range(0, values.length)
                .anyMatch(i -> Math.abs(values[i]) > ROUNDING * sizes[i]));
      }
      return found;
    }

    @Override
    public BitSet merge(BitSet earlier, BitSet later) {
      earlier.or(later);
      return earlier;
    }
  }

  /** Those of a table that are more than rounding. Most tables have none, and take no pass. */
  static List<Remainder> allOf(Table table) {
    Moments moments = table.moments();
    Basis basis = Basis.ofAll(moments);
    int[] kept = basis.keptSlots();
    List<Remainder> rough =
        aboveRounding(
            table,
            IntStream.range(0, moments.width())
                .filter(
                    slot ->
                        Arrays.binarySearch(kept, slot) < 0 && moments.crossProduct(slot, slot) > 0)
                .mapToObj(
                    slot -> {
                      double[] weights = new double[moments.width()];
                      weights[slot] = 1;
                      return new Remainder(slot, weights, moments).less(basis, slot);
                    })
                .toList());
    // The weights have the Gram matrix's own error, which a regression of what they leave takes
    // out.
    Basis widened = new Basis(WidenedTable.of(table, rough).moments(), basis.slots());
    return aboveRounding(
        table,
        IntStream.range(0, rough.size())
            .mapToObj(k -> rough.get(k).less(widened, moments.width() + k))
            .toList());
  }

  private static List<Remainder> aboveRounding(Table table, List<Remainder> all) {
    return all.isEmpty()
        ? all
        : table.aggregate(new AboveRounding(all)).stream().mapToObj(all::get).toList();
  }

  private Remainder less(Basis basis, int explained) {
    return new Remainder(
        slot,
        Kernels.minus(weights, basis.slotWeights(basis.project(Combination.slot(explained)))),
        moments);
  }

  @Override
  public double[] values(Rows rows) {
    return sum(rows, (j, value) -> weights[j] * (value - moments.mean(j)));
  }

  private double[] sizes(Rows rows) {
    return sum(
        rows, (j, value) -> Math.abs(weights[j]) * (Math.abs(value) + Math.abs(moments.mean(j))));
  }

  private interface Term {
    double of(int slot, double value);
  }

  private double[] sum(Rows rows, Term term) {
    double[] sums = new double[rows.count()];
    for (int j = 0; j < weights.length; j++) {
      double[] values = weights[j] == 0 ? new double[0] : rows.slot(j);
      for (int i = 0; i < values.length; i++) {
        sums[i] += term.of(j, values[i]);
      }
    }
    return sums;
  }
}
