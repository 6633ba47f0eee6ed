package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.gramshare.shared.Reason.DAMAGED_TABLE;

import com.epam.parso.Column;
import com.epam.parso.SasFileProperties;
import com.epam.parso.SasFileReader;
import com.epam.parso.date.OutputDateType;
import com.epam.parso.impl.SasFileReaderImpl;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/**
 * A SAS data set. Value formats live in a separate catalog, so a coded column arrives as its codes.
 */
final class SasSource {
  private final List<Column> columns;
  private final List<SasFormat> formats;
  private final StoredText text;
  private final TableSource.Cells cells;

  private SasSource(List<Column> columns, StoredText text, TableSource.Cells cells) {
    this.columns = columns;
    this.formats = columns.stream().map(column -> SasFormat.of(column.getFormat())).toList();
    this.text = text;
    this.cells = cells;
  }

  static void read(Path file, Map<String, String> options, TableSource.Cells cells)
      throws IOException {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
      // Parso knows few date formats and hides bad bytes, so it is asked for what is stored.
      SasFileReader reader = new SasFileReaderImpl(in, ISO_8859_1.name(), OutputDateType.SAS_VALUE);
      if (reader.getColumns().isEmpty()) {
        throw new EOFException();
      }
      StoredText text =
          StoredText.of(
              options.get("encoding"), reader.getSasFileProperties().getEncoding(), cells::remark);
      new SasSource(reader.getColumns(), text, cells).copy(file, reader);
    } catch (GramshareException e) {
      throw e;
    } catch (RuntimeException e) {
      throw DAMAGED_TABLE
          .error(file + " is not a readable SAS data set. Copy it again, or export it as CSV.")
          .with("file", file)
          .because(e);
    }
  }

  private void copy(Path file, SasFileReader reader) throws IOException {
    SasFileProperties header = reader.getSasFileProperties();
    cells.header(columns.stream().map(column -> text.decode(column.getName())).toList());
    for (int column = 0; column < columns.size(); column++) {
      String label = text.decode(columns.get(column).getLabel());
      if (!label.isBlank()) {
        cells.label(column, label);
      }
    }
    long absent = 0;
    for (long row = 1; row <= header.getRowCount(); row++) {
      // A row that SAS marked as deleted is null, and so is every row past the file's end.
      Object[] values = reader.readNext();
      if (values != null) {
        for (int column = 0; column < values.length; column++) {
          pass(values[column], column);
        }
        cells.endRow(row);
      } else if (++absent > header.getDeletedRowCount()) {
        throw DAMAGED_TABLE
            .error(
                "%s is cut short: it ends after %,d of the %,d rows that its header counts. Copy it again."
                    .formatted(
                        file, row - absent, header.getRowCount() - header.getDeletedRowCount()))
            .with("file", file);
      }
    }
  }

  private void pass(@Nullable Object value, int column) {
    if (value instanceof String raw) {
      cells.text(column, text.decode(raw));
    } else if (value instanceof Number number && !Double.isNaN(number.doubleValue())) {
      String shown =
          formats
              .get(column)
              .text(number.doubleValue(), columns.get(column).getFormat().getWidth());
      if (shown.isEmpty()) {
        cells.number(column, number.doubleValue());
      } else {
        cells.text(column, shown);
      }
    }
  }
}
