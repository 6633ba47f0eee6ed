package org.gramshare.custodian.source;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/**
 * How a file writes numbers. The other of point and comma, a space or an apostrophe may group
 * thousands.
 */
public enum DecimalMark {
  POINT('.'),
  COMMA(','),
  /** Nothing has shown it yet, so {@code 1,234} and {@code 1.234} cannot be read. */
  UNKNOWN('\0');

  /**
   * A double holds so many digits and their power of ten exactly, so their quotient is rounded
   * once.
   */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, x -> x * 10).limit(EXACT_DIGITS + 1).toArray();
  private static final Pattern WITH_POINT = syntax("\\.", ",");
  private static final Pattern WITH_COMMA = syntax(",", "\\.");

  private final char mark;

  DecimalMark(char mark) {
    this.mark = mark;
  }

  private static Pattern syntax(String mark, String group) {
    // Thousands are grouped by one character throughout, and never beside an exponent.
    return Pattern.compile(
        "([+\\-−]?)(\\d*|[1-9]\\d{0,2}(["
            + group
            + "\\h'’])\\d{3}(?:\\3\\d{3}){0,5}(?!.*[eE]))(?:"
            + mark
            + "(\\d*))?([eE][+-]?\\d{1,3})?");
  }

  /** The number that a trimmed cell spells, or NaN. */
  public double parse(String cell) {
    if (this == UNKNOWN) {
      double value = POINT.parse(cell);
      return value == COMMA.parse(cell) ? value : Double.NaN;
    }
    if (cell.isEmpty() || cell.length() > 400 || Character.isLetter(cell.charAt(0))) {
      return Double.NaN;
    }
    Matcher parts = (this == POINT ? WITH_POINT : WITH_COMMA).matcher(cell);
    if (!parts.matches()) {
      return Double.NaN;
    }
    String whole =
        parts.group(3) == null ? parts.group(2) : parts.group(2).replace(parts.group(3), "");
    String fraction = Objects.toString(parts.group(4), "");
    if (whole.isEmpty() && fraction.isEmpty()) {
      return Double.NaN;
    }
    double size =
        Double.parseDouble("0" + whole + "." + fraction + Objects.toString(parts.group(5), ""));
    return parts.group(1).isEmpty() || parts.group(1).equals("+") ? size : -size;
  }

  /**
   * Reads a plain number without allocating, and puts where it stops in {@code ends[cell]}; NaN if
   * there is none. Up to 15 digits and their power of ten are exact doubles, so their quotient is
   * correctly rounded. A leading zero is left to the slow path, since "007" may be a code.
   */
  double scan(char[] chars, int from, int to, int[] ends, int cell) {
    boolean negative = from < to && chars[from] == '-';
    int first = negative ? from + 1 : from;
    long digits = 0;
    int markAt = -1;
    int end = first;
    for (; end < to; end++) {
      int digit = chars[end] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = digits * 10 + digit;
      } else if (chars[end] == mark && markAt < 0 && this != UNKNOWN) {
        markAt = end;
      } else {
        break;
      }
    }
    ends[cell] = end;
    int count = end - first - (markAt < 0 ? 0 : 1);
    if (count == 0
        || count > EXACT_DIGITS
        || (chars[first] == '0' && count > 1 && markAt != first + 1)) {
      return Double.NaN;
    }
    double size = markAt < 0 ? (double) digits : (double) digits / POWERS_OF_TEN[end - markAt - 1];
    return negative ? -size : size;
  }

  boolean isWritten(char character) {
    return mark == character;
  }

  /** The only mark under which the cell is a number, or {@link #UNKNOWN}. */
  static DecimalMark shownBy(String cell) {
    boolean point = !Double.isNaN(POINT.parse(cell));
    boolean comma = !Double.isNaN(COMMA.parse(cell));
    return point == comma ? UNKNOWN : point ? POINT : COMMA;
  }
}
