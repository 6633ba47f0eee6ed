package org.gramshare.example.plugins;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import org.gramshare.custodian.spi.Generator;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;

/** Draws each column by itself, and leaves the correlations to the analyst's alignment. */
public final class MarginalGenerator implements Generator {
  @Override
  public String name() {
    return "marginal";
  }

  @Override
  public Rows generate(Rows training, int count, RandomGenerator random) {
    double[][] columns = new double[training.schema().columns().size()][];
    Arrays.setAll(
        columns,
        j -> draw(training.schema().column(j), training.column(j), random).limit(count).toArray());
    return Rows.of(training.schema(), columns);
  }

  /** A number is the mean of ten neighbours in rank, so that nobody's own value is passed on. */
  private static DoubleStream draw(Column column, double[] values, RandomGenerator random) {
    int window =
        column.isFactor() || column.type() == Column.Type.FLAG ? 1 : Math.min(10, values.length);
    Arrays.sort(values);
    return random
        .ints(0, values.length - window + 1)
        .mapToDouble(from -> Arrays.stream(values, from, from + window).sum() / window)
        .map(value -> column.type() == Column.Type.WHOLE ? Math.rint(value) : value);
  }
}
