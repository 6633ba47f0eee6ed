package org.gramshare.custodian.sum;

import static org.gramshare.shared.Reason.INVALID_SUM;
import static org.gramshare.shared.Reason.SUM_OVERFLOW;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.solver.Combination;

/**
 * Refuses a sum that no rows within the plan could give. It cannot tell whose share is wrong, nor
 * notice a plausible lie.
 */
final class SumCheck {
  /** In correlations, or in squared ranges. Doubles leave about 1e-15 for each column. */
  private static final double ROUNDING = 1e-9;

  private static final String CAUSE =
      " Some member's share is wrong, though it is signed, and the sum cannot tell whose. Nothing was published.";

  private SumCheck() {}

  static void check(Addend sum, List<Member> members) {
    IntegerGram gram = sum.gram();
    long most = members.stream().mapToLong(Member::rowsAtMost).sum();
    // A mean may be rounded to beyond the range, by up to five times its size.
    if (overflows(gram, most, 1)
        || overflows(sum.ofMeans(), most, 6)
        || sum.sitesWithMeans().bitLength() >= Integer.SIZE) {
      throw SUM_OVERFLOW.error(
          "The sum overflows: it is larger than the members' rows could give within the plan's bounds."
              + CAUSE);
    }
    checkSizes(sum, members);
    Moments moments = gram.moments();
    Schema schema = gram.layout().schema();
    for (int slot = 0; slot < schema.width(); slot++) {
      Layout.Range range = gram.layout().range(slot);
      double room = (moments.mean(slot) - range.low()) * (range.high() - moments.mean(slot));
      if (moments.covariance(slot, slot)
          > room + ROUNDING * range.size() * (range.high() - range.low())) {
        throw invalid(
                "'%s' must have values outside the plan's bounds"
                    .formatted(schema.slotNames().get(slot)))
            .with("column", schema.column(schema.columnOfSlot(slot)).name());
      }
    }
    checkCounts(gram, moments);
    if (!isPositive(gram)) {
      throw invalid("some combination of its columns has a negative variance");
    }
  }

  private static boolean overflows(IntegerGram gram, long mostRows, int spareBits) {
    BigInteger rows = BigInteger.valueOf(mostRows);
    BigInteger largest = rows.shiftLeft(2 * Layout.VALUE_BITS + spareBits);
    return gram.entry(0, 0).abs().compareTo(rows) > 0
        || gram.entries().stream().anyMatch(entry -> entry.abs().compareTo(largest) > 0);
  }

  private static void checkSizes(Addend sum, List<Member> members) {
    List<Member> small = members.stream().filter(member -> member.stratum().isEmpty()).toList();
    long shared =
        sum.gram().rows()
            - members.stream()
                .flatMap(member -> member.stratum().stream())
                .mapToLong(Member.OwnStratum::rows)
                .sum();
    long most = small.stream().mapToLong(Member::rowsAtMost).sum();
    int withMeans = sum.sitesWithMeans().intValueExact();
    if (shared > most
        || shared < most - (Member.ROWS_STEP - 1L) * small.size()
        || withMeans < 0
        || withMeans > small.size()
        || sum.ofMeans().rows() < withMeans
        || sum.ofMeans().rows() > shared) {
      throw invalid("its rows are not as many as the members say that they have");
    }
  }

  /** Levels are counted in whole people, and nobody has two levels of one factor. */
  private static void checkCounts(IntegerGram gram, Moments moments) {
    Schema schema = gram.layout().schema();
    int[] slots =
        IntStream.range(0, schema.width())
            .filter(slot -> schema.column(schema.columnOfSlot(slot)).isFactor())
            .toArray();
    boolean counts =
        Arrays.stream(slots)
            .allMatch(
                j ->
                    gram.isIndicator(j)
                        && Arrays.stream(slots)
                            .allMatch(
                                k ->
                                    gram.isWhole(j, k)
                                        && (j == k
                                            || schema.columnOfSlot(j) != schema.columnOfSlot(k)
                                            || gram.entry(j + 1, k + 1).signum() == 0)));
    List<Combination> levels =
        IntStream.range(0, schema.columns().size())
            .filter(j -> schema.column(j).isFactor())
            .boxed()
            .flatMap(j -> Combination.indicators(schema, j).stream())
            .toList();
    if (!counts
        || levels.stream()
            .anyMatch(a -> levels.stream().anyMatch(b -> a.productSum(b, moments) < -0.5))) {
      throw invalid("its levels do not have whole counts of zero or more");
    }
  }

  private static boolean isPositive(IntegerGram gram) {
    int width = gram.layout().schema().width();
    double[][] raised = new double[width][width];
    for (int j = 0; j < width; j++) {
      int row = j;
      Arrays.setAll(raised[j], k -> gram.crossProduct(row, k));
      boolean constant = Arrays.stream(raised[j]).allMatch(value -> value == 0);
      raised[j][j] = constant ? 1 : raised[j][j] * (1 + ROUNDING);
    }
    return Cholesky.of(raised, 0).rank() == width;
  }

  private static GramshareException invalid(String problem) {
    return INVALID_SUM.error("The sum is not a valid Gram matrix: " + problem + "." + CAUSE);
  }
}
