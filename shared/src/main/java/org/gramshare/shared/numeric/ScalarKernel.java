package org.gramshare.shared.numeric;

/** The batch kernel in plain Java, blocked for registers. */
final class ScalarKernel implements BatchKernel {
  // exp(x) = 2^k exp(r), with k = round(x / ln 2) and |r| ≤ 0.35, where Taylor's series to r^10 is
  // good to 3e-13. Math.exp is slower, and its vector form changes its last bit when the JIT
  // compiles it, which would make two runs differ.
  static final double LIMIT = 700;
  static final double LOG2_E = 1 / StrictMath.log(2);
  static final double LN_2 = StrictMath.log(2);

  /** Adding this rounds to a whole number, and leaves k + 1023 in the low bits. */
  static final double ROUNDER = 0x1.8p52 + 1023;

  static final double[] TAYLOR = {
    1,
    1,
    1.0 / 2,
    1.0 / 6,
    1.0 / 24,
    1.0 / 120,
    1.0 / 720,
    1.0 / 5040,
    1.0 / 40320,
    1.0 / 362880,
    1.0 / 3628800
  };

  @Override
  public void multiplyAdd(double[] a, double[] b, double[] c, int rows, int inner, int width) {
    for (int j = 0; j < width; j += 3) {
      for (int i = 0; i < rows; i += ROW_STEP) {
        tile(a, i * inner, b, j, c, i * width + j, inner, width);
      }
    }
  }

  private static void tile(
      double[] a, int ai, double[] b, int bi, double[] c, int c0, int inner, int width) {
    int c1 = c0 + width, c2 = c1 + width, c3 = c2 + width;
    double s00 = c[c0], s01 = c[c0 + 1], s02 = c[c0 + 2];
    double s10 = c[c1], s11 = c[c1 + 1], s12 = c[c1 + 2];
    double s20 = c[c2], s21 = c[c2 + 1], s22 = c[c2 + 2];
    double s30 = c[c3], s31 = c[c3 + 1], s32 = c[c3 + 2];
    for (int k = ai; k < ai + inner; k++, bi += width) {
      double b0 = b[bi], b1 = b[bi + 1], b2 = b[bi + 2];
      double a0 = a[k], a1 = a[k + inner], a2 = a[k + 2 * inner], a3 = a[k + 3 * inner];
      s00 = Math.fma(a0, b0, s00);
      s01 = Math.fma(a0, b1, s01);
      s02 = Math.fma(a0, b2, s02);
      s10 = Math.fma(a1, b0, s10);
      s11 = Math.fma(a1, b1, s11);
      s12 = Math.fma(a1, b2, s12);
      s20 = Math.fma(a2, b0, s20);
      s21 = Math.fma(a2, b1, s21);
      s22 = Math.fma(a2, b2, s22);
      s30 = Math.fma(a3, b0, s30);
      s31 = Math.fma(a3, b1, s31);
      s32 = Math.fma(a3, b2, s32);
    }
    store(c, c0, s00, s01, s02);
    store(c, c1, s10, s11, s12);
    store(c, c2, s20, s21, s22);
    store(c, c3, s30, s31, s32);
  }

  private static void store(double[] c, int at, double first, double second, double third) {
    c[at] = first;
    c[at + 1] = second;
    c[at + 2] = third;
  }

  @Override
  public void weightedExp(double[] eta, double[] weights) {
    for (int i = 0; i < eta.length; i++) {
      eta[i] = weights[i] * exp(eta[i]);
    }
  }

  @Override
  public void weightedLogistic(double[] eta, double[] weights) {
    for (int i = 0; i < eta.length; i++) {
      eta[i] = weights[i] / (exp(-eta[i]) + 1);
    }
  }

  private static double exp(double value) {
    double x = Math.max(-LIMIT, Math.min(LIMIT, value));
    double rounded = x * LOG2_E + ROUNDER;
    double r = x - (rounded - ROUNDER) * LN_2;
    double series = TAYLOR[TAYLOR.length - 1];
    for (int power = TAYLOR.length - 2; power >= 0; power--) {
      series = Math.fma(series, r, TAYLOR[power]);
    }
    return series * Double.longBitsToDouble(Double.doubleToRawLongBits(rounded) << 52);
  }
}
