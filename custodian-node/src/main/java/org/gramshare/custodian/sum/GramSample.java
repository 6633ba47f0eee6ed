package org.gramshare.custodian.sum;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gramshare.custodian.synthesis.Sampler;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.random.RandomDataGenerator;

/**
 * A sample from the Gram matrix and the plan's bounds alone, for a consortium in which no site may
 * give one. Each column is drawn about its linear regression on those before it. A number's law is
 * a beta between its bounds, so one whose mean is near a bound is skewed.
 */
final class GramSample {
  /** A predicted share is kept this far inside 0 and 1, as a share of the mean's own distance. */
  private static final double MARGIN = 0.05;

  /** Draws for each row that is kept, which balancing chooses among. */
  private static final int POOL = 4;

  private final Layout layout;
  private final Schema schema;
  private final Moments moments;

  /** Takes the released columns, and their moments. */
  GramSample(Layout layout, Schema schema, Moments moments) {
    this.layout = layout;
    this.schema = schema;
    this.moments = moments;
  }

  Rows draw(int size, SplittableRandom seeds) {
    RandomDataGenerator random = new RandomDataGenerator(seeds.nextLong());

    double[][] columns = new double[Layout.measuredColumns(schema)][POOL * size];
    for (int j = 0; j < columns.length; j++) {
      Rows earlier =
          Rows.wrap(new Schema(schema.columns().subList(0, j + 1)), Arrays.copyOf(columns, j + 1));
      Basis basis = new Basis(moments, IntStream.range(0, schema.firstSlot(j)).toArray());
      double[][] whitened = basis.whiten(earlier);
      int slot = schema.firstSlot(j);
      if (!Combination.indicators(schema, j).isEmpty()) {
        columns[j] =
            levels(
                Combination.indicators(schema, j).stream()
                    .map(
                        level ->
                            shares(
                                Kernels.combine(whitened, basis.project(level)),
                                level.mean(moments)))
                    .toList(),
                random);
      } else {
        columns[j] =
            numbers(
                schema.column(j),
                Kernels.combine(whitened, basis.project(Combination.slot(slot))),
                basis.residualVariance(Combination.slot(slot)),
                random);
      }
    }
    return Sampler.matching(Rows.deriving(schema, columns), moments, size, seeds);
  }

  private static double[] shares(double[] predicted, double mean) {
    double level = mean < 1e-12 ? 0 : mean;
    return Arrays.stream(predicted)
        .map(
            share ->
                level == 0
                    ? 0
                    : Math.max(MARGIN * level, Math.min(1 - MARGIN * (1 - level), share)))
        .toArray();
  }

  private static double[] levels(List<double[]> shares, RandomDataGenerator random) {
    double[] drawn = new double[shares.get(0).length];
    for (int i = 0; i < drawn.length; i++) {
      double sum = 0;
      for (int level = 0; level < shares.size(); level++) {
        sum += shares.get(level)[i];
        drawn[i] = random.nextDouble() * sum < shares.get(level)[i] ? level : drawn[i];
      }
    }
    return drawn;
  }

  /**
   * A beta with mean s has variance s(1 − s)/(1 + ν). One ν serves all rows, and gives the real
   * residual variance.
   */
  private double[] numbers(
      Column column, double[] predicted, double residualVariance, RandomDataGenerator random) {
    int slot = schema.firstSlot(schema.indexOf(column.name()));
    Layout.Range range =
        layout.range(layout.schema().firstSlot(layout.schema().indexOf(column.name())));
    double width = range.high() - range.low();
    double[] shares =
        shares(
            Arrays.stream(predicted).map(value -> (value - range.low()) / width).toArray(),
            (moments.mean(slot) - range.low()) / width);
    double concentration =
        Math.max(
            0.01,
            Arrays.stream(shares).map(share -> share * (1 - share)).average().orElseThrow()
                    * width
                    * width
                    / residualVariance
                - 1);
    boolean whole = column.type() == Column.Type.WHOLE;
    return Arrays.stream(shares)
        .map(
            share ->
                concentration < 1e9 && share > 0 && share < 1
                    ? random.nextBeta(share * concentration, (1 - share) * concentration)
                    : share)
        .map(share -> range.low() + width * share)
        .map(value -> whole ? Math.rint(value) : value)
        .map(value -> Math.max(range.low(), Math.min(range.high(), value)))
        .toArray();
  }
}
