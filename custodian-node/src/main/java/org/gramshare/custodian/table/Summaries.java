package org.gramshare.custodian.table;

import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Rows;

/** The pass that summarises each column from {@code firstColumn} on. */
record Summaries(int firstColumn) implements Aggregate<Rows, List<NumberSummary>> {
  @Override
  public List<NumberSummary> of(Rows block, long firstRow) {
    return IntStream.range(firstColumn, block.schema().columns().size())
        .mapToObj(j -> NumberSummary.of(block.column(j)))
        .toList();
  }

  @Override
  public List<NumberSummary> merge(List<NumberSummary> earlier, List<NumberSummary> later) {
    return IntStream.range(0, earlier.size())
        .mapToObj(j -> earlier.get(j).merge(later.get(j)))
        .toList();
  }
}
