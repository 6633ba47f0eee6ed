package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.Reason.VALUES_OUT_OF_RANGE;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * Complete rows under a schema, held by column. A factor's value is the index of its level.
 * Immutable.
 */
public final class Rows {
  private final Schema schema;
  private final double[][] columns;

  private Rows(Schema schema, double[][] columns) {
    this.schema = schema;
    this.columns = columns;
  }

  /**
   * Copies one array for each column, checking that every value is finite and every level real.
   *
   * @throws GramshareException if not, or if the arrays do not match the schema or each other
   */
  public static Rows of(Schema schema, double[][] columns) {
    return wrap(schema, Arrays.stream(columns).map(double[]::clone).toArray(double[][]::new));
  }

  /**
   * As {@link #of}, without the copy. The caller must not change the arrays afterwards.
   *
   * @throws GramshareException as {@link #of} does
   */
  @Internal
  public static Rows wrap(Schema schema, double[][] columns) {
    if (columns.length != schema.columns().size()) {
      throw INVALID_DATA.error(
          "The schema has %d columns, but %d were given."
              .formatted(schema.columns().size(), columns.length));
    }
    for (int j = 0; j < columns.length; j++) {
      check(schema.column(j), columns[j], columns[0].length);
    }
    return new Rows(schema, columns);
  }

  private static void check(Column column, double[] values, int rows) {
    if (values.length != rows) {
      throw INVALID_DATA.error(
          "Column '%s' has %d values for %d rows.".formatted(column.name(), values.length, rows));
    }
    int levels = column.levels().size();
    for (int i = 0; i < rows; i++) {
      double value = values[i];
      boolean valid =
          levels == 0
              ? Double.isFinite(value)
              : value >= 0 && value < levels && value == (int) value;
      if (!valid) {
        throw INVALID_DATA.error(
            "Row %d of column '%s' is not %s."
                .formatted(i + 1, column.name(), levels == 0 ? "a finite number" : "a level"));
      }
    }
  }

  /**
   * Completes rows whose measured columns are given, by computing the derived ones. The measured
   * arrays are kept without a copy, and any at derived columns' indexes are ignored.
   *
   * @throws GramshareException if a derived column is not finite in some row
   */
  @Internal
  public static Rows deriving(Schema schema, double[][] measured) {
    double[][] columns = Arrays.copyOf(measured, schema.columns().size());
    Cursor cursor = new Cursor(schema, columns);
    for (int j = 0; j < columns.length; j++) {
      Derivation derivation = schema.column(j).derivation();
      if (derivation != null) {
        columns[j] = new double[columns[0].length];
        for (cursor.row = 0; cursor.row < columns[j].length; cursor.row++) {
          columns[j][cursor.row] = derivation.evaluate(cursor);
          if (!Double.isFinite(columns[j][cursor.row])) {
            throw VALUES_OUT_OF_RANGE
                .error(
                    "%s is not defined in every row. In the spec, give a log a 'shift', or '%s' a 'bottom'."
                        .formatted(derivation.term(), derivation.inputs().get(0)))
                .with("term", derivation.term())
                .with("column", derivation.inputs().get(0));
          }
        }
      }
    }
    return wrap(schema, columns);
  }

  /** The schema. */
  public Schema schema() {
    return schema;
  }

  /** The number of rows. */
  public int count() {
    return columns[0].length;
  }

  /** One value. */
  public double value(int row, int column) {
    return columns[column][row];
  }

  /** A copy of one column. */
  public double[] column(int column) {
    return columns[column].clone();
  }

  /** A new array with one slot's values: a number, or the indicator of a level. */
  public double[] slot(int slot) {
    int column = schema.columnOfSlot(slot);
    double[] values = column(column);
    if (schema.column(column).isFactor()) {
      int level = slot - schema.firstSlot(column) + 1;
      for (int i = 0; i < values.length; i++) {
        values[i] = values[i] == level ? 1 : 0;
      }
    }
    return values;
  }

  /** The rows dummy coded: a new array for each of the schema's slots. */
  public double[][] slots() {
    double[][] slots = new double[schema.width()][];
    Arrays.setAll(slots, this::slot);
    return slots;
  }

  /** The rows of one or more blocks with the same schema, in order. */
  @Internal
  public static Rows concatenate(List<Rows> blocks) {
    Rows first = blocks.get(0);
    double[][] columns =
        new double[first.columns.length][blocks.stream().mapToInt(Rows::count).sum()];
    int at = 0;
    for (Rows block : blocks) {
      for (int j = 0; j < columns.length; j++) {
        System.arraycopy(block.columns[j], 0, columns[j], at, block.count());
      }
      at += block.count();
    }
    return new Rows(first.schema, columns);
  }

  /** The rows at the given indexes, in that order. */
  public Rows select(int[] rows) {
    double[][] selected = new double[columns.length][rows.length];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < rows.length; i++) {
        selected[j][i] = columns[j][rows[i]];
      }
    }
    return new Rows(schema, selected);
  }

  /** The rows from one index up to, but not including, another. */
  public Rows slice(int from, int to) {
    Objects.checkFromToIndex(from, to, count());
    double[][] sliced = new double[columns.length][];
    Arrays.setAll(sliced, j -> Arrays.copyOfRange(columns[j], from, to));
    return new Rows(schema, sliced);
  }

  private static final class Cursor implements Derivation.Inputs {
    private final Schema schema;
    private final double[][] columns;
    private int row;

    Cursor(Schema schema, double[][] columns) {
      this.schema = schema;
      this.columns = columns;
    }

    @Override
    public double number(String column) {
      return columns[schema.indexOf(column)][row];
    }

    @Override
    public String level(String column) {
      int index = schema.indexOf(column);
      return schema.column(index).levels().get((int) columns[index][row]);
    }
  }
}
