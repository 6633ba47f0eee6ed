package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * One row for each person. The policy counts rows, so it protects people only if they are the same.
 */
record People(int repeated, BitSet surplusRows) {

  /** Finds the rows to leave out, by their place in the source. */
  static People of(RawTable raw, String id, DatasetSpec.Keep keep) {
    double[] repeated = repeatedKeys(raw, id);
    BitSet surplus = new BitSet();
    int[] kept = new int[repeated.length];
    Arrays.fill(kept, -1);
    int row = 0;
    for (int block = 0; block < raw.blocks() && repeated.length > 0; block++) {
      for (double key : raw.block(block).apply(id)) {
        int person = Arrays.binarySearch(repeated, key);
        if (person >= 0 && kept[person] >= 0) {
          surplus.set(keep == DatasetSpec.Keep.FIRST ? row : kept[person]);
        }
        if (person >= 0) {
          kept[person] = row;
        }
        row++;
      }
    }
    return new People(repeated.length, surplus);
  }

  private static double[] repeatedKeys(RawTable raw, String id) {
    double[] keys = new double[Math.toIntExact(raw.rows())];
    for (int block = 0; block < raw.blocks(); block++) {
      System.arraycopy(raw.block(block).apply(id), 0, keys, block * Blocks.ROWS, raw.rowsIn(block));
    }
    Arrays.sort(keys);
    return IntStream.range(1, keys.length)
        .filter(i -> keys[i] == keys[i - 1] && (i == 1 || keys[i] != keys[i - 2]))
        .mapToDouble(i -> keys[i])
        .toArray();
  }
}
