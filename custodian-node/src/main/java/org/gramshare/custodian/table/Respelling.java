package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.SortedMap;

/**
 * Turns the cells of one piece of a column into those of the whole. They differ where a piece met
 * its texts in another order, since a text's cell is its place in that order.
 *
 * @param from the bits of the cells that change, in rising order
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Respelling(long[] from, long[] to) {
  static Respelling of(SortedMap<Long, Long> bits) {
    return new Respelling(
        bits.keySet().stream().mapToLong(cell -> cell).toArray(),
        bits.values().stream().mapToLong(cell -> cell).toArray());
  }

  double apply(double cell) {
    int found =
        Double.isNaN(cell) ? Arrays.binarySearch(from, Double.doubleToRawLongBits(cell)) : -1;
    return found < 0 ? cell : Double.longBitsToDouble(to[found]);
  }

  /** The same array if no cell can change. */
  double[] apply(double[] cells) {
    return from.length == 0 ? cells : Arrays.stream(cells).map(this::apply).toArray();
  }
}
