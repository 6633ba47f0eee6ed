package org.gramshare.analyst.bootstrap;

/** The batch kernel in plain Java, blocked for registers. */
final class ScalarKernel implements BatchKernel {

  @Override
  public void multiplyAdd(float[] a, float[] b, float[] c, int rows, int inner, int width) {
    for (int j = 0; j < width; j += 3) {
      for (int i = 0; i < rows; i += ROW_STEP) {
        tile(a, i * inner, b, j, c, i * width + j, inner, width);
      }
    }
  }

  private static void tile(
      float[] a, int ai, float[] b, int bi, float[] c, int c0, int inner, int width) {
    int c1 = c0 + width, c2 = c1 + width, c3 = c2 + width;
    float s00 = c[c0], s01 = c[c0 + 1], s02 = c[c0 + 2];
    float s10 = c[c1], s11 = c[c1 + 1], s12 = c[c1 + 2];
    float s20 = c[c2], s21 = c[c2 + 1], s22 = c[c2 + 2];
    float s30 = c[c3], s31 = c[c3 + 1], s32 = c[c3 + 2];
    for (int k = ai; k < ai + inner; k++, bi += width) {
      float b0 = b[bi], b1 = b[bi + 1], b2 = b[bi + 2];
      float a0 = a[k], a1 = a[k + inner], a2 = a[k + 2 * inner], a3 = a[k + 3 * inner];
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

  private static void store(float[] c, int at, float first, float second, float third) {
    c[at] = first;
    c[at + 1] = second;
    c[at + 2] = third;
  }
}
