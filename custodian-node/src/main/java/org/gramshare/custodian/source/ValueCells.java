package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.signing.Sha256;
import org.jspecify.annotations.Nullable;

/**
 * Typed values as cells, whoever ran the query. Equal values must give equal cells and different
 * ones different cells, or repeated people go unnoticed.
 */
public final class ValueCells {
  /** Whole numbers from here on are not all doubles. */
  private static final double INEXACT = 1e15;

  /** Longer binary values are shown by their hash, which still tells them apart. */
  private static final int MOST_BYTES_IN_HEX = 64;

  private static final Pattern CONTROL = Pattern.compile("[\\p{Cntrl}&&[^\\t\\r\\n]]");

  private final List<String> names;
  private final TableSource.Cells cells;
  private final Set<String> remarks = new HashSet<>();

  /** For columns of these names. */
  public ValueCells(List<String> names, TableSource.Cells cells) {
    this.names = names;
    this.cells = cells;
  }

  /** Passes on a number, a text, a truth, bytes, a date or a time. False for anything else. */
  public boolean pass(int column, Object value) {
    if (value instanceof Number number) {
      number(column, number);
      return true;
    }
    String text = text(column, value);
    if (text != null) {
      cells.text(column, text);
    }
    return text != null;
  }

  /** Tells the steward that a column has values with parts. */
  public void skipNested(int column) {
    remark(column, "holds lists or records, which are not read. Select their parts as columns");
  }

  /** Tells the steward that a column has values of some other type. */
  public void skipUnknown(int column) {
    remark(column, "is of a type that is not read. Cast it to text or to a number in the query");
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

  private @Nullable String text(int column, Object value) {
    if (value instanceof String text) {
      return text;
    } else if (value instanceof Boolean truth) {
      return truth ? "TRUE" : "FALSE";
    } else if (value instanceof byte[] bytes) {
      return binary(column, ByteString.copyFrom(bytes));
    } else if (value instanceof LocalDate day) {
      return day.toString();
    } else if (value instanceof Timestamp moment) {
      return IsoText.of(moment.toLocalDateTime());
    } else if (value instanceof LocalDateTime moment) {
      return IsoText.of(moment);
    } else if (value instanceof OffsetDateTime moment) {
      return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(moment);
    }
    return value instanceof LocalTime time ? DateTimeFormatter.ISO_LOCAL_TIME.format(time) : null;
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

  void remark(int column, String fact) {
    String sentence = "'" + names.get(column) + "' " + fact + ".";
    if (remarks.add(sentence)) {
      cells.remark(sentence);
    }
  }
}
