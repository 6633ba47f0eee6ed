package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;

/**
 * The pass that finds the row of highest leverage, and then the next highest that are over a limit.
 *
 * @param basis whitens the table's design, so that a leverage is a row's squared length over n
 * @param rows the table's n
 */
record Leverages(Basis basis, long rows, double limit)
    implements Aggregate<Rows, List<Leverages.Row>> {
  /** Enough to give most columns their remedy in one round, and to bound what is held. */
  private static final int MOST_KEPT = 100;

  record Row(double leverage, Rows values) {}

  @Override
  public List<Row> of(Rows block, long firstRow) {
    double[] leverages = new double[block.count()];
    for (double[] whitened : basis.whiten(block)) {
      Kernels.addScaled(leverages, 1 / (double) rows, Kernels.times(whitened, whitened));
    }
    double bar = Math.min(limit, Arrays.stream(leverages).max().orElseThrow());
    return highest(
        IntStream.range(0, leverages.length)
            .filter(i -> leverages[i] >= bar)
            .mapToObj(i -> new Row(leverages[i], block.slice(i, i + 1))));
  }

  @Override
  public List<Row> merge(List<Row> earlier, List<Row> later) {
    return highest(Stream.concat(earlier.stream(), later.stream()));
  }

  private List<Row> highest(Stream<Row> candidates) {
    List<Row> sorted =
        candidates
            .sorted(Comparator.comparingDouble(Row::leverage).reversed())
            .limit(MOST_KEPT)
            .toList();
    long over = sorted.stream().filter(row -> row.leverage() > limit).count();
    return List.copyOf(sorted.subList(0, (int) Math.max(1, over)));
  }
}
