package org.gramshare.custodian.source;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.UncheckedIOException;

/**
 * A run of whole lines with no quote in them, cut into cells and with their plain numbers parsed.
 * That needs no CSV parser and no state, so another thread can do it while the last run is passed
 * on.
 */
final class UnquotedLines {

  /** Enough work to be worth handing from one thread to the other. */
  static final int MOST_CHARS = 1 << 19;

  private final char[] chars = new char[MOST_CHARS];
  private final double[] numbers = new double[MOST_CHARS];
  private final int[] ends = new int[MOST_CHARS];
  private int length;
  private int cells;

  /**
   * Takes the next run. Whatever it cannot take, a quote or a last line with no break, is left in
   * the reader.
   */
  UnquotedLines read(PushbackReader text, char delimiter, DecimalMark mark) {
    try {
      int count = CsvSource.fill(text, chars);
      // A carriage return at the very end may have its line feed still to come.
      length = count > 0 && chars[count - 1] == '\r' ? count - 1 : count;
      while (length > 0 && !isBreak(chars[length - 1])) {
        length--;
      }
      if (!split(delimiter, mark)) {
        length = 0;
        cells = 0;
      }
      text.unread(chars, length, count - length);
      return this;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean split(char delimiter, DecimalMark mark) {
    int cell = 0;
    for (int at = 0; at < length; at = after(ends[cell++])) {
      numbers[cell] = mark.scan(chars, at, length, ends, cell);
      for (int end = ends[cell];
          chars[end] != delimiter && !isBreak(chars[end]);
          ends[cell] = ++end) {
        numbers[cell] = Double.NaN;
        if (chars[end] == '"') {
          return false;
        }
      }
    }
    cells = cell;
    return true;
  }

  private int after(int end) {
    return chars[end] == '\r' && end + 1 < length && chars[end + 1] == '\n' ? end + 2 : end + 1;
  }

  private static boolean isBreak(char c) {
    return c == '\n' || c == '\r';
  }

  boolean isEmpty() {
    return length == 0;
  }

  /** Passes the lines on as the parser would, and returns how many there were. */
  long passTo(CsvSource source) {
    long line = 1;
    source.beginRecord(line);
    for (int cell = 0, at = 0; cell < cells; at = after(ends[cell++])) {
      if (Double.isNaN(numbers[cell]) || !source.addNumber(numbers[cell])) {
        source.addField(chars, at, ends[cell] - at, false);
      }
      if (isBreak(chars[ends[cell]])) {
        source.buildRecord();
        source.beginRecord(++line);
      }
    }
    return line - 1;
  }
}
