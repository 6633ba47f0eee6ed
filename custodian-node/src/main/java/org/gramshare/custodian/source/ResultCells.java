package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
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
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.signing.Sha256;
import org.jspecify.annotations.Nullable;

/**
 * A query's result as cells. Equal values must give equal cells and different ones different cells,
 * or repeated people go unnoticed, so no object is trusted to print its value.
 */
final class ResultCells {
  /** Whole numbers from here on are not all doubles. */
  private static final double INEXACT = 1e15;

  /** Longer binary values are shown by their hash, which still tells them apart. */
  private static final int MOST_BYTES_IN_HEX = 64;

  private static final Pattern OBJECT_IDENTITY = Pattern.compile("[\\w$.\\[;]+@\\p{XDigit}{1,8}");
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\\t\\r\\n]]");

  private final ResultSet rows;
  private final TableSource.Cells cells;
  private final List<String> names = new ArrayList<>();
  private final List<Kind> kinds = new ArrayList<>();
  private final Set<String> remarks = new HashSet<>();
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
      remark(column, "holds dates as numbers, which are not read");
    } else if (value instanceof Number number) {
      number(column, number);
    } else if (isNested(value)) {
      remark(column, "holds lists or records, which are not read. Select their parts as columns");
    } else {
      String text = text(column, value);
      if (text != null) {
        cells.text(column, text);
      }
    }
  }

  /** PostgreSQL writes money in the server's locale, but always with all of its decimals. */
  private double money(String text) {
    BigDecimal size = new BigDecimal(text.replaceAll("\\D", "")).movePointLeft(moneyScale);
    return (text.contains("-") || text.contains("(") ? size.negate() : size).doubleValue();
  }

  private void number(int column, Number number) {
    if (number instanceof Float single && Float.isFinite(single)) {
      // 36.6 was meant, and widening would give 36.599998.
      cells.number(column, Double.parseDouble(single.toString()));
    } else if (number instanceof Double || !(Math.abs(number.doubleValue()) >= INEXACT)) {
      cells.number(column, number.doubleValue());
    } else {
      cells.text(
          column,
          number instanceof BigDecimal exact
              ? exact.stripTrailingZeros().toPlainString()
              : number.toString());
    }
  }

  private static boolean isNested(Object value) {
    return value instanceof Array
        || value instanceof Struct
        || value instanceof Map
        || value instanceof Collection
        || (value.getClass().isArray() && !(value instanceof byte[]));
  }

  private @Nullable String text(int column, Object value) throws SQLException {
    if (value instanceof String text) {
      return text;
    } else if (value instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    } else if (value instanceof byte[] bytes) {
      return binary(column, ByteString.copyFrom(bytes));
    } else if (value instanceof Clob clob) {
      // One character more than a cell may have is enough to be refused.
      int length = (int) Math.min(clob.length(), Sources.MAX_CELL_LENGTH + 1);
      return length == 0 ? "" : clob.getSubString(1, length);
    } else if (value instanceof Blob blob) {
      int length = Math.toIntExact(blob.length());
      return length == 0 ? "" : binary(column, ByteString.copyFrom(blob.getBytes(1, length)));
    } else if (value instanceof SQLXML xml) {
      return xml.getString();
    } else if (value instanceof Timestamp moment) {
      return IsoText.of(moment.toLocalDateTime());
    } else if (value instanceof LocalDateTime moment) {
      return IsoText.of(moment);
    } else if (value instanceof OffsetDateTime moment) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(moment);
    } else if (value instanceof LocalTime time) {
      return DateTimeFormatter.ISO_LOCAL_TIME.format(time);
    }
    String text = rows.getString(column + 1);
    if (text == null || OBJECT_IDENTITY.matcher(text).matches()) {
      remark(column, "is of a type that is not read. Cast it to text or to a number in the query");
      return null;
    }
    return value instanceof Time ? IsoText.sqlTime(text) : text;
  }

  /** Bytes as the text that they spell, else in hex. Only the hash of a long run is kept. */
  private String binary(int column, ByteString bytes) {
    remark(column, "holds bytes, which are read as UTF-8 text, or else in hex");
    if (bytes.size() <= Sources.MAX_CELL_LENGTH && bytes.isValidUtf8()) {
      String text = bytes.toString(UTF_8);
      if (!CONTROL.matcher(text).find()) {
        return text;
      }
    }
    ByteString shown = bytes.size() > MOST_BYTES_IN_HEX ? Sha256.of(bytes) : bytes;
    return "\\x" + HexFormat.of().formatHex(shown.toByteArray());
  }

  private void remark(int column, String fact) {
    String sentence = "'" + names.get(column) + "' " + fact + ".";
    if (remarks.add(sentence)) {
      cells.remark(sentence);
    }
  }
}
