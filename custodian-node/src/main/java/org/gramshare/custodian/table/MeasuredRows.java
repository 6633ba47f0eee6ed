package org.gramshare.custodian.table;

import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The kept rows of a source that was read on this machine. Only the raw cells are stored, so each
 * pass codes them again, one block at a time.
 *
 * @param keptInBlocks how many rows each raw block keeps
 */
record MeasuredRows(
    RawTable raw, CodedRows coded, List<MeasuredColumn> columns, List<Long> keptInBlocks) {

  /** These columns alone. */
  Schema schema() {
    return new Schema(columns.stream().map(MeasuredColumn::column).toList());
  }

  /** Runs a pass under a schema that is these columns, and then any derived from them. */
  <T> T aggregate(Schema schema, Aggregate<Rows, T> aggregate) {
    int[] blocks =
        IntStream.range(0, keptInBlocks.size()).filter(i -> keptInBlocks.get(i) > 0).toArray();
    long[] firstRows = new long[blocks.length];
    for (int i = 1; i < blocks.length; i++) {
      firstRows[i] = firstRows[i - 1] + keptInBlocks.get(blocks[i - 1]);
    }
    return Blocks.run(aggregate, firstRows, i -> block(schema, blocks[i]));
  }

  private Rows block(Schema schema, int index) {
    double[][] all = coded.code(raw.block(index), (long) index * Blocks.ROWS);
    return Rows.deriving(
        schema, columns.stream().map(column -> column.values(all)).toArray(double[][]::new));
  }
}
