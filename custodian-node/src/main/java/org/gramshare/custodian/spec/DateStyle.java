package org.gramshare.custodian.spec;

import java.util.List;
import java.util.Optional;
import org.gramshare.shared.text.Setting;

/**
 * What the spec declares about dates that do not explain themselves. None of it is ever guessed.
 *
 * @param formats at most one order of day and month, and at most one way to write a date as a
 *     number
 * @param centuryFrom the earliest year that two digits can mean
 * @param bad what to do with a cell that is no date, or an end before its start
 */
public record DateStyle(List<Format> formats, Optional<Integer> centuryFrom, Optional<Bad> bad) {
  static final List<String> KEYS = List.of("dates", "century-from", "bad-dates");
  static final DateStyle UNDECLARED = new DateStyle(List.of(), Optional.empty(), Optional.empty());

  /** A way to write a date. */
  public enum Format {
    DMY,
    MDY,
    YMD,
    YYYYMMDD,
    EXCEL,
    EXCEL_1904,
    SAS,
    STATA,
    R,
    SAS_DATETIME,
    STATA_DATETIME,
    SPSS,
    UNIX;

    /** Whether it is an order of day, month and year, and not a number. */
    public boolean isOrder() {
      return this == DMY || this == MDY || this == YMD;
    }
  }

  /** What to do with a bad date. */
  public enum Bad {
    REFUSE,
    MISSING
  }

  /** Copies the list. */
  public DateStyle {
    formats = List.copyOf(formats);
  }

  static DateStyle read(Setting settings) {
    return new DateStyle(
        settings.find("dates").map(DateStyle::readFormats).orElse(List.of()),
        settings.find("century-from").map(DateStyle::readYear),
        settings.find("bad-dates").map(value -> value.choice(Bad.class)));
  }

  private static List<Format> readFormats(Setting value) {
    List<Format> formats =
        value.items().stream().map(item -> item.choice(Format.class)).sorted().toList();
    if (formats.isEmpty()
        || formats.stream().map(Format::isOrder).distinct().count() < formats.size()) {
      throw value.error(
          "'dates' takes an order such as dmy, or a kind of number such as excel, or one of each.");
    }
    return formats;
  }

  private static int readYear(Setting value) {
    if (value.whole() < 1800 || value.whole() > 2100) {
      throw value.error(
          "'century-from' is the earliest year that two digits can mean, such as 1930.");
    }
    return (int) value.whole();
  }

  /** This, and the other where this says nothing. */
  public DateStyle over(DateStyle other) {
    return new DateStyle(
        formats.isEmpty() ? other.formats : formats,
        centuryFrom.or(other::centuryFrom),
        bad.or(other::bad));
  }

  /** Whether the two would read some cell as different dates. */
  boolean contradicts(DateStyle other) {
    return !over(other).formats.equals(other.over(this).formats)
        || !over(other).centuryFrom.equals(other.over(this).centuryFrom);
  }

  /** Whether a bad date is taken for missing, and is not an error. */
  public boolean takesBadForMissing() {
    return bad.equals(Optional.of(Bad.MISSING));
  }
}
