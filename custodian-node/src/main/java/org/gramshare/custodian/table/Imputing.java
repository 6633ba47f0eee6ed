package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.UNSUITABLE_KIND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.imputation.Imputer;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * A table with gaps, and the way to fill them.
 *
 * @param gaps the indexes of the columns that have any
 * @param changes one for each of those
 */
record Imputing(MeasuredRows rows, Imputer imputer, List<Integer> gaps, List<Change> changes) {
  /** The chains' time grows with their rows, and beyond so many their models hardly change. */
  private static final int TRAINING_ROWS = 30_000;

  /** The share that is missing is released in steps of one part in so many. */
  private static final double STEPS = 20;

  /** The pass that takes each row with one chance, by a lot that depends only on its place. */
  private record Thinning(double chance) implements Aggregate<double[][], List<double[][]>> {
    @Override
    public List<double[][]> of(double[][] block, long firstRow) {
      int[] taken =
          IntStream.range(0, block[0].length)
              .filter(i -> new SplittableRandom(firstRow + i).nextDouble() < chance)
              .toArray();
      return new ArrayList<>(
          List.<double[][]>of(
              Arrays.stream(block)
                  .map(column -> Arrays.stream(taken).mapToDouble(i -> column[i]).toArray())
                  .toArray(double[][]::new)));
    }

    @Override
    public List<double[][]> merge(List<double[][]> earlier, List<double[][]> later) {
      earlier.addAll(later);
      return earlier;
    }
  }

  /**
   * Empty if no row that is kept lacks anything. Every measured column is a predictor, outcomes
   * too, and so is a survival outcome's hazard (White and Royston).
   *
   * @throws GramshareException if too few rows have a column, or the spec also has {@code by}
   */
  static Optional<Imputing> of(MeasuredRows rows, Census.Result census, DatasetSpec spec) {
    List<MeasuredColumn> columns = rows.columns();
    List<Integer> gaps =
        IntStream.range(0, columns.size())
            .filter(j -> columns.get(j).gaps(census) > 0)
            .boxed()
            .toList();
    if (gaps.isEmpty()) {
      return Optional.empty();
    }
    if (spec.by().isPresent()) {
      throw UNSUITABLE_KIND.error(
          "A release cannot be both imputed and in groups. Leave out 'by', and publish one group with 'where'; or drop the incomplete rows.");
    }
    Schema measured = rows.schema();
    Schema predictors =
        new Schema(
            Stream.concat(
                    measured.columns().stream(),
                    spec.hazards().stream()
                        .flatMap(
                            asked ->
                                HazardFit.term(asked, rows, measured).expand(measured).stream()))
                .toList());
    List<double[][]> blocks =
        rows.aggregateWithGaps(new Thinning(TRAINING_ROWS / (double) census.kept()));
    double[][] training =
        IntStream.range(0, columns.size())
            .mapToObj(
                j -> blocks.stream().flatMapToDouble(block -> Arrays.stream(block[j])).toArray())
            .toArray(double[][]::new);
    return Optional.of(
        new Imputing(
            rows,
            Imputer.train(predictors, training, gaps.stream().mapToInt(j -> j).toArray()),
            gaps,
            gaps.stream()
                .<Change>map(
                    j ->
                        new Change.Imputed(
                            measured.column(j).name(),
                            Math.ceil(
                                    STEPS
                                        * (double) columns.get(j).gaps(census)
                                        / (double) census.kept())
                                / STEPS))
                .toList()));
  }

  /** The rows of one imputation. The first is the same whatever is steady. */
  MeasuredRows rowsOf(int imputation, Imputer.Steady steady) {
    return rows.completedBy(new MeasuredRows.Completion(imputer, imputation, steady));
  }

  /** Every imputation of a dataset, whose own rows are the first. */
  Imputations all(Table first, double peopleForEach) {
    Steadying steady = Steadying.of(this, first.schema(), peopleForEach);
    if (steady.fewestVarying().isEmpty()) {
      return Imputations.NONE;
    }
    return new Imputations(
        IntStream.range(0, Imputer.IMPUTATIONS)
            .mapToObj(m -> m == 0 ? first : tableOf(first, rowsOf(m, steady)))
            .toList(),
        steady.fewestVarying().getAsLong());
  }

  private static Table tableOf(Table first, MeasuredRows own) {
    Part.Passes passes =
        new Part.Passes() {
          @Override
          public <T> T run(Aggregate<Rows, T> aggregate) {
            return own.aggregate(first.schema(), aggregate);
          }
        };
    return new Part(first, first.schema(), passes.run(new GramMatrix()), passes);
  }
}
