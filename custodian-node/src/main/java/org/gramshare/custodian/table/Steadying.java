package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.imputation.Imputer;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Finds the cells that must keep one value in every imputation. The difference of two imputed Gram
 * matrices is a sum over the people whose values differ, and M matrices can be solved for M − 1 of
 * them. That holds for each row of the matrix by itself. So it is not enough that many people lack
 * a column: a rare level, or a derived column, may vary in only a few.
 */
final class Steadying implements Imputer.Steady {
  private final Imputing imputing;
  private final Schema schema;

  /** Each slot, and the first level of each factor. */
  private final List<Combination> watched;

  private final Set<Cell> cells = new HashSet<>();
  private OptionalLong fewestVarying = OptionalLong.empty();

  private record Cell(long row, int column) {}

  /** The people in whom something differs: their number, and the first few. */
  private record Varying(long count, List<Long> rows) {}

  /**
   * For each thing that is watched, who varies in it; and the scatter of the slots within people.
   */
  private record Variation(List<Varying> varying, RealMatrix scatter) {}

  private Steadying(Imputing imputing, Schema schema, List<Combination> watched) {
    this.imputing = imputing;
    this.schema = schema;
    this.watched = watched;
  }

  /**
   * Steadies people until each slot varies in nobody or in enough, and no combination of slots
   * varies mostly in a few. That ends, because each round steadies somebody.
   */
  static Steadying of(Imputing imputing, Schema schema, double peopleForEach) {
    Steadying steady =
        new Steadying(
            imputing,
            schema,
            Stream.concat(
                    IntStream.range(0, schema.width()).mapToObj(Combination::slot),
                    IntStream.range(0, schema.columns().size())
                        .filter(j -> schema.column(j).width() > 1)
                        .mapToObj(j -> Combination.level(schema, j, 0)))
                .toList());
    for (int before = -1; before < steady.cells.size(); ) {
      before = steady.cells.size();
      steady.round(peopleForEach);
    }
    return steady;
  }

  private void round(double peopleForEach) {
    long needed = (long) Math.ceil(peopleForEach * Imputer.IMPUTATIONS);
    Variation found = imputing.rows().aggregateWithGaps(new Counting(this, needed));
    fewestVarying =
        found.varying.stream().mapToLong(Varying::count).filter(count -> count > 0).min();
    if (fewestVarying.orElse(needed) < needed) {
      for (int w = 0; w < watched.size(); w++) {
        if (found.varying.get(w).count < needed) {
          hold(
              found.varying.get(w).rows,
              schema
                  .column(schema.columnOfSlot(watched.get(w).slots().iterator().next()))
                  .origins()
                  .stream()
                  .map(schema::indexOf)
                  .toList());
        }
      }
    } else if (fewestVarying.isPresent() && peopleForEach > 1) {
      hold(
          imputing
              .rows()
              .aggregateWithGaps(
                  new Isolated(this, Cholesky.of(found.scatter.getData()), 1 / peopleForEach)),
          imputing.gaps());
    }
  }

  private void hold(List<Long> rows, List<Integer> columns) {
    rows.forEach(row -> columns.forEach(column -> cells.add(new Cell(row, column))));
  }

  @Override
  public boolean holds(long row, int column) {
    return cells.contains(new Cell(row, column));
  }

  /** The fewest people in whom anything that varies does. Empty if nothing does. */
  OptionalLong fewestVarying() {
    return fewestVarying;
  }

  private List<Rows> imputed(double[][] block, long firstRow) {
    return IntStream.range(0, Imputer.IMPUTATIONS)
        .mapToObj(m -> Rows.deriving(schema, imputing.imputer().complete(block, firstRow, m, this)))
        .toList();
  }

  /**
   * Each imputation's slots, less each person's mean over the imputations. Both are exactly zero
   * where nothing varies.
   */
  private static List<double[][]> deviations(List<Rows> imputed) {
    double[][] first = imputed.get(0).slots();
    List<double[][]> all = imputed.stream().map(Rows::slots).toList();
    for (int j = 0; j < first.length; j++) {
      double[] mean = new double[first[j].length];
      for (double[][] slots : all) {
        Kernels.addScaled(slots[j], -1, first[j]);
        Kernels.addScaled(mean, 1.0 / all.size(), slots[j]);
      }
      for (double[][] slots : all) {
        Kernels.addScaled(slots[j], -1, mean);
      }
    }
    return all;
  }

  private record Counting(Steadying steady, long needed)
      implements Aggregate<double[][], Variation> {
    @Override
    public Variation of(double[][] block, long firstRow) {
      List<Rows> imputed = steady.imputed(block, firstRow);
      return new Variation(
          steady.watched.stream()
              .map(one -> varying(imputed.stream().map(one::values).toList(), firstRow))
              .toList(),
          deviations(imputed).stream()
              .map(slots -> MatrixUtils.createRealMatrix(Kernels.gram(slots)))
              .reduce(RealMatrix::add)
              .orElseThrow());
    }

    private Varying varying(List<double[]> values, long firstRow) {
      double[] first = values.get(0);
      long[] rows =
          IntStream.range(0, first.length)
              .filter(i -> values.stream().anyMatch(other -> other[i] != first[i]))
              .mapToLong(i -> firstRow + i)
              .toArray();
      return new Varying(rows.length, Arrays.stream(rows).limit(needed).boxed().toList());
    }

    @Override
    public Variation merge(Variation earlier, Variation later) {
      return new Variation(
          IntStream.range(0, earlier.varying.size())
              .mapToObj(
                  w ->
                      new Varying(
                          earlier.varying.get(w).count + later.varying.get(w).count,
                          Stream.concat(
                                  earlier.varying.get(w).rows.stream(),
                                  later.varying.get(w).rows.stream())
                              .limit(needed)
                              .toList()))
              .toList(),
          earlier.scatter.add(later.scatter));
    }
  }

  /**
   * If some combination of slots varies in only s people, one of them has a leverage of 1/s or more
   * in the scatter.
   */
  private record Isolated(Steadying steady, Cholesky scatter, double limit)
      implements Aggregate<double[][], List<Long>> {
    @Override
    public List<Long> of(double[][] block, long firstRow) {
      double[] leverages = new double[block[0].length];
      deviations(steady.imputed(block, firstRow)).stream()
          .flatMap(slots -> Arrays.stream(scatter.whitenInPlace(slots)))
          .forEach(white -> Kernels.addScaled(leverages, 1, Kernels.times(white, white)));
      return IntStream.range(0, leverages.length)
          .filter(i -> leverages[i] > limit)
          .mapToObj(i -> firstRow + i)
          .toList();
    }

    @Override
    public List<Long> merge(List<Long> earlier, List<Long> later) {
      return Stream.concat(earlier.stream(), later.stream()).toList();
    }
  }
}
