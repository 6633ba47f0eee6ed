package org.gramshare.custodian.spec;

import java.util.stream.DoubleStream;

/** A change of unit: a value times {@code scale}, plus {@code shift}. */
public record Conversion(double scale, double shift) {
  /** Leaves a value as it is. */
  public static final Conversion NONE = new Conversion(1, 0);

  /**
   * A result this near a short decimal is taken for it. Each of four roundings gives half an ulp.
   */
  private static final int DUST_ULPS = 4;

  private static final int SHORT_DIGITS = 12;

  /** The powers of ten that a double holds exactly. */
  private static final double[] TENS = DoubleStream.iterate(1, x -> x * 10).limit(23).toArray();

  /** A record tells −0 from 0. */
  public Conversion {
    shift += 0.0;
  }

  /**
   * The converted value, so that 0.1 × 3 is 0.3. Nothing moves by more than the arithmetic's own
   * error, or the same rows in two units would look like different ones.
   */
  public double apply(double value) {
    double product = value * scale;
    double result = product + shift;
    double size = Math.max(Math.abs(product), Math.abs(shift));
    if (!(size > 0 && size < 1e15) || (scale == 1 && shift == 0)) {
      return result;
    }
    int places = SHORT_DIGITS - 1 - (int) Math.floor(Math.log10(size));
    double ten = TENS[Math.max(0, Math.min(places, TENS.length - 1))];
    double rounded = Math.rint(result * ten) / ten;
    return Math.abs(rounded - result) <= DUST_ULPS * Math.ulp(size) ? rounded + 0.0 : result;
  }

  /** What turns this conversion's results into another's, of the same values. */
  public Conversion into(Conversion other) {
    double ratio = other.scale / scale;
    return new Conversion(ratio, other.shift - ratio * shift);
  }
}
