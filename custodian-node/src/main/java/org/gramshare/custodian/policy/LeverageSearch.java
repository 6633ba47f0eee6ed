package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.solver.Basis;
import org.hipparchus.linear.MatrixUtils;

/**
 * Looks for the highest leverage that any row within a plan's bounds and levels would have in a
 * sum. From each of many starts it moves one column, or all the inputs of one term, to whatever
 * values raise the leverage most, until none does. Leverage is convex, so a number that enters only
 * linearly need be tried only at its bounds.
 */
final class LeverageSearch {
  /**
   * An isolating direction is found from any start. The others only bring the ordinary corners
   * within a percent or two.
   */
  private static final int STARTS = 32;

  /** Points at which a transformed number is tried, besides its breaks. */
  private static final int GRID = 32;

  /** A term with more combinations of values than this is moved by a random choice of them. */
  private static final int MOST_COMBINATIONS = 2_048;

  private final Schema schema;
  private final Moments moments;
  private final double[][] precision;

  /** The values that each measured column may take. */
  private final List<double[]> choices;

  /** The sets of measured columns that move together. */
  private final List<int[]> moves;

  /** The same sum always gets the same verdict. */
  private final SplittableRandom random = new SplittableRandom(1);

  LeverageSearch(Schema schema, Moments moments, PlannedData plan) {
    this.schema = schema;
    this.moments = moments;
    this.precision = precision(Basis.ofAll(moments));
    this.choices =
        schema.columns().stream()
            .filter(column -> column.derivation() == null)
            .map(column -> choices(column, plan))
            .toList();
    this.moves =
        schema.columns().stream()
            .map(column -> column.origins().stream().map(schema::indexOf).sorted().toList())
            .distinct()
            .map(inputs -> inputs.stream().mapToInt(j -> j).toArray())
            .toList();
  }

  private static double[][] precision(Basis basis) {
    double[][] weights =
        IntStream.range(1, basis.size())
            .mapToObj(
                k -> {
                  double[] unit = new double[basis.size()];
                  unit[k] = 1;
                  return basis.slotWeights(unit);
                })
            .toArray(double[][]::new);
    int width = basis.slots().length;
    return weights.length == 0
        ? new double[width][width]
        : Kernels.gram(MatrixUtils.createRealMatrix(weights).transpose().getData());
  }

  private static double[] choices(Column column, PlannedData plan) {
    if (column.isFactor() || column.type() == Column.Type.FLAG) {
      return IntStream.rangeClosed(0, column.width()).asDoubleStream().toArray();
    }
    PlannedColumn planned = plan.column(column.name()).orElseThrow();
    List<Derivation> transforms =
        plan.terms().stream()
            .flatMap(term -> term.transforms().stream())
            .filter(side -> side.inputs().contains(column.name()))
            .toList();
    int gaps = transforms.stream().allMatch(Derivation.Step.class::isInstance) ? 1 : GRID;
    DoubleStream breaks =
        transforms.stream()
            .flatMapToDouble(
                side ->
                    side instanceof Derivation.Step step
                        ? DoubleStream.of(
                            Math.nextDown(step.bound()), step.bound(), Math.nextUp(step.bound()))
                        : DoubleStream.empty());
    DoubleStream grid =
        IntStream.rangeClosed(0, gaps)
            .mapToDouble(i -> planned.bottom() + (planned.top() - planned.bottom()) * i / gaps);
    return DoubleStream.concat(
            DoubleStream.concat(grid, breaks)
                .map(value -> Math.max(planned.bottom(), Math.min(planned.top(), value))),
            planned.fill().stream())
        .distinct()
        .toArray();
  }

  /** The worst row that was found. */
  Leverages.Row worst() {
    return IntStream.range(0, STARTS)
        .mapToObj(unused -> climb())
        .max(Comparator.comparingDouble(Leverages.Row::leverage))
        .orElseThrow();
  }

  private Leverages.Row climb() {
    Rows row =
        Rows.deriving(
            schema,
            choices.stream()
                .map(values -> new double[] {values[random.nextInt(values.length)]})
                .toArray(double[][]::new));
    double distance = 0;
    for (double before = -1; distance > before * (1 + 1e-6); ) {
      before = distance;
      for (int[] move : moves) {
        row = best(row, move);
      }
      double[] centred = centred(row);
      distance = Kernels.dot(centred, Kernels.combine(precision, centred));
    }
    return new Leverages.Row((1 + distance) / (double) moments.n(), row);
  }

  private double[] centred(Rows row) {
    double[][] slots = row.slots();
    return IntStream.range(0, slots.length)
        .mapToDouble(slot -> slots[slot][0] - moments.mean(slot))
        .toArray();
  }

  /** A change Δ in some slots adds 2Δ'Px + Δ'PΔ. The first candidate is the row as it is. */
  private Rows best(Rows row, int[] move) {
    Rows candidates = candidates(row, move);
    double[] centred = centred(row);
    List<String> names = Arrays.stream(move).mapToObj(j -> schema.column(j).name()).toList();
    int[] slots =
        IntStream.range(0, centred.length)
            .filter(
                slot ->
                    !Collections.disjoint(
                        schema.column(schema.columnOfSlot(slot)).origins(), names))
            .toArray();
    double[][] changes = Arrays.stream(slots).mapToObj(candidates::slot).toArray(double[][]::new);
    Arrays.stream(changes).forEach(change -> Kernels.shift(change, -change[0]));
    double[] gains = new double[candidates.count()];
    for (int j = 0; j < slots.length; j++) {
      double[] own = precision[slots[j]];
      double[] pull =
          Kernels.combine(changes, Arrays.stream(slots).mapToDouble(slot -> own[slot]).toArray());
      Kernels.shift(pull, 2 * Kernels.dot(own, centred));
      Kernels.addScaled(gains, 1, Kernels.times(changes[j], pull));
    }
    int best =
        IntStream.range(0, gains.length)
            .reduce((a, b) -> gains[b] > gains[a] ? b : a)
            .orElseThrow();
    return candidates.slice(best, best + 1);
  }

  private Rows candidates(Rows row, int[] move) {
    double combinations =
        Arrays.stream(move).mapToDouble(j -> choices.get(j).length).reduce(1, (a, b) -> a * b);
    int count = (int) Math.min(MOST_COMBINATIONS, combinations);
    double[][] columns = new double[choices.size()][count + 1];
    IntStream.range(0, columns.length).forEach(j -> Arrays.fill(columns[j], row.value(0, j)));
    for (int i = 0; i < count; i++) {
      int rest = i;
      for (int j : move) {
        double[] values = choices.get(j);
        columns[j][i + 1] =
            values[combinations > count ? random.nextInt(values.length) : rest % values.length];
        rest /= values.length;
      }
    }
    return Rows.deriving(schema, columns);
  }
}
