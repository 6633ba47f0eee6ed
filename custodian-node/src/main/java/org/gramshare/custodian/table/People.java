package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * One row for each person. The policy counts rows, so it protects people only if they are the same.
 *
 * @param repeated the people who have more than one row
 * @param surplusRows the rows to leave out, by their place in the source
 * @param namelessRows the rows with no value in the column
 */
record People(int repeated, BitSet surplusRows, BitSet namelessRows) {
  /** Looks at the rows that have a value in the column and are not {@code ignored}. */
  static People of(RawTable raw, RawColumn id, DatasetSpec.Keep keep, BitSet ignored) {
    double[] ids = raw.cells(id);
    IntToLongFunction key = row -> Double.doubleToRawLongBits(ids[row]);
    BitSet counted = new BitSet();
    for (int row = 0; row < ids.length; row++) {
      counted.set(row, !RawColumn.isMissing(ids[row]) && !ignored.get(row));
    }
    long[] repeated = repeatedKeys(counted.stream().mapToLong(key).sorted().toArray());
    BitSet surplus = new BitSet();
    int[] kept = new int[repeated.length];
    Arrays.fill(kept, -1);
    for (int i = counted.nextSetBit(0);
        i >= 0 && repeated.length > 0;
        i = counted.nextSetBit(i + 1)) {
      int person = Arrays.binarySearch(repeated, key.applyAsLong(i));
      if (person >= 0 && kept[person] >= 0) {
        surplus.set(keep == DatasetSpec.Keep.FIRST ? i : kept[person]);
      }
      if (person >= 0) {
        kept[person] = i;
      }
    }
    counted.or(ignored);
    counted.flip(0, ids.length);
    return new People(repeated.length, surplus, counted);
  }

  private static long[] repeatedKeys(long[] sorted) {
    return IntStream.range(1, sorted.length)
        .filter(i -> sorted[i] == sorted[i - 1] && (i == 1 || sorted[i] != sorted[i - 2]))
        .mapToLong(i -> sorted[i])
        .toArray();
  }
}
