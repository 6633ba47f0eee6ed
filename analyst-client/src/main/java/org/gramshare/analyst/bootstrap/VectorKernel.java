package org.gramshare.analyst.bootstrap;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link ScalarKernel}, step for step, with a draw in each lane. */
final class VectorKernel implements BatchKernel {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > 16
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  @Override
  public void multiplyAdd(float[] a, float[] b, float[] c, int rows, int inner, int width) {
    for (int j = 0; j < width; j += 3 * LANES) {
      for (int i = 0; i < rows; i += ROW_STEP) {
        tile(a, i * inner, b, j, c, i * width + j, inner, width);
      }
    }
  }

  private static void tile(
      float[] a, int ai, float[] b, int bi, float[] c, int c0, int inner, int width) {
    int c1 = c0 + width, c2 = c1 + width, c3 = c2 + width;
    FloatVector s00 = load(c, c0), s01 = load(c, c0 + LANES), s02 = load(c, c0 + 2 * LANES);
    FloatVector s10 = load(c, c1), s11 = load(c, c1 + LANES), s12 = load(c, c1 + 2 * LANES);
    FloatVector s20 = load(c, c2), s21 = load(c, c2 + LANES), s22 = load(c, c2 + 2 * LANES);
    FloatVector s30 = load(c, c3), s31 = load(c, c3 + LANES), s32 = load(c, c3 + 2 * LANES);
    for (int k = ai; k < ai + inner; k++, bi += width) {
      FloatVector b0 = load(b, bi), b1 = load(b, bi + LANES), b2 = load(b, bi + 2 * LANES);
      FloatVector a0 = FloatVector.broadcast(SPECIES, a[k]);
      s00 = a0.fma(b0, s00);
      s01 = a0.fma(b1, s01);
      s02 = a0.fma(b2, s02);
      FloatVector a1 = FloatVector.broadcast(SPECIES, a[k + inner]);
      s10 = a1.fma(b0, s10);
      s11 = a1.fma(b1, s11);
      s12 = a1.fma(b2, s12);
      FloatVector a2 = FloatVector.broadcast(SPECIES, a[k + 2 * inner]);
      s20 = a2.fma(b0, s20);
      s21 = a2.fma(b1, s21);
      s22 = a2.fma(b2, s22);
      FloatVector a3 = FloatVector.broadcast(SPECIES, a[k + 3 * inner]);
      s30 = a3.fma(b0, s30);
      s31 = a3.fma(b1, s31);
      s32 = a3.fma(b2, s32);
    }
    store(c, c0, s00, s01, s02);
    store(c, c1, s10, s11, s12);
    store(c, c2, s20, s21, s22);
    store(c, c3, s30, s31, s32);
  }

  private static FloatVector load(float[] values, int at) {
    return FloatVector.fromArray(SPECIES, values, at);
  }

  private static void store(
      float[] c, int at, FloatVector first, FloatVector second, FloatVector third) {
    first.intoArray(c, at);
    second.intoArray(c, at + LANES);
    third.intoArray(c, at + 2 * LANES);
  }
}
