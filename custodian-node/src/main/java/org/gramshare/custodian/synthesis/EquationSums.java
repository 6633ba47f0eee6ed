package org.gramshare.custodian.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.LeftSide;
import org.hipparchus.linear.RealMatrix;

/**
 * The real rows' side of some models' equations, each at its own coefficients, in one pass. A block
 * counts by its share of the rows, so the blocks add up to means.
 *
 * @param realRows the number of rows in the whole table
 */
record EquationSums(List<Point> points, long realRows)
    implements Aggregate<Rows, List<EquationSums.Sums>> {

  /**
   * Where one equation is evaluated.
   *
   * @param varianceOf the outcome whose K is wanted too, if any
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Point(
      Basis basis, Link link, double[] coefficients, Optional<DeclaredOutcome> varianceOf) {}

  /** The left side at one point, and K if it was wanted. */
  record Sums(LeftSide side, Optional<RealMatrix> variance) {
    private Sums plus(Sums other) {
      return new Sums(
          side.plus(other.side).computed(),
          variance.map(own -> own.add(other.variance.orElseThrow())));
    }
  }

  @Override
  public List<Sums> of(Rows block, long firstRow) {
    return points.parallelStream().map(point -> shareOf(block, point)).toList();
  }

  private Sums shareOf(Rows block, Point point) {
    double share = block.count() / (double) realRows;
    FittedRows fitted =
        new FittedRows(point.basis().whiten(block), point.coefficients(), point.link());
    return new Sums(
        fitted.leftSide().times(share).computed(),
        point
            .varianceOf()
            .map(outcome -> outcome.variance(fitted, block).perRow().scalarMultiply(share)));
  }

  @Override
  public List<Sums> merge(List<Sums> earlier, List<Sums> later) {
    return IntStream.range(0, points.size())
        .mapToObj(k -> earlier.get(k).plus(later.get(k)))
        .toList();
  }
}
