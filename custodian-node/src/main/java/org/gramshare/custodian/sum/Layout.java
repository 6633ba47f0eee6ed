package org.gramshare.custodian.sum;

import static org.gramshare.shared.Reason.UNBOUNDED_PLAN;
import static org.gramshare.shared.Reason.VALUES_OUT_OF_RANGE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.PlannedData;

/**
 * A plan's whole table, with the range of every slot. All members work it out alike, from the plan
 * alone. Immutable.
 */
public final class Layout {
  /** A value becomes a whole number of at most this many bits, seven more than a double holds. */
  static final int VALUE_BITS = 60;

  /** Counts in a stratum's totals are rounded to this. */
  private static final int COUNT_STEP = 5;

  /** So far from 1, products of two values still fit a double. */
  private static final double LARGEST = 1e100;

  private final PlannedData data;
  private final Schema schema;
  private final List<Range> ranges;

  /** The least and the greatest value of a slot. */
  record Range(double low, double high) {
    private static final Range INDICATOR = new Range(0, 1);

    private static Range of(DoubleStream values) {
      DoubleSummaryStatistics span = values.summaryStatistics();
      return new Range(span.getMin(), span.getMax());
    }

    private Range times(Range other) {
      return of(
          DoubleStream.of(low * other.low, low * other.high, high * other.low, high * other.high));
    }

    double size() {
      return Math.max(Math.abs(low), Math.abs(high));
    }
  }

  private Layout(PlannedData data, Schema schema, List<Range> ranges) {
    this.data = data;
    this.schema = schema;
    this.ranges = ranges;
  }

  /**
   * Lays a plan out.
   *
   * @throws GramshareException if it leaves a bound or a fill open, or a term is not defined within
   *     its bounds
   */
  public static Layout of(PlannedData data) {
    List<String> open = data.unbounded();
    if (!open.isEmpty()) {
      throw UNBOUNDED_PLAN
          .error(
              "A consortium needs a 'bottom' and a 'top' for every number, since its lead sees no rows. The plan lacks them for %s. Ask the analyst for a new plan."
                  .formatted(String.join(", ", open)))
          .with("columns", open);
    }
    data.columns().stream()
        .filter(column -> !column.isFactor() && column.keepsMissing() && column.fill().isEmpty())
        .findFirst()
        .ifPresent(
            column -> {
              throw UNBOUNDED_PLAN
                  .error(
                      "In a consortium every site must fill '%s' with the same number. Ask the analyst for a plan that gives its 'fill'."
                          .formatted(column.name()))
                  .with("column", column.name());
            });
    Schema schema = data.whole();
    List<Range> ranges = new ArrayList<>();
    for (Column column : schema.columns()) {
      Range range =
          column.derivation() == null
              ? measured(data, column.name())
              : derived(data, column.derivation());
      if (!(range.size() < LARGEST && range.high() - range.low() > 1 / LARGEST)) {
        throw UNBOUNDED_PLAN
            .error(
                "Within the plan's bounds, '%s' is not always defined, or is constant, or is too large. Ask the analyst for other bounds."
                    .formatted(column.name()))
            .with("column", column.name());
      }
      ranges.addAll(Collections.nCopies(column.width(), range));
    }
    return new Layout(data, schema, List.copyOf(ranges));
  }

  private static Range measured(PlannedData data, String name) {
    return data.column(name)
        .filter(column -> !column.isFactor())
        .map(
            column ->
                Range.of(
                    DoubleStream.concat(
                        DoubleStream.of(column.bottom(), column.top()), column.fill().stream())))
        .orElse(Range.INDICATOR);
  }

  private static Range derived(PlannedData data, Derivation derivation) {
    if (derivation instanceof Derivation.Product product) {
      return product.parts().stream()
          .map(part -> measured(data, part.column()))
          .reduce(Range::times)
          .orElseThrow();
    }
    if (derivation instanceof Derivation.Interaction interaction) {
      return Stream.concat(
              interaction.transforms().stream().map(side -> derived(data, side)),
              interaction.parts().stream().map(part -> measured(data, part.column())))
          .reduce(Range::times)
          .orElseThrow();
    }
    // Every transform is monotonic on each side of zero.
    Range input = measured(data, derivation.inputs().get(0));
    return Range.of(
        DoubleStream.of(input.low(), input.high(), Math.max(input.low(), Math.min(input.high(), 0)))
            .map(value -> derivation.evaluate(new OneNumber(value))));
  }

  private record OneNumber(double value) implements Derivation.Inputs {
    @Override
    public double number(String column) {
      return value;
    }

    @Override
    public String level(String column) {
      throw new IllegalArgumentException("A transform reads no level");
    }
  }

  /** What the plan asks for. */
  public PlannedData data() {
    return data;
  }

  /** Every column, with every level. */
  public Schema schema() {
    return schema;
  }

  Range range(int slot) {
    return ranges.get(slot);
  }

  /** The power of two that turns a slot's values into whole numbers. */
  int exponent(int slot) {
    return VALUE_BITS - 1 - Math.getExponent(range(slot).size());
  }

  /**
   * What a stratum's total of a slot is rounded to: 5 for a count, and otherwise all that one
   * person could change it by.
   */
  public double step(int slot) {
    Range range = range(slot);
    return range.equals(Range.INDICATOR) ? COUNT_STEP : range.high() - range.low();
  }

  /** A site's totals, rounded. The moments are of its {@link #widen widened} rows. */
  public List<Double> roundedTotals(Moments moments) {
    return IntStream.range(0, schema.width())
        .mapToObj(
            slot ->
                step(slot) * Math.rint(moments.mean(slot) * (double) moments.n() / step(slot))
                    + 0.0)
        .toList();
  }

  /**
   * The first outcome that has too few events, or too few others, for so many people's intercept to
   * be known from rounded totals.
   */
  public Optional<String> scarceOutcome(long rows, IntToDoubleFunction total) {
    return data.outcomes().keySet().stream()
        .filter(name -> schema.find(name).filter(column -> column.width() == 1).isPresent())
        .filter(
            name -> {
              int slot = schema.firstSlot(schema.indexOf(name));
              double room =
                  Math.min(
                      total.applyAsDouble(slot) - (double) rows * range(slot).low(),
                      (double) rows * range(slot).high() - total.applyAsDouble(slot));
              return room < (2 - 1e-9) * step(slot);
            })
        .findFirst();
  }

  /**
   * A site's rows under the whole schema. A level that the site lacks has no rows, and a flag that
   * it lacks is zero.
   *
   * @throws GramshareException if a value is outside the plan's bounds
   */
  public Rows widen(Rows own) {
    return fromMeasured(
        schema.columns().stream()
            .filter(column -> column.derivation() == null)
            .map(column -> valuesOf(column, own))
            .toArray(double[][]::new));
  }

  private static double[] valuesOf(Column whole, Rows own) {
    return own.schema()
        .find(whole.name())
        .map(
            column -> {
              double[] values = own.column(own.schema().indexOf(column.name()));
              int[] places = column.levels().stream().mapToInt(whole.levels()::indexOf).toArray();
              return column.isFactor()
                  ? Arrays.stream(values).map(level -> places[(int) level]).toArray()
                  : values;
            })
        .orElseGet(() -> new double[own.count()]);
  }

  /** How many columns are measured. They come first. */
  public int measuredColumns() {
    return measuredColumns(schema);
  }

  static int measuredColumns(Schema schema) {
    return (int) schema.columns().stream().filter(column -> column.derivation() == null).count();
  }

  /**
   * Rows under the whole schema, from their measured columns.
   *
   * @throws GramshareException if a value is outside the plan's bounds or levels
   */
  public Rows fromMeasured(double[][] columns) {
    for (int j = 0; j < columns.length; j++) {
      Column column = schema.column(j);
      Range range = column.isFactor() ? new Range(0, column.width()) : range(schema.firstSlot(j));
      if (!Arrays.stream(columns[j])
          .allMatch(value -> value >= range.low() && value <= range.high())) {
        throw VALUES_OUT_OF_RANGE
            .error(
                "'%s' has a value outside the plan's bounds, %s to %s."
                    .formatted(
                        column.name(), Levels.plain(range.low()), Levels.plain(range.high())))
            .with("column", column.name());
      }
    }
    return Rows.deriving(schema, columns);
  }

  /**
   * Checks rounded totals that another site gave.
   *
   * @throws GramshareException if so many rows within the plan's bounds could not have them
   */
  public void checkTotals(long rows, List<Double> totals) {
    for (int slot = 0; slot < schema.width(); slot++) {
      double total = totals.get(slot);
      if (!(total >= (double) rows * range(slot).low() - step(slot)
          && total <= (double) rows * range(slot).high() + step(slot))) {
        throw VALUES_OUT_OF_RANGE
            .error(
                "The total of '%s' is outside the plan's bounds."
                    .formatted(schema.slotNames().get(slot)))
            .with("column", schema.column(schema.columnOfSlot(slot)).name());
      }
    }
  }
}
