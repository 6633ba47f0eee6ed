package org.gramshare.custodian.imputation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The slots of a table as predictors: a constant, and then each slot centred. A number is also
 * divided by two standard deviations, so that one prior suits every coefficient (Gelman).
 */
final class Predictors {
  private final Schema schema;
  private final double[] centres;
  private final double[] scales;

  private Predictors(Schema schema, double[] centres, double[] scales) {
    this.schema = schema;
    this.centres = centres;
    this.scales = scales;
  }

  /** Takes complete rows. */
  static Predictors of(Rows rows) {
    Schema schema = rows.schema();
    Moments moments = Moments.of(rows);
    return new Predictors(
        schema,
        IntStream.range(0, schema.width()).mapToDouble(moments::mean).toArray(),
        IntStream.range(0, schema.width())
            .mapToDouble(
                slot ->
                    levels(schema.column(schema.columnOfSlot(slot))) > 0
                            || moments.covariance(slot, slot) == 0
                        ? 1
                        : 0.5 / Math.sqrt(moments.covariance(slot, slot)))
            .toArray());
  }

  /** Those of a factor or a flag. A number has none. */
  static int levels(Column column) {
    return column.type() == Column.Type.FLAG ? 2 : column.levels().size();
  }

  Schema schema() {
    return schema;
  }

  /** One person's. */
  double[] of(Rows rows, int row) {
    double[] person = new double[1 + schema.width()];
    person[0] = 1;
    for (int j = 0; j < schema.columns().size(); j++) {
      set(person, j, rows.value(row, j));
    }
    return person;
  }

  /** Gives a person another value of a column. */
  void set(double[] person, int column, double value) {
    Column own = schema.column(column);
    for (int j = 0; j < own.width(); j++) {
      int slot = schema.firstSlot(column) + j;
      person[1 + slot] =
          ((own.isFactor() ? (value == j + 1 ? 1 : 0) : value) - centres[slot]) * scales[slot];
    }
  }

  /** Some people's, by predictor, with zeros for those of one column. */
  double[][] without(int column, List<double[]> people) {
    double[][] columns = new double[1 + schema.width()][people.size()];
    for (int i = 0; i < people.size(); i++) {
      for (int j = 0; j < columns.length; j++) {
        columns[j][i] = people.get(i)[j];
      }
    }
    IntStream.range(0, schema.column(column).width())
        .forEach(j -> Arrays.fill(columns[1 + schema.firstSlot(column) + j], 0));
    return columns;
  }
}
