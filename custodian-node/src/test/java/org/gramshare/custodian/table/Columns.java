package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.List;
import org.gramshare.custodian.Tables;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;

/** Tables short enough to write on a line, and their released values. */
final class Columns {
  private Columns() {}

  /** Reads CSV with a bar between its lines. */
  static Dataset read(String table, String yaml) {
    return Tables.read(List.of(table.split("\\|", -1)), yaml);
  }

  /** A released column's numbers or levels, with a space between. */
  static String values(Dataset dataset, String name) {
    int index = dataset.schema().indexOf(name);
    Column column = dataset.schema().column(index);
    return String.join(
        " ",
        Arrays.stream(Tables.rows(dataset).column(index))
            .mapToObj(
                value -> column.isFactor() ? column.levels().get((int) value) : Levels.plain(value))
            .toList());
  }
}
