package org.gramshare.custodian.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.custodian.spec.DateStyle;
import org.gramshare.custodian.spec.DateStyle.Format;

/**
 * Reads a cell as a date. One that starts with its year or names its month explains itself. Any
 * other is read only as the spec declares, since 03/04/2020 is a date either way round.
 */
final class DateReader {
  /** Beyond these a date is a code for "none", as 9999-12-31 is. Shifted dates lie within. */
  private static final int FIRST_YEAR = 1800;

  private static final int LAST_YEAR = 2300;

  /** Excel counts a 29 February 1900 that never was, so only later days follow from its epoch. */
  private static final int FIRST_EXCEL_DAY = 61;

  private static final int SECONDS_A_DAY = 86_400;
  private static final int LONGEST = 60;
  private static final String TIME = "(?:(?:T|:|,? +)(?<time>\\d{1,2}:\\d\\d.*))?";
  private static final Pattern DIGITS =
      Pattern.compile("(\\d{1,4})([-/.]) ?(\\d{1,2})\\2 ?(\\d{1,4})" + TIME);
  private static final Pattern MONTH_BETWEEN =
      Pattern.compile(
          "(\\d{1,4})(?:st|nd|rd|th)?[-/. ]{0,2}(\\p{L}{3,10})[-/., ]{0,2}(\\d{1,4})" + TIME);
  private static final Pattern MONTH_FIRST =
      Pattern.compile(
          "(\\p{L}{3,10})[-/. ]{1,2}(\\d{1,2})(?:st|nd|rd|th)?[-/, ]{1,2}(\\d{2,4})" + TIME);
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(\\d{1,2}):(\\d\\d)(?::(\\d\\d)(?:[.,]\\d+)?)? ?([ap]m)? ?(Z|UTC|GMT|[+-]\\d\\d(?::?\\d\\d)?)?");
  private static final Pattern NUMBER = Pattern.compile("-?\\d{1,15}([.,]\\d+)?");

  private final Optional<Format> order;
  private final Optional<Format> count;
  private final Optional<Integer> centuryFrom;

  DateReader(DateStyle style) {
    this.order = style.formats().stream().filter(Format::isOrder).findFirst();
    this.count = style.formats().stream().filter(format -> !format.isOrder()).findFirst();
    this.centuryFrom = style.centuryFrom();
  }

  /** The settings that a column of dates needs before it can be read, if any. */
  static Optional<String> lacking(RawColumn column) {
    DateReader unaided = new DateReader(column.spec().dates());
    List<String> cells =
        column.textCells() > column.numbers().count() ? column.texts() : List.of("10000");
    return cells.stream().flatMap(cell -> unaided.lacking(cell).stream()).findFirst();
  }

  /** The settings under which a cell that is not read might be, if there are any. */
  Optional<String> lacking(String cell) {
    if (cell.length() > LONGEST || read(cell).isPresent()) {
      return Optional.empty();
    }
    if (NUMBER.matcher(cell).matches()) {
      return count.isEmpty() && cell.length() > 3
          ? Optional.of("'dates: excel', or sas, stata, r, yyyymmdd or another way to count")
          : Optional.empty();
    }
    String century = "'century-from: YEAR', the earliest year that two digits can mean";
    boolean shortYear =
        centuryFrom.isEmpty()
            && !cell.replaceFirst("[T: ]\\d{1,2}:\\d\\d.*", "").matches(".*\\d{4}.*");
    Matcher digits = DIGITS.matcher(cell);
    if (digits.matches() && digits.group(1).length() <= 2 && order.isEmpty()) {
      return Optional.of("'dates: dmy' or 'dates: mdy'" + (shortYear ? ", and " + century : ""));
    }
    return shortYear
            && (digits.matches()
                || MONTH_BETWEEN.matcher(cell).matches()
                || MONTH_FIRST.matcher(cell).matches())
        ? Optional.of(century)
        : Optional.empty();
  }

  /** The date of a trimmed cell, if it is one. */
  Optional<Moment> read(String cell) {
    try {
      return cell.length() > LONGEST
          ? Optional.empty()
          : parse(cell)
              .filter(
                  date -> date.day().getYear() >= FIRST_YEAR && date.day().getYear() <= LAST_YEAR);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private Optional<Moment> parse(String cell) {
    Matcher parts = DIGITS.matcher(cell);
    if (parts.matches()) {
      String first = parts.group(1);
      String middle = parts.group(3);
      String last = parts.group(4);
      if (startsWithYear(first, last)) {
        return moment(first, Integer.parseInt(middle), last, parts);
      }
      return order.filter(Format.DMY::equals).isPresent()
          ? moment(last, Integer.parseInt(middle), first, parts)
          : order.filter(Format.MDY::equals).isPresent()
              ? moment(last, Integer.parseInt(first), middle, parts)
              : Optional.empty();
    }
    if (parts.usePattern(NUMBER).matches()) {
      return count.flatMap(format -> counted(Double.parseDouble(cell.replace(',', '.')), format));
    }
    if (parts.usePattern(MONTH_BETWEEN).matches()) {
      int month = MonthNames.month(parts.group(2));
      return startsWithYear(parts.group(1), parts.group(3))
          ? moment(parts.group(1), month, parts.group(3), parts)
          : moment(parts.group(3), month, parts.group(1), parts);
    }
    return parts.usePattern(MONTH_FIRST).matches()
        ? moment(parts.group(3), MonthNames.month(parts.group(1)), parts.group(2), parts)
        : Optional.empty();
  }

  private boolean startsWithYear(String first, String last) {
    return first.length() > 2 || (last.length() <= 2 && order.equals(Optional.of(Format.YMD)));
  }

  private Optional<Moment> moment(String year, int month, String day, Matcher parts) {
    int written = Integer.parseInt(year);
    Optional<Integer> full =
        year.length() == 2
            ? centuryFrom.map(from -> from + Math.floorMod(written - from, 100))
            : Optional.of(written);
    String time = parts.group("time");
    return full.map(known -> LocalDate.of(known, month, Integer.parseInt(day)))
        .flatMap(
            date -> time == null ? Optional.of(Moment.of(date.atStartOfDay())) : at(date, time));
  }

  private static Optional<Moment> at(LocalDate date, String time) {
    Matcher clock = CLOCK.matcher(time);
    if (!clock.matches()) {
      return Optional.empty();
    }
    int hour = Integer.parseInt(clock.group(1));
    if (clock.group(4) != null) {
      if (hour > 12) {
        return Optional.empty();
      }
      hour = hour % 12 + (clock.group(4).equalsIgnoreCase("pm") ? 12 : 0);
    }
    int second = clock.group(3) == null ? 0 : Integer.parseInt(clock.group(3));
    return Optional.of(
        new Moment(
            date.atTime(LocalTime.of(hour, Integer.parseInt(clock.group(2)), second)),
            Optional.ofNullable(clock.group(5))
                .map(zone -> zone.toUpperCase(Locale.ROOT))
                .map(
                    zone ->
                        Character.isLetter(zone.charAt(0))
                            ? ZoneOffset.UTC
                            : ZoneOffset.of(zone))));
  }

  private static Optional<Moment> counted(double value, Format format) {
    return switch (format) {
      case YYYYMMDD ->
          value == Math.rint(value) && value > 0 && value < 1e8
              ? after(
                  LocalDate.of((int) value / 10_000, (int) value / 100 % 100, (int) value % 100), 0)
              : Optional.empty();
      case EXCEL ->
          value < FIRST_EXCEL_DAY
              ? Optional.empty()
              : after(LocalDate.of(1899, 12, 30), value * SECONDS_A_DAY);
      case EXCEL_1904 ->
          value < 1 ? Optional.empty() : after(LocalDate.of(1904, 1, 1), value * SECONDS_A_DAY);
      case SAS, STATA -> after(LocalDate.of(1960, 1, 1), value * SECONDS_A_DAY);
      case R -> after(LocalDate.EPOCH, value * SECONDS_A_DAY);
      case SAS_DATETIME -> after(LocalDate.of(1960, 1, 1), value);
      case STATA_DATETIME -> after(LocalDate.of(1960, 1, 1), value / 1000);
      case SPSS -> after(LocalDate.of(1582, 10, 14), value);
      case UNIX -> after(LocalDate.EPOCH, value);
      case DMY, MDY, YMD -> Optional.empty();
    };
  }

  private static Optional<Moment> after(LocalDate epoch, double seconds) {
    return Optional.of(Moment.of(epoch.atStartOfDay().plusSeconds(Math.round(seconds))));
  }
}
