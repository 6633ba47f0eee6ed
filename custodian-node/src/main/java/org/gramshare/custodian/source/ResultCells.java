package org.gramshare.custodian.source;

import java.math.BigDecimal;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Statement;
import java.sql.Struct;
import java.sql.Time;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.TableSource;
import org.jspecify.annotations.Nullable;

/** A query's result as cells. No object is trusted to print its value. */
final class ResultCells {

  private static final Pattern OBJECT_IDENTITY = Pattern.compile("[\\w$.\\[;]+@\\p{XDigit}{1,8}");

  private final ResultSet rows;
  private final TableSource.Cells cells;
  private final List<String> names = new ArrayList<>();
  private final List<Kind> kinds = new ArrayList<>();
  private final ValueCells values;
  private int moneyScale;

  /** What a column's declared type says that its values do not. */
  private enum Kind {
    PLAIN,
    MONEY,
    INTERVAL,
    DATE;

    static Kind of(int type, String name) {
      if (name.equals("MONEY") && type == Types.DOUBLE) {
        return MONEY;
      }
      return name.startsWith("INTERVAL") ? INTERVAL : name.matches("(DATE|TIME).*") ? DATE : PLAIN;
    }
  }

  private ResultCells(ResultSet rows, TableSource.Cells cells) {
    this.rows = rows;
    this.cells = cells;
    this.values = new ValueCells(names, cells);
  }

  /** Passes on the header and every row, and returns the number of rows. */
  static long copy(ResultSet rows, TableSource.Cells cells) throws SQLException {
    ResultCells result = new ResultCells(rows, cells);
    result.header();
    long row = 0;
    while (rows.next()) {
      for (int column = 0; column < result.names.size(); column++) {
        result.pass(column);
      }
      cells.endRow(++row);
    }
    return row;
  }

  private void header() throws SQLException {
    ResultSetMetaData columns = rows.getMetaData();
    for (int column = 1; column <= columns.getColumnCount(); column++) {
      names.add(columns.getColumnLabel(column));
      kinds.add(
          Kind.of(
              columns.getColumnType(column),
              String.valueOf(columns.getColumnTypeName(column)).toUpperCase(Locale.ROOT)));
    }
    cells.header(names);
    if (kinds.contains(Kind.MONEY)) {
      try (Statement statement = rows.getStatement().getConnection().createStatement();
          ResultSet one = statement.executeQuery("SELECT 1::money::numeric")) {
        one.next();
        moneyScale = one.getBigDecimal(1).scale();
      }
    }
  }

  private void pass(int column) throws SQLException {
    Kind kind = kinds.get(column);
    Object value =
        kind == Kind.MONEY || kind == Kind.INTERVAL
            ? rows.getString(column + 1)
            : rows.getObject(column + 1);
    if (value == null) {
      return;
    }
    if (kind == Kind.MONEY) {
      cells.number(column, money(value.toString()));
    } else if (kind == Kind.INTERVAL && value instanceof String interval) {
      cells.text(column, IsoText.sqlInterval(interval));
    } else if (value instanceof Number && kind == Kind.DATE) {

      values.remark(column, "holds dates as numbers, which are not read");
    } else if (isNested(value)) {
      values.skipNested(column);
    } else if (!values.pass(column, value)) {
      Object plain = plain(column, value);
      if (plain == null) {
        values.skipUnknown(column);
      } else {
        values.pass(column, plain);
      }
    }
  }

  /** PostgreSQL writes money in the server's locale, but always with all of its decimals. */
  private double money(String text) {
    BigDecimal size = new BigDecimal(text.replaceAll("\\D", "")).movePointLeft(moneyScale);
    return (text.contains("-") || text.contains("(") ? size.negate() : size).doubleValue();
  }

  private static boolean isNested(Object value) {
    return value instanceof Array
        || value instanceof Struct
        || value instanceof Map
        || value instanceof Collection
        || (value.getClass().isArray() && !(value instanceof byte[]));
  }

  /** The text or the bytes of a value that only the driver knows, if it has any. */
  private @Nullable Object plain(int column, Object value) throws SQLException {
    if (value instanceof Clob clob) {
      // One character more than a cell may have is enough to be refused.
      int length = (int) Math.min(clob.length(), Sources.MAX_CELL_LENGTH + 1);
      return length == 0 ? "" : clob.getSubString(1, length);
    } else if (value instanceof Blob blob) {
      int length = Math.toIntExact(blob.length());
      return length == 0 ? "" : blob.getBytes(1, length);
    } else if (value instanceof SQLXML xml) {
      return xml.getString();
    }
    String text = rows.getString(column + 1);
    if (text == null || OBJECT_IDENTITY.matcher(text).matches()) {
      return null;
    }
    return value instanceof Time ? IsoText.sqlTime(text) : text;
  }
}
