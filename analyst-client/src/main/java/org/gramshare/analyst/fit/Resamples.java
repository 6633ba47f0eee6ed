package org.gramshare.analyst.fit;

import static org.gramshare.shared.numeric.BatchKernel.ROW_STEP;
import static org.gramshare.shared.numeric.BatchKernel.WIDTH_STEP;
import static org.gramshare.shared.numeric.BatchKernel.padded;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.BatchKernel;

/**
 * A batch of resamples, each a weight on every row of the sample. Their Gram matrices are one
 * matrix product, and so are their linear predictors and their moments. Used by one thread.
 */
final class Resamples {
  private static final BatchKernel KERNEL = BatchKernel.best();
  private static final int BLOCK = 128;
  private static final int PANEL = 64;
  private static final int WIDEST = 7 * WIDTH_STEP;
  private static final long BATCH_BYTES = 48 << 20;

  enum Weights {
    /** How often each row is drawn, with replacement. */
    COUNTS,
    /** Never zero, so no level is missed. They have the counts' mean and variance. */
    EXPONENTIAL
  }

  private final double[][] z;
  private final int m;
  private final int p;
  private final int width;
  private final float[][] weights;
  private final double[] totals;

  /** One block of rows: its weights by row, and its columns one after another. */
  private final double[] blockWeights;

  private final double[][] blockColumns;

  Resamples(double[][] z, int width) {
    this.z = z;
    this.m = z[0].length;
    this.p = z.length;
    this.width = width;
    this.weights = new float[width][padded(m, BLOCK)];
    this.totals = new double[width];
    this.blockWeights = new double[BLOCK * width];
    this.blockColumns = new double[p][BLOCK];
  }

  /** Draws in a batch: as many as fit its memory, and few enough to keep the cores busy. */
  static int width(int m, int p, int draws) {
    long fitting = BATCH_BYTES / bytesPerDraw(m, p) / WIDTH_STEP * WIDTH_STEP;
    int shared = padded(draws / Runtime.getRuntime().availableProcessors(), WIDTH_STEP);
    return (int) Math.max(WIDTH_STEP, Math.min(Math.min(WIDEST, shared), fitting));
  }

  /** How many batches may be under way at once. */
  static int affordable(int m, int p, int width) {
    long fitting = Runtime.getRuntime().maxMemory() / 4 / (bytesPerDraw(m, p) * width);
    return (int) Math.max(1, Math.min(Runtime.getRuntime().availableProcessors(), fitting));
  }

  private static long bytesPerDraw(int m, int p) {
    return (long) m * Float.BYTES + 2L * p * p * Double.BYTES;
  }

  void draw(long[] seeds, Weights kind) {
    for (int d = 0; d < seeds.length; d++) {
      SplittableRandom random = new SplittableRandom(seeds[d]);
      totals[d] = kind == Weights.COUNTS ? count(weights[d], random) : smooth(weights[d], random);
    }
  }

  /** Each half of a random long picks a row by multiplication, with a bias of m / 2³². */
  private double count(float[] row, SplittableRandom random) {
    Arrays.fill(row, 0);
    for (int i = 0; i < m; i += 2) {
      long bits = random.nextLong();
      row[(int) (((bits >>> 32) * m) >>> 32)]++;
      row[(int) (((bits & 0xffffffffL) * m) >>> 32)] += i + 1 < m ? 1 : 0;
    }
    return m;
  }

  private double smooth(float[] row, SplittableRandom random) {
    double total = 0;
    for (int i = 0; i < m; i++) {
      row[i] = (float) -StrictMath.log(1 - random.nextDouble());
      total += row[i];
    }
    return total;
  }

  /** Gives each draw's mean[w z z']. */
  IntFunction<double[][]> grams() {
    int pairs = p * (p + 1) / 2;
    double[][] sums = new double[(pairs + PANEL - 1) / PANEL][PANEL * width];
    double[] products = new double[PANEL * BLOCK];
    double[] product = new double[BLOCK];
    for (int from = 0; from < m; from += BLOCK) {
      load(from);
      addGrams(sums, products, product);
    }
    return d -> {
      double[][] gram = new double[p][p];
      for (int j = 0, pair = 0; j < p; j++) {
        for (int k = 0; k <= j; k++, pair++) {
          gram[j][k] = sums[pair / PANEL][pair % PANEL * width + d] / totals[d];
          gram[k][j] = gram[j][k];
        }
      }
      return gram;
    };
  }

  private void addGrams(double[][] sums, double[] products, double[] product) {
    int pair = 0;
    for (int j = 0; j < p; j++) {
      for (int k = 0; k <= j; k++) {
        multiply(blockColumns[j], blockColumns[k], product);
        System.arraycopy(product, 0, products, pair % PANEL * BLOCK, BLOCK);
        if (++pair % PANEL == 0 || k == p - 1) {
          KERNEL.multiplyAdd(
              products,
              blockWeights,
              sums[(pair - 1) / PANEL],
              padded((pair - 1) % PANEL + 1, ROW_STEP),
              BLOCK,
              width);
        }
      }
    }
  }

  private static void multiply(double[] a, double[] b, double[] product) {
    for (int i = 0; i < product.length; i++) {
      product[i] = a[i] * b[i];
    }
  }

  /** Each draw's mean[w μ(z'γ) z], at its own coefficients γ. */
  double[][] moments(List<double[]> coefficients, Link link) {
    int tall = padded(p, ROW_STEP);
    double[] gamma = new double[tall * width];
    for (int d = 0; d < coefficients.size(); d++) {
      for (int j = 0; j < p; j++) {
        gamma[j * width + d] = coefficients.get(d)[j];
      }
    }
    double[] byRow = new double[BLOCK * tall];
    double[] byColumn = new double[tall * BLOCK];
    double[] eta = new double[BLOCK * width];
    double[] sums = new double[tall * width];
    for (int from = 0; from < m; from += BLOCK) {
      load(from);
      arrange(byRow, byColumn, tall);
      Arrays.fill(eta, 0);
      KERNEL.multiplyAdd(byRow, gamma, eta, BLOCK, tall, width);
      weighMeans(eta, link);
      KERNEL.multiplyAdd(byColumn, eta, sums, tall, BLOCK, width);
    }
    double[][] moments = new double[coefficients.size()][p];
    for (int d = 0; d < moments.length; d++) {
      for (int j = 0; j < p; j++) {
        moments[d][j] = sums[j * width + d] / totals[d];
      }
    }
    return moments;
  }

  private void arrange(double[] byRow, double[] byColumn, int tall) {
    for (int j = 0; j < p; j++) {
      System.arraycopy(blockColumns[j], 0, byColumn, j * BLOCK, BLOCK);
      for (int i = 0; i < BLOCK; i++) {
        byRow[i * tall + j] = blockColumns[j][i];
      }
    }
  }

  private void weighMeans(double[] eta, Link link) {
    if (link.equals(Link.LOGIT)) {
      KERNEL.weightedLogistic(eta, blockWeights);
    } else if (link.equals(Link.LOG)) {
      KERNEL.weightedExp(eta, blockWeights);
    } else {
      for (int i = 0; i < eta.length; i++) {
        eta[i] = blockWeights[i] == 0 ? 0 : blockWeights[i] * link.mean(eta[i]);
      }
    }
  }

  /** Rows past the end have no weight, so whatever their columns hold is harmless. */
  private void load(int from) {
    for (int j = 0; j < p; j++) {
      System.arraycopy(z[j], from, blockColumns[j], 0, Math.min(BLOCK, m - from));
    }
    for (int d = 0; d < width; d += 4) {
      spread(d, from);
    }
  }

  private void spread(int d, int from) {
    float[] w0 = weights[d], w1 = weights[d + 1], w2 = weights[d + 2], w3 = weights[d + 3];
    for (int i = from, at = d; i < from + BLOCK; i++, at += width) {
      blockWeights[at] = w0[i];
      blockWeights[at + 1] = w1[i];
      blockWeights[at + 2] = w2[i];
      blockWeights[at + 3] = w3[i];
    }
  }
}
