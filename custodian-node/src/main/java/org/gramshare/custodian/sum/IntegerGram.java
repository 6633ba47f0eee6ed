package org.gramshare.custodian.sum;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/**
 * X'X in whole numbers, with no rounding in the sums, so that the order of rows and of sites cannot
 * matter. Index 0 is the intercept. A slot is scaled by {@link Layout#exponent}.
 *
 * @param entries the lower triangle, row by row
 */
public record IntegerGram(Layout layout, List<BigInteger> entries) {
  private static final long LOW_HALF = 0xffffffffL;

  private record Pass(Layout layout) implements Aggregate<Rows, IntegerGram> {
    @Override
    public IntegerGram of(Rows block, long firstRow) {
      Rows whole = layout.widen(block);
      long[][] columns = new long[layout.schema().width() + 1][];
      columns[0] = LongStream.generate(() -> 1).limit(block.count()).toArray();
      for (int slot = 0; slot < layout.schema().width(); slot++) {
        int exponent = layout.exponent(slot);
        columns[slot + 1] =
            Arrays.stream(whole.slot(slot))
                .mapToLong(value -> Math.round(Math.scalb(value, exponent)))
                .toArray();
      }
      return triangle(layout, (j, k) -> dot(columns[j], columns[k]));
    }

    @Override
    public IntegerGram merge(IntegerGram earlier, IntegerGram later) {
      return earlier.plus(later);
    }
  }

  /**
   * That of a site's rows.
   *
   * @throws GramshareException if a value is outside the plan's bounds
   */
  public static IntegerGram of(Table table, Layout layout) {
    return table.aggregate(new Pass(layout));
  }

  /** That of so many rows which are all alike, and have these totals. */
  static IntegerGram ofMeanRows(Layout layout, long rows, List<Double> totals) {
    BigInteger count = BigInteger.valueOf(rows);
    List<BigInteger> sums =
        Stream.concat(
                Stream.of(count),
                IntStream.range(0, totals.size())
                    .mapToObj(
                        slot ->
                            new BigDecimal(Math.scalb(totals.get(slot), layout.exponent(slot)))
                                .toBigInteger()))
            .toList();
    return triangle(layout, (j, k) -> sums.get(j).multiply(sums.get(k)).divide(count));
  }

  static IntegerGram zero(Layout layout) {
    return triangle(layout, (j, k) -> BigInteger.ZERO);
  }

  /** The number of entries. */
  static int size(Layout layout) {
    return place(layout.schema().width() + 1, 0);
  }

  private static int place(int row, int column) {
    return row * (row + 1) / 2 + column;
  }

  private static IntegerGram triangle(
      Layout layout, BiFunction<Integer, Integer, BigInteger> entry) {
    return new IntegerGram(
        layout,
        IntStream.rangeClosed(0, layout.schema().width())
            .boxed()
            .flatMap(j -> IntStream.rangeClosed(0, j).mapToObj(k -> entry.apply(j, k)))
            .toList());
  }

  /**
   * Each 128-bit product is added in four pieces of 32 bits, so that no block has enough rows to
   * overflow one.
   */
  private static BigInteger dot(long[] a, long[] b) {
    long first = 0, second = 0, third = 0, fourth = 0;
    for (int i = 0; i < a.length; i++) {
      long low = a[i] * b[i];
      long high = Math.multiplyHigh(a[i], b[i]);
      first += low & LOW_HALF;
      second += low >>> Integer.SIZE;
      third += high & LOW_HALF;
      fourth += high >> Integer.SIZE;
    }
    return LongStream.of(fourth, third, second, first)
        .mapToObj(BigInteger::valueOf)
        .reduce((upper, lower) -> upper.shiftLeft(Integer.SIZE).add(lower))
        .orElseThrow();
  }

  IntegerGram plus(IntegerGram other) {
    return triangle(layout, (j, k) -> entry(j, k).add(other.entry(j, k)));
  }

  BigInteger entry(int j, int k) {
    return entries.get(place(Math.max(j, k), Math.min(j, k)));
  }

  long rows() {
    return entry(0, 0).longValueExact();
  }

  /** Whether every value of a slot is 0 or 1, given that none is outside those. */
  boolean isIndicator(int slot) {
    return entry(slot + 1, 0).shiftLeft(layout.exponent(slot)).equals(entry(slot + 1, slot + 1));
  }

  /**
   * Whether the sum of the products of two slots is whole, as it is if their values are. The
   * intercept is slot −1.
   */
  boolean isWhole(int slot, int other) {
    BigInteger sum = entry(slot + 1, other + 1);
    return sum.signum() == 0
        || sum.getLowestSetBit()
            >= layout.exponent(slot) + (other < 0 ? 0 : layout.exponent(other));
  }

  /**
   * Σ(xⱼ − x̄ⱼ)(xₖ − x̄ₖ). It is centred in whole numbers, so that nothing is lost to cancellation.
   */
  double crossProduct(int j, int k) {
    BigInteger centred =
        entry(0, 0)
            .multiply(entry(j + 1, k + 1))
            .subtract(entry(j + 1, 0).multiply(entry(k + 1, 0)));
    return Math.scalb(
        centred.doubleValue() / (double) rows(), -layout.exponent(j) - layout.exponent(k));
  }

  /**
   * The same in doubles. A sum of squares that {@link #ofMeanRows} has rounded to below zero is
   * zero.
   */
  public Moments moments() {
    int width = layout.schema().width();
    double[] means = new double[width];
    double[][] crossProducts = new double[width][width];
    for (int j = 0; j < width; j++) {
      int row = j;
      means[j] = Math.scalb(entry(j + 1, 0).doubleValue() / (double) rows(), -layout.exponent(j));
      Arrays.setAll(
          crossProducts[j],
          k -> k == row ? Math.max(0, crossProduct(row, k)) : crossProduct(row, k));
    }
    return Moments.of(rows(), means, crossProducts);
  }
}
