package org.gramshare.plugins.spark;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructType;
import org.gramshare.custodian.engine.Piece;
import org.gramshare.custodian.source.ValueCells;
import org.gramshare.custodian.spi.TableSource;

/**
 * One partition's rows, as cells.
 *
 * @param columns for each value of a row, its column's place in the header
 * @param before the rows of the earlier partitions
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RowPiece(Header header, int[] columns, long before, Iterator<Row> rows) implements Piece {
  /**
   * What is the same in every partition.
   *
   * @param nested the columns whose values have parts
   */
  record Header(List<String> names, BitSet nested, List<String> remarks) implements Serializable {
    static Header of(SparkTable table) {
      StructType schema = table.rows().schema();
      BitSet nested = new BitSet();
      for (int j = 0; j < schema.size(); j++) {
        DataType type = schema.fields()[j].dataType();
        nested.set(
            j, type instanceof StructType || type instanceof ArrayType || type instanceof MapType);
      }
      List<String> remarks = new ArrayList<>(table.remarks());
      if (!table.ordered()) {
        remarks.add(
            "Rows are numbered in the order that Spark reads them. For 'keep: first' or 'last', give a --query with ORDER BY.");
      }
      return new Header(List.of(schema.fieldNames()), nested, remarks);
    }
  }

  @Override
  public Optional<String> file() {
    return Optional.empty();
  }

  @Override
  public void passTo(TableSource.Cells cells) {
    cells.header(header.names());
    header.remarks().forEach(cells::remark);
    ValueCells values = new ValueCells(header.names(), cells);
    header.nested().stream().forEach(values::skipNested);
    for (long number = before + 1; rows.hasNext(); number++) {
      Row row = rows.next();
      for (int i = 0; i < columns.length; i++) {
        Object value = row.get(i);
        if (value != null
            && !header.nested().get(columns[i])
            && !values.pass(columns[i], plain(value))) {
          values.skipUnknown(columns[i]);
        }
      }
      cells.endRow(number);
    }
  }

  /** A moment is given in UTC, so that no worker's own time zone can move its day. */
  private static Object plain(Object value) {
    if (value instanceof Instant moment) {
      return moment.atOffset(ZoneOffset.UTC);
    }
    return value instanceof Duration || value instanceof Period ? value.toString() : value;
  }
}
