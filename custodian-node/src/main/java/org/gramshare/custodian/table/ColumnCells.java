package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.List;

/**
 * The pass that gathers one raw column, in order. Its result grows with the table, so it is only
 * for a sample.
 */
record ColumnCells(String column) implements Aggregate<RawBlock, List<double[]>> {
  @Override
  public List<double[]> of(RawBlock block, long firstRow) {
    return new ArrayList<>(List.of(block.cells(column)));
  }

  @Override
  public List<double[]> merge(List<double[]> earlier, List<double[]> later) {
    earlier.addAll(later);
    return earlier;
  }
}
