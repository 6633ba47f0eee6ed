package org.gramshare.custodian.table;

import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/** The pass that computes a table's moments. */
public record GramMatrix() implements Aggregate<Rows, Moments> {
  @Override
  public Moments of(Rows block, long firstRow) {
    return Moments.of(block);
  }

  @Override
  public Moments merge(Moments earlier, Moments later) {
    return earlier.merge(later);
  }
}
