package org.gramshare.shared.numeric;

import java.util.Arrays;
import java.util.OptionalInt;

/**
 * A = R'R for a symmetric positive semidefinite A, in the given order of columns. A column that
 * depends on earlier ones gets no row of R, so R is rank × p. Hipparchus's factorisations either
 * refuse a singular matrix or reorder it, and alignment depends on the order.
 */
public final class Cholesky {
  /** The share of a column's sum of squares that rounding can leave in a dependent column. */
  public static final double ROUNDING = 1e-10;

  /** Rows that are whitened at a time, so that they stay in the cache. */
  private static final int BLOCK = 512;

  /** R by column. Column j has one entry for each kept column up to and including j. */
  private final double[][] columns;

  private final int[] kept;

  private Cholesky(double[][] columns, int[] kept) {
    this.columns = columns;
    this.kept = kept;
  }

  /** Factors, with the default tolerance. */
  public static Cholesky of(double[][] matrix) {
    return of(matrix, ROUNDING);
  }

  /** Factors, dropping each column that earlier ones explain up to this share. */
  public static Cholesky of(double[][] matrix, double tolerance) {
    int p = matrix.length;
    double[][] columns = new double[p][];
    int[] kept = new int[p];
    int rank = 0;
    for (int j = 0; j < p; j++) {
      double[] column = new double[rank + 1];
      double left = matrix[j][j];
      for (int i = 0; i < rank; i++) {
        double[] earlier = columns[kept[i]];
        double sum = matrix[j][kept[i]];
        for (int k = 0; k < i; k++) {
          sum -= earlier[k] * column[k];
        }
        column[i] = sum / earlier[i];
        left -= column[i] * column[i];
      }
      if (left > tolerance * matrix[j][j] && left > 0) {
        column[rank] = Math.sqrt(left);
        kept[rank++] = j;
        columns[j] = column;
      } else {
        columns[j] = Arrays.copyOf(column, rank);
      }
    }
    return new Cholesky(columns, Arrays.copyOf(kept, rank));
  }

  /** The number of independent columns. */
  public int rank() {
    return kept.length;
  }

  /** The independent columns. */
  public int[] kept() {
    return kept.clone();
  }

  /** The first column that depends on earlier ones, if any does. */
  public OptionalInt firstDependent() {
    for (int j = 0; j < columns.length; j++) {
      if (j == kept.length || kept[j] != j) {
        return OptionalInt.of(j);
      }
    }
    return OptionalInt.empty();
  }

  /** Column j of R, of length rank. */
  public double[] column(int j) {
    return Arrays.copyOf(columns[j], rank());
  }

  /** Rx, for x over all columns. */
  public double[] times(double[] x) {
    double[] product = new double[rank()];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < columns[j].length; i++) {
        product[i] += columns[j][i] * x[j];
      }
    }
    return product;
  }

  /** R'u over all columns. For standard normal u it has covariance A. */
  public double[] transposeTimes(double[] u) {
    double[] product = new double[columns.length];
    for (int j = 0; j < columns.length; j++) {
      product[j] = Kernels.dot(columns[j], u);
    }
    return product;
  }

  /** R⁻ᵀb, for b over all columns, of which the kept ones are read. */
  public double[] forward(double[] b) {
    double[] u = new double[rank()];
    for (int i = 0; i < u.length; i++) {
      double[] column = columns[kept[i]];
      u[i] = (b[kept[i]] - Kernels.dot(column, u)) / column[i];
    }
    return u;
  }

  /** R⁻¹u over all columns, with zero at the dependent ones. */
  public double[] backward(double[] u) {
    double[] left = u.clone();
    double[] x = new double[columns.length];
    for (int i = rank() - 1; i >= 0; i--) {
      double[] column = columns[kept[i]];
      double value = left[i] / column[i];
      x[kept[i]] = value;
      for (int k = 0; k < i; k++) {
        left[k] -= column[k] * value;
      }
    }
    return x;
  }

  /** A⁻¹b. */
  public double[] solve(double[] b) {
    return backward(forward(b));
  }

  /** XR⁻¹ for data held by column. It overwrites the kept columns, and returns those. */
  public double[][] whitenInPlace(double[][] data) {

    double[][] white = new double[rank()][];
    Arrays.setAll(white, i -> data[kept[i]]);
    int rows = white.length == 0 ? 0 : white[0].length;
    if (rows <= BLOCK) {
      whitenBlock(white);
      return white;
    }
    double[][] block = new double[white.length][BLOCK];
    for (int from = 0; from < rows; from += BLOCK) {
      int count = Math.min(BLOCK, rows - from);
      for (int i = 0; i < white.length; i++) {
        System.arraycopy(white[i], from, block[i], 0, count);
      }
      whitenBlock(block);
      for (int i = 0; i < white.length; i++) {
        System.arraycopy(block[i], 0, white[i], from, count);
      }
    }
    return white;
  }

  private void whitenBlock(double[][] white) {
    for (int i = 0; i < white.length; i++) {
      double[] column = columns[kept[i]];
      int k = 0;
      for (; k + 3 < i; k += 4) {
        subtractFour(white[i], column, white, k);
      }
      for (; k < i; k++) {
        Kernels.addScaled(white[i], -column[k], white[k]);
      }
      Kernels.scale(white[i], 1 / column[i]);
    }
  }

  private static void subtractFour(double[] from, double[] factors, double[][] data, int k) {
    double f0 = factors[k], f1 = factors[k + 1], f2 = factors[k + 2], f3 = factors[k + 3];
    double[] x0 = data[k], x1 = data[k + 1], x2 = data[k + 2], x3 = data[k + 3];
    for (int i = 0; i < from.length; i++) {
      from[i] -= (f0 * x0[i] + f1 * x1[i]) + (f2 * x2[i] + f3 * x3[i]);
    }
  }
}
