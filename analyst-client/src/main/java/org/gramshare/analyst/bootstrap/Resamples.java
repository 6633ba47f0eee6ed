package org.gramshare.analyst.bootstrap;

import static org.gramshare.analyst.bootstrap.BatchKernel.ROW_STEP;
import static org.gramshare.analyst.bootstrap.BatchKernel.WIDTH_STEP;
import static org.gramshare.analyst.bootstrap.BatchKernel.padded;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.gramshare.shared.model.Link;

/**
 * A batch of resamples, each a weight on every bundle of rows. Their Gram matrices are one matrix
 * product, and so are their linear predictors and their moments. Used by one thread.
 *
 * <p>The products are in single precision, which is twice as fast. The aligned rows have mean[z z']
 * = I, so only Σ(w − 1) z z' is summed, and each block's moments are added up in double precision.
 * What rounding leaves is then about 1e-7, where resampling itself moves these means by 1/√m.
 */
final class Resamples {
  private static final BatchKernel KERNEL = BatchKernel.best();

  /** Rows at a time. Sums are rounded block by block, so this is part of version 1's results. */
  static final int BLOCK = 128;

  /** Products of columns at a time. With a block of rows they fill 32 KB, a first-level cache. */
  private static final int PANEL = 64;

  /** Draws at a time, so that a block's weights stay in the second-level cache. */
  private static final int WIDEST = 3 * WIDTH_STEP;

  /** The memory for one batch, which lets several run at once in a small heap. */
  private static final long BATCH_BYTES = 48 << 20;

  /** A little over the calls after which the launchers have the vector kernel compiled. */
  private static final int EXERCISES = 6_000;

  enum Weights {
    /** How often each row is drawn, with replacement. */
    COUNTS,
    /** Never zero, so no level is missed. They have the counts' mean and variance. */
    EXPONENTIAL
  }

  private final float[][] whitened;
  private final Bundles bundles;
  private final int rows;
  private final int columns;
  private final int width;
  private final float[][] weights;
  private final double[] totals;

  /** One block of bundles: its weights by bundle, and each layer's columns. */
  private final float[] blockWeights;

  private final float[][][] blockColumns;

  /** Takes the whitened rows as {@link Bundles#arrange} gives them. */
  Resamples(float[][] whitened, Bundles bundles, int width) {
    this.whitened = whitened;
    this.bundles = bundles;
    this.rows = bundles.rows();
    this.columns = whitened.length;
    this.width = width;
    this.weights = new float[width][padded(bundles.count(), BLOCK)];
    this.totals = new double[width];
    this.blockWeights = new float[BLOCK * width];
    this.blockColumns = new float[bundles.layers()][columns][BLOCK];
  }

  /**
   * Calls the kernels often enough for Java to compile them, on so little that this is quick. The
   * scalar kernel is not slow enough before then to need it.
   */
  static void exercise() {
    float[] blank = new float[2 * ROW_STEP * WIDTH_STEP];
    for (int i = 0; i < EXERCISES && !(KERNEL instanceof ScalarKernel); i++) {
      KERNEL.multiplyAdd(blank, blank, blank, ROW_STEP, ROW_STEP, WIDTH_STEP);
      if (i % 10 == 0) {
        BatchMeans.logistic(blank, blank);
      }
    }
  }

  /** Draws in a batch: as many as fit its memory, and few enough to keep the cores busy. */
  static int width(int rows, int columns, int draws) {
    long fitting = BATCH_BYTES / bytesPerDraw(rows, columns) / WIDTH_STEP * WIDTH_STEP;
    int shared = padded(draws / Runtime.getRuntime().availableProcessors(), WIDTH_STEP);
    return (int) Math.max(WIDTH_STEP, Math.min(Math.min(WIDEST, shared), fitting));
  }

  /** How many batches may be under way at once. */
  static int affordable(int rows, int columns, int width) {
    long fitting = Runtime.getRuntime().maxMemory() / 4 / (bytesPerDraw(rows, columns) * width);
    return (int) Math.max(1, Math.min(Runtime.getRuntime().availableProcessors(), fitting));
  }

  private static long bytesPerDraw(int rows, int columns) {
    return (long) rows * Float.BYTES + 2L * columns * columns * Double.BYTES;
  }

  void draw(long[] seeds, Weights kind) {
    for (int d = 0; d < seeds.length; d++) {
      SplittableRandom random = new SplittableRandom(seeds[d]);

      if (kind == Weights.COUNTS) {
        count(weights[d], random);
      } else {
        smooth(weights[d], random);
      }
      totals[d] = total(weights[d]);
    }
  }

  /** Each half of a random long picks a bundle by multiplication, with a bias of m / 2³². */
  private void count(float[] drawn, SplittableRandom random) {
    int count = bundles.count();
    Arrays.fill(drawn, 0);
    for (int i = 0; i < count; i += 2) {
      long bits = random.nextLong();
      drawn[(int) (((bits >>> 32) * count) >>> 32)]++;
      drawn[(int) (((bits & 0xffffffffL) * count) >>> 32)] += i + 1 < count ? 1 : 0;
    }
  }

  private void smooth(float[] drawn, SplittableRandom random) {
    for (int i = 0; i < bundles.count(); i++) {
      drawn[i] = (float) -StrictMath.log(1 - random.nextDouble());
    }
  }

  /** The weight of all rows. The last bundles may lack the last layer. */
  private double total(float[] drawn) {
    int whole = rows - (bundles.layers() - 1) * bundles.count();
    double total = 0;
    for (int i = 0; i < bundles.count(); i++) {
      total += (double) drawn[i] * (i < whole ? bundles.layers() : bundles.layers() - 1);
    }
    return total;
  }

  /** Gives each draw's mean[w z z']. */
  IntFunction<double[][]> grams() {
    int pairs = columns * (columns + 1) / 2;
    float[][] sums = new float[(pairs + PANEL - 1) / PANEL][PANEL * width];
    float[] products = new float[PANEL * BLOCK];
    float[] product = new float[BLOCK];
    for (int from = 0; from < bundles.count(); from += BLOCK) {
      load(from, 1);
      addGrams(sums, products, product);
    }
    return d -> {
      double[][] gram = new double[columns][columns];
      for (int j = 0, pair = 0; j < columns; j++) {
        for (int k = 0; k <= j; k++, pair++) {
          gram[j][k] =
              ((double) (j == k ? rows : 0) + sums[pair / PANEL][pair % PANEL * width + d])
                  / totals[d];
          gram[k][j] = gram[j][k];
        }
      }
      return gram;
    };
  }

  private void addGrams(float[][] sums, float[] products, float[] product) {
    int pair = 0;
    for (int j = 0; j < columns; j++) {
      for (int k = 0; k <= j; k++) {
        multiply(blockColumns[0][j], blockColumns[0][k], product);
        for (int layer = 1; layer < blockColumns.length; layer++) {
          addProduct(blockColumns[layer][j], blockColumns[layer][k], product);
        }
        System.arraycopy(product, 0, products, pair % PANEL * BLOCK, BLOCK);
        if (++pair % PANEL == 0 || k == columns - 1) {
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

  private static void multiply(float[] a, float[] b, float[] product) {
    for (int i = 0; i < product.length; i++) {
      product[i] = a[i] * b[i];
    }
  }

  private static void addProduct(float[] a, float[] b, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += a[i] * b[i];
    }
  }

  /** Each draw's mean[w μ(z'γ) z], at its own coefficients γ. */
  double[][] moments(List<double[]> coefficients, Link link) {
    int tall = padded(columns, ROW_STEP);
    float[] byDraw = new float[tall * width];
    for (int d = 0; d < coefficients.size(); d++) {
      for (int j = 0; j < columns; j++) {
        byDraw[j * width + d] = (float) coefficients.get(d)[j];
      }
    }
    float[] byRow = new float[BLOCK * tall];
    float[] byColumn = new float[tall * BLOCK];
    float[] eta = new float[BLOCK * width];
    float[] blockSums = new float[tall * width];
    double[] sums = new double[tall * width];

    for (int from = 0; from < bundles.count(); from += BLOCK) {
      load(from, 0);
      for (float[][] layer : blockColumns) {
        arrange(layer, byRow, byColumn, tall);
        Arrays.fill(eta, 0);
        KERNEL.multiplyAdd(byRow, byDraw, eta, BLOCK, tall, width);
        weighMeans(eta, link);
        KERNEL.multiplyAdd(byColumn, eta, blockSums, tall, BLOCK, width);
      }
      drain(blockSums, sums);
    }
    double[][] moments = new double[coefficients.size()][columns];
    for (int d = 0; d < moments.length; d++) {
      for (int j = 0; j < columns; j++) {
        moments[d][j] = sums[j * width + d] / totals[d];
      }
    }
    return moments;
  }

  private static void drain(float[] part, double[] total) {
    for (int i = 0; i < part.length; i++) {
      total[i] += part[i];
      part[i] = 0;
    }
  }

  private void arrange(float[][] layer, float[] byRow, float[] byColumn, int tall) {
    for (int j = 0; j < columns; j++) {
      System.arraycopy(layer[j], 0, byColumn, j * BLOCK, BLOCK);
      for (int i = 0; i < BLOCK; i++) {
        byRow[i * tall + j] = layer[j][i];
      }
    }
  }

  private void weighMeans(float[] eta, Link link) {
    if (link.equals(Link.LOGIT)) {
      BatchMeans.logistic(eta, blockWeights);
    } else if (link.equals(Link.LOG)) {
      BatchMeans.exp(eta, blockWeights);
    } else {
      for (int i = 0; i < eta.length; i++) {
        eta[i] = blockWeights[i] == 0 ? 0 : (float) (blockWeights[i] * link.mean(eta[i]));
      }
    }
  }

  /** Takes a block of bundles, and their weights less a constant. */
  private void load(int from, float less) {
    for (int layer = 0; layer < blockColumns.length; layer++) {
      for (int j = 0; j < columns; j++) {
        System.arraycopy(
            whitened[j], layer * bundles.count() + from, blockColumns[layer][j], 0, BLOCK);
      }
    }
    for (int d = 0; d < width; d += 4) {
      spread(d, from, less);
    }
  }

  private void spread(int d, int from, float less) {
    float[] w0 = weights[d], w1 = weights[d + 1], w2 = weights[d + 2], w3 = weights[d + 3];
    for (int i = from, at = d; i < from + BLOCK; i++, at += width) {
      blockWeights[at] = w0[i] - less;
      blockWeights[at + 1] = w1[i] - less;
      blockWeights[at + 2] = w2[i] - less;
      blockWeights[at + 3] = w3[i] - less;
    }
  }
}
