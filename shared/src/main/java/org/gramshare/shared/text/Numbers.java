package org.gramshare.shared.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for people to read, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** Four significant digits. */
  public static String significant(double value) {
    return significant(value, 4);
  }

  /** So many significant digits, with an exponent only for the very large or small. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
    }
    if (value == 0) {
      return "0";
    }
    if (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7) {
      return String.format(Locale.ROOT, "%." + (digits - 1) + "e", value);
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(digits));
    return rounded.setScale(rounded.scale() + digits - rounded.precision()).toPlainString();
  }

  /** So many decimals. */
  public static String fixed(double value, int decimals) {
    return String.format(Locale.ROOT, "%." + decimals + "f", value);
  }

  /** A count, with its thousands grouped. */
  public static String count(long value) {
    return String.format(Locale.ROOT, "%,d", value);
  }
}
