package org.gramshare.custodian.mechanism;

import java.util.function.Consumer;
import org.gramshare.shared.data.Rows;

/**
 * A sum over the rows, in which each row's part is a vector that follows from that row alone, and
 * is meant to be no longer than 1. The kinds are closed, and hold only numbers, so no other code is
 * ever handed a real row.
 */
public abstract sealed class Query permits Counts, Products, Remainders {
  Query() {}

  /** The length of a row's part. */
  abstract int size();

  /** Passes each row's part. The array may be used again. */
  abstract void forEachRow(Rows rows, Consumer<double[]> part);

  /** What an entry of the sum is multiplied by, to bring it back to its own units. */
  abstract double unit(int entry);
}
