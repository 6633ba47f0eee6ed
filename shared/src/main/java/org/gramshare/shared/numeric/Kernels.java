package org.gramshare.shared.numeric;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Loops over long columns. Each sum has a fixed order, so a result does not depend on the number of
 * threads.
 */
public final class Kernels {
  /** Rows at a time, so that a block of every column stays in the cache. */
  private static final int BLOCK = 512;

  private Kernels() {}

  /** Σ aᵢbᵢ. */
  public static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Adds {@code factor} × {@code x} to {@code sum}. */
  public static void addScaled(double[] sum, double factor, double[] x) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  /** a + factor × b, as a new array. */
  public static double[] plusScaled(double[] a, double factor, double[] b) {
    double[] sum = a.clone();
    addScaled(sum, factor, b);
    return sum;
  }

  /** a − b, as a new array. */
  public static double[] minus(double[] a, double[] b) {
    return plusScaled(a, -1, b);
  }

  /** The Euclidean length. */
  public static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  /** Multiplies in place. */
  public static void scale(double[] x, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  /** Adds a constant in place. */
  public static void shift(double[] x, double amount) {
    for (int i = 0; i < x.length; i++) {
      x[i] += amount;
    }
  }

  /** The elementwise product. */
  public static double[] times(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = a[i] * b[i];
    }
    return product;
  }

  /** The mean. Summing offsets from the first value makes it exact for a constant. */
  public static double mean(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value - x[0];
    }
    return x[0] + sum / x.length;
  }

  /** Xb, for X held by column. */
  public static double[] combine(double[][] columns, double[] coefficients) {
    double[] sum = new double[columns[0].length];
    for (int j = 0; j < coefficients.length; j++) {
      addScaled(sum, coefficients[j], columns[j]);
    }
    return sum;
  }

  /** mean[w x]. */
  public static double[] weightedMean(double[][] columns, double[] weights) {
    double[] means = new double[columns.length];
    Arrays.setAll(means, j -> dot(columns[j], weights) / weights.length);
    return means;
  }

  /** mean[w x x']. */
  public static double[][] weightedGram(double[][] columns, double[] weights) {
    double[][] gram = gram(columns, weights);
    for (double[] row : gram) {
      scale(row, 1.0 / weights.length);
    }
    return gram;
  }

  /** X'X, exactly symmetric. */
  public static double[][] gram(double[][] columns) {
    return gram(columns, null);
  }

  private static double[][] gram(double[][] columns, double @Nullable [] weights) {
    int p = columns.length;
    int rows = p == 0 ? 0 : columns[0].length;
    int padded = (p + 2) / 3 * 3;
    double[][] sums = new double[padded][padded];
    double[][] right = new double[padded][Math.min(BLOCK, rows)];
    double[][] left = weights == null ? right : new double[padded][Math.min(BLOCK, rows)];
    for (int from = 0; from < rows; from += BLOCK) {
      int count = Math.min(BLOCK, rows - from);
      for (int j = 0; j < p; j++) {
        System.arraycopy(columns[j], from, right[j], 0, count);
        if (weights != null) {
          weigh(right[j], weights, from, count, left[j]);
        }
      }
      for (int j = 0; j < padded; j += 3) {
        for (int k = 0; k <= j; k += 3) {
          addTile(left, j, right, k, count, sums);
        }
      }
    }
    double[][] gram = new double[p][p];
    for (int j = 0; j < p; j++) {
      for (int k = 0; k <= j; k++) {
        gram[j][k] = sums[j][k];
        gram[k][j] = sums[j][k];
      }
    }
    return gram;
  }

  private static void weigh(double[] block, double[] weights, int from, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = block[i] * weights[from + i];
    }
  }

  /** Nine sums at once, in registers. */
  private static void addTile(
      double[][] left, int j, double[][] right, int k, int count, double[][] sums) {
    double[] a0 = left[j];
    double[] a1 = left[j + 1];
    double[] a2 = left[j + 2];
    double[] b0 = right[k];
    double[] b1 = right[k + 1];
    double[] b2 = right[k + 2];
    double s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
    for (int i = 0; i < count; i++) {
      s00 += a0[i] * b0[i];
      s01 += a0[i] * b1[i];
      s02 += a0[i] * b2[i];
      s10 += a1[i] * b0[i];
      s11 += a1[i] * b1[i];
      s12 += a1[i] * b2[i];
      s20 += a2[i] * b0[i];
      s21 += a2[i] * b1[i];
      s22 += a2[i] * b2[i];
    }
    addThree(sums[j], k, s00, s01, s02);
    addThree(sums[j + 1], k, s10, s11, s12);
    addThree(sums[j + 2], k, s20, s21, s22);
  }

  private static void addThree(double[] row, int k, double first, double second, double third) {
    row[k] += first;
    row[k + 1] += second;
    row[k + 2] += third;
  }
}
