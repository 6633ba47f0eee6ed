package org.gramshare.custodian.source;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.HIDDEN_CELLS;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gramshare.custodian.source.Worksheet.Cell;
import org.gramshare.custodian.source.Worksheet.Row;
import org.gramshare.custodian.spi.TableSource;

/**
 * A sheet's hidden rows and columns. They may be people who opted out, or only a filter that was
 * left on, so the steward has to say whether they belong to the table.
 */
final class HiddenCells {

  /** More would bury the cure in the message. */
  private static final int MOST_NAMED = 10;

  private final BitSet columns;
  private final int[] hiddenBefore;
  private final String rowChoice;
  private final String columnChoice;
  private final SortedMap<Integer, String> filledColumns = new TreeMap<>();
  private final Map<Integer, String> names = new TreeMap<>();
  private long rows;
  private long firstRow;

  HiddenCells(BitSet columns, Map<String, String> options) {
    this.columns = columns;
    this.rowChoice = Sources.choice(options, "hidden-rows", "skip", "use");
    this.columnChoice = Sources.choice(options, "hidden-columns", "skip", "use");
    this.hiddenBefore = new int[columns.length() + 1];
    for (int column = 0; column < columns.length(); column++) {
      hiddenBefore[column + 1] = hiddenBefore[column] + (columns.get(column) ? 1 : 0);
    }
  }

  /** Where a sheet's column is in the table, or -1 if it is skipped. */
  int place(int column) {
    if (!columnChoice.equals("skip")) {
      return column;
    }
    return columns.get(column) ? -1 : column - hiddenBefore[Math.min(column, columns.length())];
  }

  void name(Row header) {
    header.cells().forEach(cell -> names.put(cell.column(), " '" + cell.text() + "'"));
  }

  /** Takes account of a row under the header, and says whether it is in the table. */
  boolean admits(Row row) {
    for (Cell cell : row.cells()) {
      if (columns.get(cell.column())) {
        filledColumns.computeIfAbsent(
            cell.column(), column -> Worksheet.letters(column) + names.getOrDefault(column, ""));
      }
    }
    if (row.hidden() && rows++ == 0) {
      firstRow = row.number();
    }
    return !row.hidden() || rowChoice.equals("use");
  }

  /** Says what was hidden, and refuses the table if the steward has not chosen. */
  void finish(Path file, TableSource.Cells cells) {
    List<String> found = new ArrayList<>();
    List<String> keys = new ArrayList<>();
    if (rows > 0) {
      String what = "hidden or filtered rows (%,d, from row %d)".formatted(rows, firstRow);
      report(what, "hidden-rows", rowChoice, found, keys, cells);
    }
    if (!filledColumns.isEmpty()) {
      String what =
          filledColumns.values().stream()
              .limit(MOST_NAMED)
              .collect(
                  joining(
                      ", ",
                      "hidden columns (",
                      filledColumns.size() > MOST_NAMED ? ", ...)" : ")"));
      report(what, "hidden-columns", columnChoice, found, keys, cells);
    }
    if (!keys.isEmpty()) {
      throw HIDDEN_CELLS
          .error(
              "%s has %s. To leave them out, set 'source: {%s}' in the spec. To read them, write 'use' for 'skip'."
                  .formatted(file, String.join(" and ", found), String.join(", ", keys)))
          .with("file", file);
    }
  }

  private static void report(
      String what,
      String key,
      String choice,
      List<String> found,
      List<String> keys,
      TableSource.Cells cells) {
    if (choice.isEmpty()) {
      found.add(what);
      keys.add(key + ": skip");
    } else {
      cells.remark("The %s were %s.".formatted(what, choice.equals("use") ? "read" : "left out"));
    }
  }
}
