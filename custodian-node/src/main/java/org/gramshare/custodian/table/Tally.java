package org.gramshare.custodian.table;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Counts distinct cells by their bits, without boxing, until there are too many to be levels. After
 * that it knows which cells came first, and whether any of them repeated by then, but not how
 * often.
 */
final class Tally {
  /** Far more levels than any release may have, so that a steward can still merge them. */
  static final int CAPACITY = 1_000;

  /** Twice as many slots as cells keeps the probes short. */
  private static final int BITS = 11;

  private static final int NEVER = Integer.MAX_VALUE;

  private final long[] keys = new long[1 << BITS];
  private final long[] counts = new long[1 << BITS];
  private final short[] slotsInOrderSeen = new short[CAPACITY + 1];
  private int distinct;
  private int distinctAtFirstRepeat = NEVER;

  void add(double cell) {
    if (!overflowed()) {
      add(Double.doubleToRawLongBits(cell), 1);
    }
  }

  private void add(long key, long count) {
    int slot = slotOfKey(key);
    if (counts[slot] == 0) {
      keys[slot] = key;
      slotsInOrderSeen[distinct++] = (short) slot;
    } else {
      noteRepeat();
    }
    counts[slot] += count;
  }

  private void noteRepeat() {
    distinctAtFirstRepeat = Math.min(distinctAtFirstRepeat, distinct);
  }

  /** Adds the cells of later rows, as if one by one, and returns this. */
  Tally merge(Tally later) {
    return merge(later, DoubleUnaryOperator.identity());
  }

  /** The same for cells that are spelled otherwise. Different ones must stay different. */
  Tally merge(Tally later, DoubleUnaryOperator respelling) {
    for (int i = 0; i < later.distinct && !overflowed(); i++) {
      int slot = later.slotsInOrderSeen[i];
      double cell = respelling.applyAsDouble(Double.longBitsToDouble(later.keys[slot]));
      add(Double.doubleToRawLongBits(cell), later.counts[slot]);
      if (i + 1 == later.distinctAtFirstRepeat && !overflowed()) {
        noteRepeat();
      }
    }
    return this;
  }

  /** A cell's place, which is below {@link #slots()} and fixed once the counting is over. */
  int slotOf(double cell) {
    return slotOfKey(Double.doubleToRawLongBits(cell));
  }

  private int slotOfKey(long key) {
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
    return distinctAtFirstRepeat != NEVER;
  }

  boolean overflowed() {
    return distinct > CAPACITY;
  }
}
