package org.gramshare.custodian.source;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.format.DateTimeFormatter;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates, times and intervals in ISO 8601, which is how every source passes them on. */
final class IsoText {
  static final int SECONDS_A_DAY = 86_400;

  private static final double FIRST_DAY = (double) LocalDate.of(1, 1, 1).toEpochDay();
  private static final double LAST_DAY = (double) LocalDate.of(9999, 12, 31).toEpochDay();

  private static final Pattern INTERVAL =
      Pattern.compile(
          "(?:([+-]?\\d{1,9}) years? ?)?(?:([+-]?\\d{1,9}) mon(?:th)?s? ?)?(?:([+-]?\\d{1,9}) days? ?)?"
              + "(?:([+-]?)(\\d{1,12}):(\\d\\d):(\\d\\d(?:\\.\\d{1,9})?))?");

  private static final Pattern FRACTIONAL =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\dT)?([01]?\\d|2[0-3])(:[0-5]\\d:[0-5]\\d\\.\\d{1,9})");

  private IsoText() {}

  /**
   * A time that was written with a fraction of a second, without idle zeros. Other text is kept.
   */
  static String tidied(String text) {
    if (text.indexOf(':') < 0 || text.indexOf('.') < 0) {
      return text;
    }
    Matcher parts = FRACTIONAL.matcher(text);
    return parts.matches()
        ? Objects.toString(parts.group(1), "")
            + DateTimeFormatter.ISO_LOCAL_TIME.format(
                LocalTime.parse(
                    (parts.group(2).length() < 2 ? "0" : "") + parts.group(2) + parts.group(3)))
        : text;
  }

  /** Whether so many days after an epoch is in the years 1 to 9999. */
  static boolean isInCalendar(LocalDate epoch, double days) {
    double day = (double) epoch.toEpochDay() + days;
    return day >= FIRST_DAY && day < LAST_DAY + 1;
  }

  static String of(LocalDateTime moment) {
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(moment);
  }

  /** The moment so many seconds after a day began, to the millisecond. */
  static String moment(LocalDate epoch, double seconds) {
    return of(epoch.atStartOfDay().plus(duration(seconds)));
  }

  /** A time of day, or a duration if it does not fit in one. */
  static String time(double seconds) {
    return time(duration(seconds));
  }

  private static String time(Duration time) {
    return time.isNegative() || time.toDays() > 0
        ? time.toString()
        : DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.MIDNIGHT.plus(time));
  }

  private static Duration duration(double seconds) {
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  /** SQL's TIME, which in MySQL may be negative or run to 838 hours. */
  static String sqlTime(String text) {
    Matcher parts = INTERVAL.matcher(text);
    return parts.matches() ? time(clockPart(parts)) : text;
  }

  /** An interval as PostgreSQL and DuckDB write it, such as {@code 1 mon 3 days 02:00:00}. */
  static String sqlInterval(String text) {
    Matcher parts = INTERVAL.matcher(text);
    if (!parts.matches()) {
      return text;
    }
    Period days = Period.of(count(parts.group(1)), count(parts.group(2)), count(parts.group(3)));
    Duration clock = clockPart(parts);
    return days.isZero()
        ? clock.toString()
        : days + (clock.isZero() ? "" : clock.toString().substring(1));
  }

  private static Duration clockPart(Matcher parts) {
    return parts.group(5) == null
        ? Duration.ZERO
        : Duration.parse(
            "%sPT%sH%sM%sS"
                .formatted(parts.group(4), parts.group(5), parts.group(6), parts.group(7)));
  }

  private static int count(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
