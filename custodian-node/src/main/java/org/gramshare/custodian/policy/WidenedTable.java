package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.GramMatrix;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/** A table with more numbers, which are computed from each row and are never released. */
final class WidenedTable implements Table {
  private final Table table;
  private final Schema schema;
  private final List<? extends Added> added;
  private final Moments moments;

  /** One more number. Like an {@link Aggregate}, it holds only its parameters. */
  interface Added {
    double[] values(Rows rows);
  }

  private record Widening<T>(Schema schema, List<? extends Added> added, Aggregate<Rows, T> pass)
      implements Aggregate<Rows, T> {
    @Override
    public T of(Rows block, long firstRow) {
      return pass.of(
          Rows.wrap(
              schema,
              Stream.concat(
                      IntStream.range(0, block.schema().columns().size()).mapToObj(block::column),
                      added.stream().map(column -> column.values(block)))
                  .toArray(double[][]::new)),
          firstRow);
    }

    @Override
    public T merge(T earlier, T later) {
      return pass.merge(earlier, later);
    }
  }

  private WidenedTable(Table table, Schema schema, List<? extends Added> added, Moments moments) {
    this.table = table;
    this.schema = schema;
    this.added = added;
    this.moments = moments;
  }

  /** Their slots follow the table's. With none, it is the table itself. */
  static Table of(Table table, List<? extends Added> added) {
    if (added.isEmpty()) {
      return table;
    }
    List<Column> columns = new ArrayList<>(table.schema().columns());
    // No source's column has a name that starts with a space.
    added.forEach(
        unused ->
            columns.add(
                new Column(
                    " " + columns.size(),
                    Column.Type.NUMBER,
                    List.of(),
                    Column.Sign.ANY,
                    "",
                    "",
                    null)));
    Schema schema = new Schema(columns);
    return new WidenedTable(
        table, schema, added, table.aggregate(new Widening<>(schema, added, new GramMatrix())));
  }

  @Override
  public Schema schema() {
    return schema;
  }

  @Override
  public Moments moments() {
    return moments;
  }

  @Override
  public <T> T aggregate(Aggregate<Rows, T> aggregate) {
    return table.aggregate(new Widening<>(schema, added, aggregate));
  }
}
