package org.gramshare.custodian.source;

import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a Stata display format shows a number to be. Stata counts time from 1960. */
final class StataFormat {
  private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);
  private static final double MILLISECONDS_A_DAY = 1000.0 * IsoText.SECONDS_A_DAY;
  private static final Pattern TIME = Pattern.compile("%-?(?:t([cCdwmqh])|d)(.*)");
  private static final Pattern ZERO_PADDED = Pattern.compile("%-?0(\\d{1,2})[.,]0f");
  private static final Pattern ONLY_CLOCK =
      Pattern.compile("([Hh][Hh]|MM|mm|SS|ss|\\.s+|[aA]\\.?[mM]\\.?|[:._+ ])+");

  /** The days, from 1960, that began just after a leap second. */
  private static final long[] AFTER_LEAP_SECONDS =
      Stream.of(
              "1972-07", "1973-01", "1974-01", "1975-01", "1976-01", "1977-01", "1978-01",
              "1979-01", "1980-01", "1981-07", "1982-07", "1983-07", "1985-07", "1988-01",
              "1990-01", "1991-01", "1992-07", "1993-07", "1994-07", "1996-01", "1997-07",
              "1999-01", "2006-01", "2009-01", "2012-07", "2015-07", "2017-01")
          .mapToLong(month -> ChronoUnit.DAYS.between(EPOCH, YearMonth.parse(month).atDay(1)))
          .toArray();

  private StataFormat() {}

  /** Writes a value as text, or gives "" if it is only a number. A period is its first day. */
  static DoubleFunction<String> of(String format) {
    Matcher padded = ZERO_PADDED.matcher(format);
    if (padded.matches()) {
      int digits = Integer.parseInt(padded.group(1));
      return value -> Grid.zeroPadded(value, digits);
    }
    Matcher time = TIME.matcher(format);
    if (!time.matches()) {
      return value -> "";
    }
    boolean clock = ONLY_CLOCK.matcher(time.group(2)).matches();
    return switch (time.group(1) == null ? "d" : time.group(1)) {
      case "c" -> value -> moment(value, clock);
      case "C" -> value -> moment(withoutLeapSeconds(value), clock);
      // Every year has 52 weeks, and the last is the longer for it.
      case "w" ->
          periods(
              365.25 / 52,
              n -> EPOCH.plusYears(Math.floorDiv(n, 52)).plusWeeks(Math.floorMod(n, 52)));
      case "m" -> periods(365.25 / 12, EPOCH::plusMonths);
      case "q" -> periods(365.25 / 4, n -> EPOCH.plusMonths(3 * n));
      case "h" -> periods(365.25 / 2, n -> EPOCH.plusMonths(6 * n));
      default -> periods(1, EPOCH::plusDays);
    };
  }

  private static DoubleFunction<String> periods(double daysEach, LongFunction<LocalDate> firstDay) {
    return value ->
        IsoText.isInCalendar(EPOCH, value * daysEach)
            ? firstDay.apply((long) Math.floor(value)).toString()
            : "";
  }

  /** Stata has no type for a time of day, which it keeps as a moment of its first day. */
  private static String moment(double milliseconds, boolean clock) {
    if (clock && milliseconds >= 0 && milliseconds < MILLISECONDS_A_DAY) {
      return IsoText.time(milliseconds / 1000);
    }
    return IsoText.isInCalendar(EPOCH, milliseconds / MILLISECONDS_A_DAY)
        ? IsoText.moment(EPOCH, milliseconds / 1000)
        : "";
  }

  private static double withoutLeapSeconds(double counted) {
    double milliseconds = counted;
    for (long day : AFTER_LEAP_SECONDS) {
      if (milliseconds >= (double) day * MILLISECONDS_A_DAY) {
        milliseconds -= 1000;
      }
    }
    return milliseconds;
  }
}
