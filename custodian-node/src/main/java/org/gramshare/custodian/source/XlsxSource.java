package org.gramshare.custodian.source;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.DAMAGED_TABLE;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.gramshare.custodian.source.Workbook.Sheet;
import org.gramshare.custodian.source.Worksheet.Cell;
import org.gramshare.custodian.source.Worksheet.Kind;
import org.gramshare.custodian.source.Worksheet.Row;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/** The table in one worksheet of an Excel workbook. */
final class XlsxSource {
  private XlsxSource() {}

  static void read(Path file, Map<String, String> options, TableSource.Cells cells)
      throws IOException {
    try (Workbook workbook = Workbook.open(file)) {
      copy(
          file,
          Worksheet.open(workbook, sheet(file, workbook, options.get("sheet"))),
          options,
          cells);
    } catch (GramshareException e) {
      throw e;
    } catch (XMLStreamException | RuntimeException e) {
      throw DAMAGED_TABLE
          .error(file + " is damaged. Open it in Excel, and save it again as .xlsx.")
          .with("file", file)
          .because(e);
    }
  }

  private static void copy(
      Path file, Worksheet sheet, Map<String, String> options, TableSource.Cells cells)
      throws XMLStreamException {
    HiddenCells hidden = new HiddenCells(sheet.hiddenColumns(), options);
    List<Row> rows = sheet.next(Grid.PREVIEW_ROWS);
    Grid grid =
        Grid.begin(
            file, rows.stream().map(row -> line(row, hidden)).toList(), '\0', options, cells);
    hidden.name(rows.get(grid.headerIndex()));
    rows = rows.subList(grid.headerIndex() + 1, rows.size());
    do {
      for (Row row : rows) {
        if (hidden.admits(row)) {
          pass(row, hidden, grid, cells);
        }
      }
      rows = sheet.next(Grid.PREVIEW_ROWS);
    } while (!rows.isEmpty());
    hidden.finish(file, cells);
    grid.finish();
  }

  /** Fractions appear as 0, so that only numbers stored as text speak for the decimal mark. */
  private static Grid.Line line(Row row, HiddenCells hidden) {
    List<String> texts = new ArrayList<>();
    for (Cell cell : row.cells()) {
      int place = hidden.place(cell.column());
      while (texts.size() <= place) {
        texts.add("");
      }
      if (place >= 0) {
        long whole = (long) cell.number();
        texts.set(
            place,
            cell.kind() == Kind.NUMBER
                ? String.valueOf(cell.number() == (double) whole ? whole : 0)
                : cell.text());
      }
    }
    return new Grid.Line(row.number(), texts);
  }

  private static void pass(Row row, HiddenCells hidden, Grid grid, TableSource.Cells cells) {
    boolean filled = false;
    for (Cell cell : row.cells()) {
      int place = hidden.place(cell.column());
      if (place < 0) {
        continue;
      }
      filled = true;
      switch (cell.kind()) {
        case TEXT -> grid.cell(row.number(), place, cell.text());
        case NUMBER -> {
          grid.checkInside(row.number(), place);
          cells.number(place, cell.number());
        }
        case UNCALCULATED ->
            throw MALFORMED_TABLE.error(
                "Cell %s%d is a formula with no saved result. Open the file in Excel, and save it again."
                    .formatted(Worksheet.letters(cell.column()), row.number()));
      }
    }
    if (filled) {
      cells.endRow(row.number());
    }
  }

  private static Sheet sheet(Path file, Workbook workbook, @Nullable String name)
      throws IOException, XMLStreamException {
    List<Sheet> candidates = new ArrayList<>();
    for (Sheet sheet : workbook.sheets()) {
      if (name == null
          ? sheet.visible() && holdsTable(Worksheet.open(workbook, sheet))
          : sheet.name().equals(name)) {
        candidates.add(sheet);
      }
    }
    if (candidates.size() != 1) {
      throw BAD_SETTING
          .error(
              "%s has %s. Its sheets are: %s. Choose one with 'source: {sheet: NAME}' in the spec."
                  .formatted(
                      file,
                      name != null
                          ? "no sheet '" + name + "'"
                          : candidates.isEmpty()
                              ? "no sheet with a table"
                              : "several sheets with a table",
                      workbook.sheets().stream().map(Sheet::name).collect(joining(", "))))
          .with("file", file);
    }
    return candidates.get(0);
  }

  /** A cover sheet of notes has no three rows with two cells each. */
  private static boolean holdsTable(Worksheet sheet) throws XMLStreamException {
    return sheet.next(Grid.PREVIEW_ROWS).stream().filter(row -> row.cells().size() > 1).count() > 2;
  }
}
