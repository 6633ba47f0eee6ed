package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.shared.data.Rows;

/**
 * The pass that finds a column's first three distinct values, which tell whether it has only two.
 */
record FirstValues(int column) implements Aggregate<Rows, double[]> {
  @Override
  public double[] of(Rows block, long firstRow) {
    return first(Arrays.stream(block.column(column)));
  }

  @Override
  public double[] merge(double[] earlier, double[] later) {
    return first(DoubleStream.concat(Arrays.stream(earlier), Arrays.stream(later)));
  }

  private static double[] first(DoubleStream values) {
    // Adding zero turns −0 into 0.
    return values.map(value -> value + 0.0).distinct().limit(3).toArray();
  }
}
