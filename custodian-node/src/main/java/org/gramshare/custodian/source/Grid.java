package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gramshare.custodian.spi.TableSource;
import org.jspecify.annotations.Nullable;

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
  private final List<String> header;
  private final int headerIndex;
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

  /**
   * Finds the header among the first rows, and passes it on. The delimiter is 0 for a worksheet.
   */
  Grid(
      Path file,
      List<Line> preview,
      char delimiter,
      Map<String, String> options,
      TableSource.Cells cells) {
    this.file = file;
    this.cells = cells;
    this.headerIndex = findHeader(preview, options.get("header-row"));
    List<Line> body = preview.subList(headerIndex + 1, preview.size());
    List<String> names = new ArrayList<>(preview.get(headerIndex).cells());
    if (delimiter != 0 && hasRowNames(names.size(), body)) {
      names.add(0, "");
    }
    this.header = List.copyOf(names);
    cells.header(header);
    this.keepsText = new boolean[header.size()];
    IntStream.range(0, keepsText.length).forEach(j -> keepsText[j] = cells.keepsText(j));
    this.marks = new DecimalMarks(file, header, body, keepsText, delimiter, options);
    this.usual = marks.usual();
    this.takesUsual = new boolean[header.size()];
    IntStream.range(0, takesUsual.length).forEach(this::refresh);
    if (preview.subList(0, headerIndex).stream().anyMatch(line -> line.filled() > 0)) {
      cells.remark(
          "The header is on row %d, and the rows above it were skipped. 'source: {header-row: N}' chooses another."
              .formatted(preview.get(headerIndex).number()));
    }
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

  private int findHeader(List<Line> preview, @Nullable String declared) {
    long widest = preview.stream().mapToLong(Line::filled).max().orElse(0);
    if (widest == 0) {
      throw MALFORMED_TABLE
          .error(file + " is empty. It needs a header and rows.")
          .with("file", file);
    }
    for (int i = 0; i < preview.size(); i++) {
      Line line = preview.get(i);
      if (declared != null) {
        if (declared.equals(String.valueOf(line.number()))) {
          return i;
        }
      } else if (line.filled() > 0
          && !isTitle(line, widest, preview.subList(i + 1, preview.size()))) {
        if (line.cells().stream()
                    .filter(cell -> !Double.isNaN(DecimalMark.POINT.parse(cell)))
                    .count()
                * 2
            > line.filled()) {
          throw MALFORMED_TABLE
              .error(
                  "Row %d of %s looks like data, not a header. Add a row of names, or set 'source: {header-row: N}' in the spec."
                      .formatted(line.number(), file))
              .with("file", file);
        }
        return i;
      }
    }
    throw MALFORMED_TABLE
        .error(
            file
                + " has no header row where one is expected. Check 'source: {header-row: N}' in the spec.")
        .with("file", file);
  }

  /** A title is much narrower than the table, or narrower than a row of words that follows it. */
  private static boolean isTitle(Line line, long widest, List<Line> after) {
    if (widest > 2 && line.filled() * 2 <= widest) {
      return true;
    }
    return after.stream()
        .filter(next -> next.filled() > 0)
        .findFirst()
        .filter(next -> next.filled() > line.filled() + (widest > 2 ? 1 : 0))
        .filter(
            next ->
                next.cells().stream().allMatch(cell -> Double.isNaN(DecimalMark.POINT.parse(cell))))
        .isPresent();
  }

  /** R's write.table gives its row numbers no name at all, so the header is one cell short. */
  private static boolean hasRowNames(int width, List<Line> body) {
    return !body.isEmpty()
        && body.stream().allMatch(line -> line.cells().size() == width + 1)
        && body.stream().anyMatch(line -> !line.cells().get(width).isEmpty())
        && IntStream.range(0, body.size())
            .allMatch(i -> body.get(i).cells().get(0).equals(String.valueOf(i + 1)));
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
    return headerIndex;
  }

  /** The decimal mark of most columns. */
  DecimalMark mark() {
    return usual;
  }

  int width() {
    return header.size();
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
      cells.text(column, cell);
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
    if (column >= header.size()) {
      throw MALFORMED_TABLE
          .error(
              "Row %d of %s has more cells than the header's %d. Quote a cell that holds the delimiter, or name every column."
                  .formatted(row, file, header.size()))
          .with("file", file)
          .with("row", row);
    }
  }
}
