package org.gramshare.custodian.table;

import java.util.stream.IntStream;

/** Counts distinct cells by their bits, without boxing, until there are too many to be levels. */
final class Tally {
  static final int CAPACITY = 1_000;
  private static final int BITS = 11;

  private final long[] keys = new long[1 << BITS];
  private final long[] counts = new long[1 << BITS];
  private int distinct;
  private boolean repeats;

  void add(double cell) {
    if (overflowed()) {
      return;
    }
    int slot = slotOf(cell);
    keys[slot] = Double.doubleToRawLongBits(cell);
    if (counts[slot]++ == 0) {
      distinct++;
    } else {
      repeats = true;
    }
  }

  /** A cell's place, which is below {@link #slots()} and fixed once the counting is over. */
  int slotOf(double cell) {
    long key = Double.doubleToRawLongBits(cell);
    int slot = (int) (((key ^ (key >>> 32)) * 0x9e3779b97f4a7c15L) >>> (64 - BITS));
    while (counts[slot] > 0 && keys[slot] != key) {
      slot = (slot + 1) & (keys.length - 1);
    }
    return slot;
  }

  int slots() {
    return keys.length;
  }

  double[] cells() {
    return IntStream.range(0, keys.length)
        .filter(slot -> counts[slot] > 0)
        .mapToDouble(slot -> Double.longBitsToDouble(keys[slot]))
        .toArray();
  }

  long count(double cell) {
    return counts[slotOf(cell)];
  }

  int distinct() {
    return distinct;
  }

  boolean repeats() {
    return repeats;
  }

  boolean overflowed() {
    return distinct > CAPACITY;
  }
}
