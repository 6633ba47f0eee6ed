package org.gramshare.custodian.source;

import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a cell's format shows its number to be. Excel stores dates and times as days, and only the
 * format tells.
 *
 * @param digits how many digits zeros are added up to, as in {@code 00000}; else 0
 */
record ExcelFormat(boolean date, boolean time, int digits) {
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[(?![hms]+])[^]]*]|[\\\\_*].|general");
  private static final LocalDate EPOCH_1900 = LocalDate.of(1899, 12, 30);
  private static final LocalDate EPOCH_1904 = LocalDate.of(1904, 1, 1);

  /** Excel counts a 29 February 1900 that never was. */
  private static final int FALSE_LEAP_DAY = 60;

  static ExcelFormat of(String code) {
    String letters = LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    boolean time = letters.contains("h") || letters.contains("s") || letters.contains("[m");
    boolean date =
        letters.contains("d") || letters.contains("y") || (letters.contains("m") && !time);
    return new ExcelFormat(date, time, code.matches("0{2,15}") ? code.length() : 0);
  }

  /** A format that has only an id (ECMA-376, 18.8.30). Those from 27 are East Asian and Thai. */
  static ExcelFormat builtIn(int id) {
    boolean time = (id >= 18 && id <= 21) || (id >= 45 && id <= 47) || id == 32 || id == 33;
    boolean either =
        (id >= 14 && id <= 22)
            || (id >= 27 && id <= 36)
            || (id >= 50 && id <= 58)
            || (id >= 71 && id <= 81);
    return new ExcelFormat(either && !time, time, 0);
  }

  /** The value as text, or "" if it is only a number. */
  String text(double value, boolean countsFrom1904) {
    if (!date) {
      return time ? IsoText.time(value * IsoText.SECONDS_A_DAY) : Grid.zeroPadded(value, digits);
    }
    LocalDate epoch =
        countsFrom1904
            ? EPOCH_1904
            : EPOCH_1900.plusDays(value > 0 && value < FALSE_LEAP_DAY ? 1 : 0);
    return value == Math.rint(value)
        ? epoch.plusDays((long) value).toString()
        : IsoText.moment(epoch, value * IsoText.SECONDS_A_DAY);
  }
}
