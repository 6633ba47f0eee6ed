package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.TOO_LARGE;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinTask;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/** Delimited text, plain or gzipped. */
final class CsvSource extends CsvCallbackHandler<Boolean> {

  /** Room for a header of the most columns, with names of a hundred characters. */
  private static final int PREVIEW_CHARS = 1 << 19;

  private static final String DELIMITERS = ",;\t|";

  private final Path file;
  private final Grid grid;
  private final TableSource.Cells cells;
  private final long headerRow;
  private final @Nullable SwallowedRows swallowed;
  private long linesBefore;
  private long row;
  private int fields;
  private boolean filled;

  private CsvSource(
      Path file,
      Grid grid,
      long headerRow,
      @Nullable SwallowedRows swallowed,
      TableSource.Cells cells) {
    this.swallowed = swallowed;
    this.file = file;
    this.grid = grid;
    this.headerRow = headerRow;
    this.cells = cells;
  }

  static void read(Path file, boolean gzipped, Map<String, String> options, TableSource.Cells cells)
      throws IOException {
    try (InputStream raw = Files.newInputStream(file);
        InputStream bytes = gzipped ? new Expansion(file).of(new WholeGzip(raw, file)) : raw;
        PushbackReader text =
            new PushbackReader(
                TextDecoder.open(bytes, file, options.get("encoding"), cells::remark),
                PREVIEW_CHARS)) {
      String start = peek(text);
      char delimiter = delimiter(start, options.get("delimiter"));
      List<Grid.Line> preview = preview(start, delimiter);
      if (preview.isEmpty() && start.length() == PREVIEW_CHARS) {
        throw TOO_LARGE
            .error(
                "The first row of %s is over the limit of %,d characters. Check the file."
                    .formatted(file, PREVIEW_CHARS))
            .with("file", file);
      }
      Grid grid = Grid.begin(file, preview, delimiter, options, cells);
      boolean padded =
          start.contains("\"")
              && Pattern.compile("[" + delimiter + "\n] +\"|\" +[" + delimiter + "\r\n]")
                  .matcher(start)
                  .find();
      SwallowedRows swallowed =
          Sources.choice(options, "multiline-cells", "true", "false").equals("true")
              ? null
              : new SwallowedRows(delimiter, grid.width(), start);
      CsvSource source =
          new CsvSource(file, grid, preview.get(grid.headerIndex()).number(), swallowed, cells);
      if (grid.headerIndex() + 1 < preview.size()) {
        source.skipTo(preview.get(grid.headerIndex() + 1).number(), start, text);
        source.passUnquoted(text, delimiter);
      }
      source.parse(text, delimiter, padded);
      grid.finish();
    }
  }

  private void skipTo(long line, String start, Reader text) throws IOException {
    linesBefore = line - 1;
    fill(
        text,
        new char
            [Pattern.compile("\\r\\n?|\\n")
                .matcher(start)
                .results()
                .limit(linesBefore)
                .mapToInt(MatchResult::end)
                .max()
                .orElse(0)]);
  }

  /** Up to the first quote, lines are cut up by a second thread. The parser takes the rest. */
  private void passUnquoted(PushbackReader text, char delimiter) {
    UnquotedLines spare = new UnquotedLines();
    UnquotedLines lines = new UnquotedLines().read(text, delimiter, DecimalMark.UNKNOWN);
    while (!lines.isEmpty()) {
      UnquotedLines next = spare;
      DecimalMark mark = grid.mark().isWritten(delimiter) ? DecimalMark.UNKNOWN : grid.mark();
      ForkJoinTask<UnquotedLines> reading =
          ForkJoinTask.adapt(() -> next.read(text, delimiter, mark)).fork();
      try {
        linesBefore += lines.passTo(this);
      } finally {
        reading.quietlyJoin();
      }
      spare = lines;
      lines = reading.join();
    }
  }

  private void parse(Reader text, char delimiter, boolean padded) throws IOException {
    try (CsvReader<Boolean> records =
        reader(delimiter, padded).allowUnclosedQuote(false).build(this, text)) {
      records.forEach(unused -> {});
    } catch (CsvParseException e) {
      if (e.getCause() instanceof GramshareException known) {
        throw known;
      }
      throw MALFORMED_TABLE
          .error(
              "Row %d of %s has a stray or unclosed quote, or a cell over the limit of %,d characters. Mend that row."
                  .formatted(row, file, Sources.MAX_CELL_LENGTH))
          .with("file", file)
          .with("row", row)
          .because(e);
    }
  }

  /**
   * Allowing spaces around quotes selects a slower parser, so only a file that has some gets it.
   */
  private static CsvReader.CsvReaderBuilder reader(char delimiter, boolean padded) {
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
        .trimWhitespacesAroundQuotes(padded)
        .maxBufferSize(2 * PREVIEW_CHARS);
  }

  private static String peek(PushbackReader text) throws IOException {
    char[] start = new char[PREVIEW_CHARS];
    int count = fill(text, start);
    text.unread(start, 0, count);
    return new String(start, 0, count);
  }

  /** Reads until the array is full or the text ends, and returns how much it read. */
  static int fill(Reader text, char[] chars) throws IOException {
    int filled = 0;
    for (int count = 0; count >= 0 && filled < chars.length; filled += Math.max(0, count)) {
      count = text.read(chars, filled, chars.length - filled);
    }
    return filled;
  }

  private static List<Grid.Line> preview(String start, char delimiter) {
    String whole =
        start.length() < PREVIEW_CHARS
            ? start
            : start.substring(0, Math.max(start.lastIndexOf('\n'), start.lastIndexOf('\r')) + 1);
    List<Grid.Line> lines = new ArrayList<>();
    try {
      Iterator<CsvRecord> records = reader(delimiter, true).ofCsvRecord(whole).iterator();
      while (lines.size() < Grid.PREVIEW_ROWS && records.hasNext()) {
        CsvRecord record = records.next();
        lines.add(
            new Grid.Line(
                record.getStartingLineNumber(),
                record.getFields().stream().map(Grid::trim).toList()));
      }
      return lines;
    } catch (CsvParseException e) {
      // The delimiter is the wrong one, or the full pass will name the row.
      return lines;
    }
  }

  /**
   * The delimiter that gives the most rows the same width; of two, the one that the header has too.
   */
  private static char delimiter(String start, @Nullable String declared) {
    if (declared != null) {
      String delimiter = declared.equals("tab") ? "\t" : declared;
      if (delimiter.length() != 1 || "\"\r\n\\[]^-0123456789".contains(delimiter)) {
        throw BAD_SETTING.error(
            "The spec's delimiter must be 'tab' or one character such as ';', not '"
                + declared
                + "'.");
      }
      return delimiter.charAt(0);
    }
    char best = ',';
    long bestScore = 0;
    for (int i = 0; i < DELIMITERS.length(); i++) {
      char candidate = DELIMITERS.charAt(i);
      if (start.indexOf(candidate) < 0) {
        continue;
      }
      Map<Integer, Long> widths =
          preview(start, candidate).stream()
              .collect(Collectors.groupingBy(line -> line.cells().size(), Collectors.counting()));
      for (Map.Entry<Integer, Long> width : widths.entrySet()) {
        long score =
            width.getKey() < 2 ? 0 : width.getValue() * Sources.MAX_COLUMNS + width.getKey();
        if (score > bestScore) {
          best = candidate;
          bestScore = score;
        }
      }
    }
    return best;
  }

  @Override
  protected void beginRecord(long startingLineNumber) {
    row = linesBefore + startingLineNumber;
    fields = 0;
    filled = false;
  }

  @Override
  protected void addField(char[] chars, int offset, int length, boolean quoted) {
    if (row > headerRow) {
      if (quoted && swallowed != null) {
        refuseSwallowed(swallowed.in(chars, offset, length, fields));
      }
      filled |= grid.cell(row, fields, chars, offset, length);
    }
    fields++;
  }

  private void refuseSwallowed(int rows) {
    if (rows > 0) {
      throw MALFORMED_TABLE
          .error(
              ("Row %d of %s opens a quote that takes in what looks like %,d more of its rows. Remove the"
                      + " stray quotes. If it is one cell, set 'source: {multiline-cells: true}' in the spec.")
                  .formatted(row, file, rows))
          .with("file", file)
          .with("row", row);
    }
  }

  /** Takes a cell that is already parsed, unless it is wanted as text or the row is too long. */
  boolean addNumber(double value) {
    if (!grid.takesScanned(fields)) {
      return false;
    }
    cells.number(fields++, value);
    filled = true;
    return true;
  }

  @Override
  protected Boolean buildRecord() {
    if (filled && fields < grid.width()) {
      throw MALFORMED_TABLE
          .error(
              "Row %d of %s has %d cells, and the header has %d. Mend or delete that row, and check for an unclosed quote."
                  .formatted(row, file, fields, grid.width()))
          .with("file", file)
          .with("row", row);
    }
    if (filled) {
      cells.endRow(row);
    }
    return filled;
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return fields;
  }

  @Override
  protected void setComment(char[] chars, int offset, int length) {
    throw new IllegalStateException("Comments are not enabled");
  }

  @Override
  protected void setEmpty() {
    filled = false;
  }
}
