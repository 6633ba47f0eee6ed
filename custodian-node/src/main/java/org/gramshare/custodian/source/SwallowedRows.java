package org.gramshare.custodian.source;

import java.util.List;

/**
 * Tells a cell of several lines from rows that lie between two stray quotes. Such a file is valid
 * CSV, so only the shape of the cell's lines gives it away.
 */
final class SwallowedRows {
  private final char delimiter;
  private final int width;
  private final boolean spaced;

  /** The start of the file shows whether its delimiters have a space after them, as prose does. */
  SwallowedRows(char delimiter, int width, String start) {
    this.delimiter = delimiter;
    this.width = width;
    String sample = start.substring(0, Math.min(start.length(), 4096));
    this.spaced = delimiters(sample, false) * 2 < delimiters(sample, true);
  }

  /** How many rows a quoted cell seems to have swallowed. */
  int in(char[] chars, int offset, int length, int column) {
    for (int i = offset; i < offset + length; i++) {
      if (chars[i] == '\n' || chars[i] == '\r') {
        return in(new String(chars, offset, length), column);
      }
    }
    return 0;
  }

  /** The first line would end a row, the last would begin one, and most between would be whole. */
  private int in(String cell, int column) {
    List<String> lines = List.of(cell.split("\\r\\n?|\\n", -1));
    List<String> between =
        lines.subList(1, lines.size() - 1).stream().filter(line -> !line.isBlank()).toList();
    long whole = between.stream().filter(line -> delimiters(line, spaced) >= width - 1).count();
    boolean swallowed =
        width > 1
            && delimiters(lines.get(0), spaced) >= width - 1 - column
            && delimiters(lines.get(lines.size() - 1), spaced) >= column
            && whole * 2 >= between.size();
    return swallowed ? between.size() + 1 : 0;
  }

  private int delimiters(String text, boolean evenBeforeSpace) {
    int count = 0;
    for (int at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) {
      count += evenBeforeSpace || !text.startsWith(" ", at + 1) ? 1 : 0;
    }
    return count;
  }
}
