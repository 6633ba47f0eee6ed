package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.gramshare.shared.data.Rows;

/**
 * Takes {@code count} evenly spaced rows out of {@code total}, in order, starting with the first.
 */
public record SpacedRows(int count, long total) implements Aggregate<Rows, List<Rows>> {
  /** At most so many rows of a table, which is all of a smaller one. */
  public static Rows from(Table table, int most) {
    long total = table.moments().n();
    return Rows.concatenate(table.aggregate(new SpacedRows((int) Math.min(most, total), total)));
  }

  /** The same of rows in memory. */
  public static Rows from(Rows rows, int most) {
    return new SpacedRows(Math.min(most, rows.count()), rows.count()).of(rows, 0).get(0);
  }

  @Override
  public List<Rows> of(Rows block, long firstRow) {
    int[] taken =
        LongStream.range(takenBefore(firstRow), takenBefore(firstRow + block.count()))
            .mapToInt(i -> (int) (i * total / count - firstRow))
            .toArray();
    return new ArrayList<>(List.of(block.select(taken)));
  }

  private long takenBefore(long row) {
    return (row * count + total - 1) / total;
  }

  @Override
  public List<Rows> merge(List<Rows> earlier, List<Rows> later) {
    earlier.addAll(later);
    return earlier;
  }
}
