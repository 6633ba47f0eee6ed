package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gramshare.custodian.spi.TableSource;

/**
 * What a CSV file and a worksheet have in common: title rows above the header, and numbers written
 * as text in some locale.
 */
public final class Grid {
  /** Rows looked at to find the header, the delimiter and the decimal mark. */
  static final int PREVIEW_ROWS = 200;

  private static final Pattern CODE = Pattern.compile("-?0\\d+([.,]\\d*)?|\\d{16,}");

  private final Path file;
  private final TableSource.Cells cells;
  private final HeaderRow header;
  private final boolean[] keepsText;
  private final int[] end = new int[1];
  private final DecimalMarks marks;
  private final boolean[] takesUsual;
  private DecimalMark usual;

  /** A row as text, with the number that an editor shows for it. */
  record Line(long number, List<String> cells) {
    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  private Grid(
      Path file,
      HeaderRow header,
      boolean[] keepsText,
      DecimalMarks marks,
      TableSource.Cells cells) {
    this.file = file;
    this.header = header;
    this.keepsText = keepsText;
    this.marks = marks;
    this.cells = cells;
    this.usual = marks.usual();
    this.takesUsual = new boolean[keepsText.length];
  }

  /**
   * The point, unless the spec says otherwise. Semicolons go with either mark, so there it has to
   * say.
   */
  private static Map<String, String> withDecimalMark(
      Path file, char delimiter, Map<String, String> options) {
    if (delimiter == ';' && !options.containsKey("decimal")) {
      throw BAD_SETTING.error(
          "A private release guesses nothing from the rows, and %s may have decimal commas. In the spec, set 'source: {decimal: comma}' or 'source: {decimal: point}'."
              .formatted(file));
    }
    Map<String, String> declared = new HashMap<>(options);
    declared.putIfAbsent("decimal", "point");
    return declared;
  }

  /**
   * Finds the header among the first rows, and passes it on. The delimiter is 0 for a worksheet.
   */
  static Grid begin(
      Path file,
      List<Line> preview,
      char delimiter,
      Map<String, String> options,
      TableSource.Cells cells) {
    HeaderRow header = HeaderRow.find(file, preview, delimiter, options.get("header-row"));
    cells.header(header.names());
    boolean[] keepsText = new boolean[header.names().size()];
    IntStream.range(0, keepsText.length).forEach(j -> keepsText[j] = cells.keepsText(j));
    List<Line> body = preview.subList(header.index() + 1, preview.size());
    DecimalMarks marks =
        DecimalMarks.of(
            file,
            header.names(),
            body,
            keepsText,
            delimiter,
            cells.forbidsGuesses() ? withDecimalMark(file, delimiter, options) : options);
    if (preview.subList(0, header.index()).stream().anyMatch(line -> line.filled() > 0)) {
      cells.remark(
          "The header is on row %d, and the rows above it were skipped. 'source: {header-row: N}' chooses another."
              .formatted(preview.get(header.index()).number()));
    }
    if (!options.containsKey("dictionary") && RedcapHeader.resembles(header.names())) {
      cells.remark(
          "It looks like a REDCap export. Name its data dictionary with --dictionary FILE: without it, choices"
              + " stay codes, identifiers are only guessed, and a record's events and repeats count as rows.");
    }
    Grid grid = new Grid(file, header, keepsText, marks, cells);
    IntStream.range(0, keepsText.length).forEach(grid::refresh);
    return grid;
  }

  /** A cell without its padding, which may be of no-break spaces. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isPadding(cell.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == 0xfeff || c == 0x200b;
  }

  /** Whether a cell is digits that a number would not keep: zeros in front, or too many. */
  static boolean isCode(String cell) {
    return (cell.length() > 15 || cell.startsWith("0") || cell.startsWith("-0"))
        && CODE.matcher(cell).matches();
  }

  /** A whole number with zeros in front, up to so many digits, or "" if it needs none. */
  static String zeroPadded(double value, int digits) {
    if (digits < 2 || value < 0 || value != Math.rint(value)) {
      return "";
    }
    String whole = String.valueOf((long) value);
    return whole.length() < digits ? "0".repeat(digits - whole.length()) + whole : "";
  }

  /** The header's place in the preview. */
  int headerIndex() {
    return header.index();
  }

  /** The decimal mark of most columns. */
  DecimalMark mark() {
    return usual;
  }

  int width() {
    return keepsText.length;
  }

  /** Whether a column may be given a number that was scanned with {@link #mark}. */
  boolean takesScanned(int column) {
    return column < takesUsual.length && takesUsual[column];
  }

  private void refresh(int column) {
    takesUsual[column] = !keepsText[column] && marks.trusted(column) == usual;
  }

  /** Passes on a cell that is still in the reader's buffer. Returns whether it held anything. */
  boolean cell(long row, int column, char[] chars, int offset, int length) {
    double value =
        column < keepsText.length && !keepsText[column]
            ? marks.trusted(column).scan(chars, offset, offset + length, end, 0)
            : Double.NaN;
    if (Double.isNaN(value) || end[0] < offset + length) {
      return length > 0 && cell(row, column, new String(chars, offset, length));
    }
    cells.number(column, value);
    return true;
  }

  /** Passes on a cell, as a number if it is one. Returns whether it held anything. */
  boolean cell(long row, int column, String padded) {
    String cell = trim(padded);
    if (cell.isEmpty()) {
      return false;
    }
    checkInside(row, column);
    if (keepsText[column] || isCode(cell)) {
      cells.text(column, keepsText[column] ? cell : cell.replace(',', '.'));
      return true;
    }
    double value = marks.parse(row, column, cell);
    if (usual != marks.usual()) {
      usual = marks.usual();
      IntStream.range(0, takesUsual.length).forEach(this::refresh);
    }
    refresh(column);
    if (!Double.isNaN(value)) {
      cells.number(column, value);
    } else if (!DecimalMarks.hasMark(cell) || Double.isNaN(DecimalMark.POINT.parse(cell))) {
      cells.text(column, IsoText.tidied(cell));
    } else {
      // As text it would pass for a number. Quoted, it is reported if its column is used.
      cells.text(column, '"' + cell + '"');
    }
    return true;
  }

  /** Ends the table, and reports what it left in doubt. */
  void finish() {
    marks.finish(cells);
  }

  void checkInside(long row, int column) {
    if (column >= width()) {
      throw MALFORMED_TABLE
          .error(
              "Row %d of %s has more cells than the header's %d. Quote a cell that holds the delimiter, or name every column."
                  .formatted(row, file, width()))
          .with("file", file)
          .with("row", row);
    }
  }
}
