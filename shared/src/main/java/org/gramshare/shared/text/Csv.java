package org.gramshare.shared.text;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes CSV that is safe to open: control characters are spelled out, and a cell that a
 * spreadsheet would run as a formula gets a leading apostrophe. Each record ends in a line feed.
 */
public final class Csv {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");

  /** Where the comma is the decimal mark, a spreadsheet splits at a semicolon. */
  private static final QuoteStrategy SEMICOLONS_TOO =
      new QuoteStrategy() {
        @Override
        public boolean quoteValue(int line, int field, String value) {
          return value.indexOf(';') >= 0;
        }
      };

  private Csv() {}

  /**
   * Writes records in UTF-8 as they come, and leaves the stream open.
   *
   * @throws IOException if the stream does
   */
  public static void write(Stream<List<String>> records, OutputStream out) throws IOException {
    CsvWriter writer = format().build(out);
    try {
      records.forEachOrdered(cells -> write(cells, writer));
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
    writer.flush();
  }

  /** The records as text. */
  public static String text(List<List<String>> records) {
    StringWriter text = new StringWriter();
    CsvWriter writer = format().bufferSize(0).build(text);
    records.forEach(cells -> write(cells, writer));
    return text.toString();
  }

  /** No cell holds a NUL, so none is quoted for starting like a comment. */
  private static CsvWriter.CsvWriterBuilder format() {
    return CsvWriter.builder()
        .lineDelimiter(LineDelimiter.LF)
        .commentCharacter('\0')
        .quoteStrategy(SEMICOLONS_TOO);
  }

  private static void write(List<String> cells, CsvWriter writer) {
    writer.writeRecord(cells.stream().map(Csv::harmless).toList());
  }

  private static String harmless(String cell) {
    String start = cell.stripLeading();
    boolean formula =
        !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0 && !NUMBER.matcher(cell).matches();
    return (formula ? "'" : "") + Escapes.terminal(cell);
  }
}
