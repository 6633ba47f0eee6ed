package org.gramshare.custodian.table;

import org.gramshare.custodian.engine.Blocks;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/** A table that needs no source, such as the training rows. */
record RowsInMemory(Rows rows, Moments moments) implements Table {
  @Override
  public Schema schema() {
    return rows.schema();
  }

  @Override
  public <T> T aggregate(Aggregate<Rows, T> aggregate) {
    return LocalStore.run(
        aggregate,
        rows.count(),
        index ->
            rows.slice(index * Blocks.ROWS, Math.min(rows.count(), (index + 1) * Blocks.ROWS)));
  }
}
