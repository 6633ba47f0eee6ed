package org.gramshare.custodian.source;

import static org.gramshare.shared.GramshareException.badInput;

import com.epam.parso.Column;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/**
 * A SAS data set. Value formats live in a separate catalog, so a coded column arrives as its codes.
 */
final class SasSource {
  private static final Pattern TIME_FORMAT =
      Pattern.compile("(TIME|TIMEAMPM|TOD|HHMM|MMSS|HOUR|[BE]8601[LT][MZ])\\d*");

  private SasSource() {}

  static void read(Path file, Map<String, String> options, TableSource.Cells cells)
      throws IOException {
    String encoding =
        options.containsKey("encoding")
            ? TextDecoder.charset(options.get("encoding")).name()
            : null;
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
      SasFileReader reader = new SasFileReaderImpl(in, encoding, OutputDateType.JAVA_DATE_LEGACY);
      if (reader.getColumns().isEmpty()) {
        throw new EOFException();
      }
      List<Boolean> times =
          reader.getColumns().stream()
              .map(column -> TIME_FORMAT.matcher(column.getFormat().getName()).matches())
              .toList();
      cells.header(reader.getColumns().stream().map(Column::getName).toList());
      for (long row = 1; row <= reader.getSasFileProperties().getRowCount(); row++) {
        Object[] values = reader.readNext();
        if (values == null) {
          continue; // SAS marks a deleted row, and leaves it in the file.
        }
        for (int column = 0; column < values.length; column++) {
          pass(values[column], column, times.get(column), cells);
        }
        cells.endRow(row);
      }
    } catch (GramshareException e) {
      throw e;
    } catch (RuntimeException e) {
      throw badInput(file + " is not a readable SAS data set. Copy it again, or export it as CSV.")
          .because(e);
    }
  }

  private static void pass(
      @Nullable Object value, int column, boolean isTime, TableSource.Cells cells) {
    if (value instanceof Number seconds && isTime) {
      cells.text(
          column, "%d:%02d".formatted(seconds.longValue() / 3600, seconds.longValue() / 60 % 60));
    } else if (value instanceof Number number) {
      cells.number(column, number.doubleValue());
    } else if (value instanceof Date date) {
      cells.text(column, date.toInstant().toString());
    } else if (value != null) {
      cells.text(column, value.toString());
    }
  }
}
