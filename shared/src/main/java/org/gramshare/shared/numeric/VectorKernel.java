package org.gramshare.shared.numeric;

import static org.gramshare.shared.numeric.ScalarKernel.LIMIT;
import static org.gramshare.shared.numeric.ScalarKernel.LN_2;
import static org.gramshare.shared.numeric.ScalarKernel.LOG2_E;
import static org.gramshare.shared.numeric.ScalarKernel.ROUNDER;
import static org.gramshare.shared.numeric.ScalarKernel.TAYLOR;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** {@link ScalarKernel}, step for step, with a draw in each lane. */
final class VectorKernel implements BatchKernel {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > 8
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  @Override
  public void multiplyAdd(double[] a, double[] b, double[] c, int rows, int inner, int width) {
    for (int j = 0; j < width; j += 3 * LANES) {
      for (int i = 0; i < rows; i += ROW_STEP) {
        tile(a, i * inner, b, j, c, i * width + j, inner, width);
      }
    }
  }

  private static void tile(
      double[] a, int ai, double[] b, int bi, double[] c, int c0, int inner, int width) {
    int c1 = c0 + width, c2 = c1 + width, c3 = c2 + width;
    DoubleVector s00 = load(c, c0), s01 = load(c, c0 + LANES), s02 = load(c, c0 + 2 * LANES);
    DoubleVector s10 = load(c, c1), s11 = load(c, c1 + LANES), s12 = load(c, c1 + 2 * LANES);
    DoubleVector s20 = load(c, c2), s21 = load(c, c2 + LANES), s22 = load(c, c2 + 2 * LANES);
    DoubleVector s30 = load(c, c3), s31 = load(c, c3 + LANES), s32 = load(c, c3 + 2 * LANES);
    for (int k = ai; k < ai + inner; k++, bi += width) {
      DoubleVector b0 = load(b, bi), b1 = load(b, bi + LANES), b2 = load(b, bi + 2 * LANES);
      DoubleVector a0 = DoubleVector.broadcast(SPECIES, a[k]);
      s00 = a0.fma(b0, s00);
      s01 = a0.fma(b1, s01);
      s02 = a0.fma(b2, s02);
      DoubleVector a1 = DoubleVector.broadcast(SPECIES, a[k + inner]);
      s10 = a1.fma(b0, s10);
      s11 = a1.fma(b1, s11);
      s12 = a1.fma(b2, s12);
      DoubleVector a2 = DoubleVector.broadcast(SPECIES, a[k + 2 * inner]);
      s20 = a2.fma(b0, s20);
      s21 = a2.fma(b1, s21);
      s22 = a2.fma(b2, s22);
      DoubleVector a3 = DoubleVector.broadcast(SPECIES, a[k + 3 * inner]);
      s30 = a3.fma(b0, s30);
      s31 = a3.fma(b1, s31);
      s32 = a3.fma(b2, s32);
    }
    store(c, c0, s00, s01, s02);
    store(c, c1, s10, s11, s12);
    store(c, c2, s20, s21, s22);
    store(c, c3, s30, s31, s32);
  }

  private static DoubleVector load(double[] values, int at) {
    return DoubleVector.fromArray(SPECIES, values, at);
  }

  private static void store(
      double[] c, int at, DoubleVector first, DoubleVector second, DoubleVector third) {
    first.intoArray(c, at);
    second.intoArray(c, at + LANES);
    third.intoArray(c, at + 2 * LANES);
  }

  @Override
  public void weightedExp(double[] eta, double[] weights) {
    exp(eta, 1);
    for (int i = 0; i < eta.length; i++) {
      eta[i] = weights[i] * eta[i];
    }
  }

  @Override
  public void weightedLogistic(double[] eta, double[] weights) {
    exp(eta, -1);
    for (int i = 0; i < eta.length; i++) {
      eta[i] = weights[i] / (eta[i] + 1);
    }
  }

  private static void exp(double[] values, double sign) {
    for (int i = 0; i < values.length; i += LANES) {
      DoubleVector x = load(values, i).mul(sign).min(LIMIT).max(-LIMIT);
      DoubleVector rounded = x.mul(LOG2_E).add(ROUNDER);
      DoubleVector r = x.sub(rounded.sub(ROUNDER).mul(LN_2));
      // Horner's rule is written out, because a vector that crosses a loop may be boxed.
      term(10)
          .fma(r, term(9))
          .fma(r, term(8))
          .fma(r, term(7))
          .fma(r, term(6))
          .fma(r, term(5))
          .fma(r, term(4))
          .fma(r, term(3))
          .fma(r, term(2))
          .fma(r, term(1))
          .fma(r, term(0))
          .mul(
              rounded
                  .reinterpretAsLongs()
                  .lanewise(VectorOperators.LSHL, 52)
                  .reinterpretAsDoubles())
          .intoArray(values, i);
    }
  }

  private static DoubleVector term(int power) {
    return DoubleVector.broadcast(SPECIES, TAYLOR[power]);
  }
}
