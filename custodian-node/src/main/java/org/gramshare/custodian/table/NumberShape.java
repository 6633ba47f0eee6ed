package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/**
 * What a column's numbers look like. It reads the distinct ones, less a twentieth at each end, so
 * that a code for missing, such as 0 or 99999, does not hide the rest.
 */
final class NumberShape {
  /** With fewer distinct values, nearly any shape can come about by chance. */
  private static final int FEWEST = 12;

  private final RawColumn column;
  private final double[] distinct;
  private final double low;
  private final double high;

  /** Takes a column with at least one number. */
  NumberShape(RawColumn column) {
    this.column = column;
    this.distinct =
        Arrays.stream(column.tally().cells()).filter(Double::isFinite).sorted().toArray();
    this.low = distinct[distinct.length / 20];
    this.high = distinct[distinct.length - 1 - distinct.length / 20];
  }

  /** 20190314, 201903, 14032019 or 031419. */
  boolean spellsDates() {
    return distinct.length > 4
        && column.numbers().whole()
        && (nearlyAll(NumberShape::isMonth)
            || nearlyAll(
                value -> isMonth(Math.floor(value / 100)) && value % 100 >= 1 && value % 100 <= 31)
            || (distinct.length > FEWEST
                && low >= 10_000
                && (startsWithDayAndMonth(100) || startsWithDayAndMonth(10_000))));
  }

  private boolean startsWithDayAndMonth(int yearPlaces) {
    return nearlyAll(
        value -> {
          double first = Math.floor(value / yearPlaces / 100);
          double second = Math.floor(value / yearPlaces) % 100;
          return Math.min(first, second) >= 1
              && Math.min(first, second) <= 12
              && Math.max(first, second) <= 31;
        });
  }

  private static boolean isMonth(double value) {
    return value >= 190_001 && value <= 210_012 && value % 100 >= 1 && value % 100 <= 12;
  }

  /**
   * Days since 1900, 1960 or 1970, as Excel, SAS, Stata and R count them; Excel's days with a time;
   * a year with its fraction; or seconds, or less, since some such day.
   */
  boolean countsTime() {
    if (distinct.length <= FEWEST) {
      return false;
    }
    boolean days =
        high <= 55_000
            && (column.numbers().whole()
                ? (low >= 10_000 || (low >= 5_000 && high < 2 * low)) && !isRounded()
                : low >= 30_000);
    boolean years = !column.numbers().whole() && low >= 1900 && high <= 2100;
    return days
        || years
        || (low >= 1e8 && high < 3 * low && (isRounded() || !column.numbers().whole()));
  }

  /** No measure keeps within a few percent of 44,000, whatever it is called. */
  boolean isNarrowBandOfDays() {
    return distinct.length > 2
        && column.numbers().whole()
        && !isRounded()
        && low >= 10_000
        && high <= 55_000
        && high < 1.2 * low;
  }

  /** Whole numbers of five digits or more, used to the last digit, as few measures are. */
  boolean isLong() {
    return column.numbers().whole()
        && !isRounded()
        && ((distinct.length > FEWEST && low >= 10_000)
            || (distinct.length > 4 && distinct[distinct.length / 2] >= 1e6));
  }

  /**
   * Whole numbers that never repeat, and either rise from row to row or lie so close that chance
   * would give ten repeats: k draws from r values give about k²/2r.
   */
  boolean isSerial() {
    if (!column.numbers().whole()
        || column.tally().repeats()
        || distinct.length <= Typing.FEW_LEVELS) {
      return false;
    }
    double[] head = column.head();
    return (double) distinct.length * distinct.length / (2 * (high - low)) >= 10
        || IntStream.range(1, head.length).allMatch(i -> head[i] > head[i - 1]);
  }

  private boolean isRounded() {
    return nearlyAll(value -> value % 10 == 0);
  }

  private boolean nearlyAll(DoublePredicate test) {
    return Arrays.stream(distinct).filter(test).count() >= 0.8 * distinct.length;
  }
}
