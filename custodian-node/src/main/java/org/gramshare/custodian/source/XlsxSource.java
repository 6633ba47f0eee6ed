package org.gramshare.custodian.source;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.GramshareException.badInput;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/** One worksheet of an Excel workbook. */
final class XlsxSource {
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|General");
  private static final Pattern DATE_LETTERS = Pattern.compile("[dmyhsDMYHS]");

  private final TableSource.Cells cells;
  private final Map<String, Boolean> dateFormats = new HashMap<>();

  private XlsxSource(TableSource.Cells cells) {
    this.cells = cells;
  }

  static void read(Path file, Map<String, String> options, TableSource.Cells cells)
      throws IOException {
    checkArchive(file);
    try (ReadableWorkbook workbook =
            new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
        Stream<Row> rows = sheet(file, workbook, options.get("sheet")).openStream()) {
      new XlsxSource(cells).read(file, rows.iterator(), options);
    } catch (GramshareException e) {
      throw e;
    } catch (RuntimeException e) {
      throw badInput(file + " is damaged. Open it in Excel, and save it again as .xlsx.")
          .because(e);
    }
  }

  private void read(Path file, Iterator<Row> rows, Map<String, String> options) {
    List<Row> first = new ArrayList<>();
    while (first.size() < Grid.PREVIEW_ROWS && rows.hasNext()) {
      first.add(rows.next());
    }
    Grid grid = new Grid(file, first.stream().map(XlsxSource::line).toList(), '\0', options, cells);
    first.subList(grid.headerIndex() + 1, first.size()).forEach(row -> pass(row, grid));
    rows.forEachRemaining(row -> pass(row, grid));
    grid.finish();
  }

  /** Real numbers appear as 0, so that only numbers stored as text speak for the decimal mark. */
  private static Grid.Line line(Row row) {
    return new Grid.Line(
        row.getRowNum(),
        row.stream()
            .map(
                cell ->
                    cell == null
                        ? ""
                        : cell.getValue() instanceof BigDecimal number && number.scale() > 0
                            ? "0"
                            : Grid.trim(cell.getText()))
            .toList());
  }

  private void pass(Row row, Grid grid) {
    boolean filled = false;
    for (int column = 0; column < row.getCellCount(); column++) {
      Cell cell = row.getCell(column);
      if (cell == null) {
        continue;
      }
      if (cell.getValue() instanceof BigDecimal number) {
        grid.checkInside(row.getRowNum(), column);
        if (isDate(cell)) {
          cells.text(column, LocalDate.of(1899, 12, 30).plusDays(number.intValue()).toString());
        } else {
          cells.number(column, number.doubleValue());
        }
        filled = true;
      } else {
        filled |= grid.cell(row.getRowNum(), column, text(cell));
      }
    }
    if (filled) {
      cells.endRow(row.getRowNum());
    }
  }

  private static String text(Cell cell) {
    if (cell.getValue() instanceof Boolean truth) {
      return truth.toString().toUpperCase(Locale.ROOT);
    }
    if (cell.getFormula() != null && cell.getValue() == null) {
      throw badInput(
          "Cell "
              + cell.getAddress()
              + " is a formula with no saved result. Open the file in Excel, and save it again.");
    }
    return cell.getType() == CellType.ERROR ? String.valueOf(cell.getRawValue()) : cell.getText();
  }

  /**
   * Excel stores a date as a number, and only its format tells. The ids are its built-in formats.
   */
  private boolean isDate(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format = Objects.toString(cell.getDataFormatString(), "");
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || dateFormats.computeIfAbsent(
            format, unused -> DATE_LETTERS.matcher(LITERALS.matcher(format).replaceAll("")).find());
  }

  private static Sheet sheet(Path file, ReadableWorkbook workbook, @Nullable String name)
      throws IOException {
    List<Sheet> candidates = new ArrayList<>();
    for (Sheet sheet : workbook.getSheets().toList()) {
      if (name == null
          ? sheet.getVisibility() == SheetVisibility.VISIBLE && holdsTable(sheet)
          : sheet.getName().equals(name)) {
        candidates.add(sheet);
      }
    }
    if (candidates.size() != 1) {
      throw badInput(
          "%s has %s. Its sheets are: %s. Choose one with 'source: {sheet: NAME}' in the spec."
              .formatted(
                  file,
                  name != null
                      ? "no sheet '" + name + "'"
                      : candidates.isEmpty()
                          ? "no sheet with a table"
                          : "several sheets with a table",
                  workbook.getSheets().map(Sheet::getName).collect(joining(", "))));
    }
    return candidates.get(0);
  }

  /** A cover sheet of notes has no three rows with two cells each. */
  private static boolean holdsTable(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.limit(Grid.PREVIEW_ROWS).filter(row -> line(row).filled() > 1).count() > 2;
    }
  }

  /** Sizes in a zip's directory can lie, so the entries are inflated and counted. */
  private static void checkArchive(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      if (zip.stream()
          .noneMatch(
              entry -> entry.getName().startsWith("xl/") && entry.getName().endsWith(".xml"))) {
        throw badInput(
            file
                + " is a zip archive, but not an .xlsx workbook. Unzip it, or save it as .xlsx or CSV.");
      }
      long total = 0;
      for (ZipEntry entry : zip.stream().toList()) {
        try (InputStream content = new Expansion(zip.getInputStream(entry), file)) {
          total += content.transferTo(OutputStream.nullOutputStream());
        }
        if (total > Expansion.limit(file)) {
          throw Expansion.exceeded(file);
        }
      }
    }
  }
}
