package org.gramshare.shared.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Columns aligned for a terminal. Cells are escaped. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();
  private final String alignment;

  /** Takes one letter for each column, {@code l} for left or {@code r} for right, and headings. */
  public TextTable(String alignment, String... headings) {
    this.alignment = alignment;
    add(headings);
  }

  /**
   * Adds a row.
   *
   * @throws IllegalArgumentException unless there is one cell for each column
   */
  public void add(String... cells) {
    if (cells.length != alignment.length()) {
      throw new IllegalArgumentException("A row needs " + alignment.length() + " cells");
    }
    rows.add(Arrays.stream(cells).map(Escapes::terminal).toList());
  }

  /**
   * The lines of the table, each ending in a line break. A column with nothing in it takes no room.
   */
  @Override
  public String toString() {
    int[] widths = new int[alignment.length()];
    Arrays.setAll(widths, j -> rows.stream().mapToInt(row -> row.get(j).length()).max().orElse(0));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      List<String> cells = new ArrayList<>();
      for (int j = 0; j < widths.length; j++) {
        String padding = " ".repeat(widths[j] - row.get(j).length());
        if (widths[j] > 0) {
          cells.add(alignment.charAt(j) == 'r' ? padding + row.get(j) : row.get(j) + padding);
        }
      }
      text.append(String.join("  ", cells).stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
