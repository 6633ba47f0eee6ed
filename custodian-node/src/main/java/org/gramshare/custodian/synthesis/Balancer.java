package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;

/**
 * Chooses rows from a pool so that their features' means match the real rows', in Mahalanobis
 * distance, by greedy swaps.
 *
 * <p>The features are each row's influence on the declared models' equations, then products of
 * columns. The influence is μ(x'β̂)x less what alignment will cancel, so it still aims true when a
 * wide table leaves room for few products. It is only a linearisation, so the true imbalance is
 * measured before each round.
 */
final class Balancer {
  private static final int MOST_PRODUCTS = 160;
  private static final int MOST_MOVABLE = 20_000;
  private static final int ROUNDS = 4;
  private static final int MOST_ROUNDS = 10;

  /**
   * In standard errors. Further rounds put ever more weight on the models until they are this
   * close.
   */
  private static final double CLOSE_ENOUGH = 0.04;

  private static final int SWAPS_A_ROUND = 1_500;
  private static final int CANDIDATES = 64;
  private static final int FINALISTS = 8;
  private static final int BLOCK = 2048;

  /** How much more an error in a declared model's equation counts than one in a product. */
  private static final double MODEL_WEIGHT = 3;

  private final Rows pool;
  private final Basis basis;
  private final List<DeclaredModel> models;
  private final List<Function<Rows, double[][]>> influences;
  private final List<int[]> products;

  Balancer(Rows pool, Moments real, List<DeclaredModel> models) {
    this.pool = pool;
    this.basis = Basis.ofAll(real);
    this.models = models;
    this.influences = models.stream().map(DeclaredModel::influence).toList();
    // Means first, then squares, then cross-products, for as long as there is room.
    Stream<int[]> means = IntStream.range(1, basis.size()).mapToObj(j -> new int[] {0, j});
    Stream<int[]> rest =
        IntStream.range(0, basis.size())
            .boxed()
            .flatMap(
                gap ->
                    IntStream.range(1, basis.size() - gap).mapToObj(j -> new int[] {j, j + gap}));
    this.products = Stream.concat(means, rest).limit(MOST_PRODUCTS).toList();
  }

  /**
   * Reorders the pool's indexes so that the first {@code size} balance. The first {@code pinned}
   * stay.
   */
  void balance(int[] order, int pinned, int size, SplittableRandom random) {
    int fixed = Math.max(pinned, size - MOST_MOVABLE);
    if (fixed >= size || size == order.length) {
      return;
    }
    int[] movable = Arrays.copyOfRange(order, fixed, order.length);
    Cholesky metric =
        metric(pool.select(Arrays.copyOf(movable, Math.min(movable.length, 4 * BLOCK))));
    double[] excess = productExcess(pool.select(Arrays.copyOf(order, size)));
    int modelFeatures = excess.length - products.size();
    double[] weights =
        Arrays.stream(metric.kept())
            .mapToDouble(j -> j < modelFeatures ? MODEL_WEIGHT : 1)
            .toArray();
    Swaps swaps = new Swaps(whitened(movable, metric, weights), size - fixed, random);
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Rows sample = pool.select(Arrays.copyOf(order, size));
      if (basis.lacking(sample).isPresent()) {
        return;
      }
      List<double[]> imbalances = models.stream().map(model -> model.imbalance(sample)).toList();
      if (round >= ROUNDS) {
        if (IntStream.range(0, models.size())
            .allMatch(k -> models.get(k).distance(imbalances.get(k)) < CLOSE_ENOUGH)) {
          return;
        }
        int leading = (int) Arrays.stream(metric.kept()).filter(j -> j < modelFeatures).count();
        IntStream.range(0, leading).forEach(j -> weights[j] *= 2);
        swaps.doubleFirst(leading);
      }
      System.arraycopy(
          imbalances.stream().flatMapToDouble(Arrays::stream).map(x -> x * size).toArray(),
          0,
          excess,
          0,
          modelFeatures);
      double[] residual = Kernels.times(metric.forward(excess), weights);
      swaps.reduce(residual);
      Arrays.setAll(residual, j -> residual[j] / weights[j]);
      excess = metric.transposeTimes(residual);
      for (int i = 0; i < movable.length; i++) {
        order[fixed + i] = movable[swaps.order[i]];
      }
    }
  }

  private double[][] features(Rows rows) {
    double[][] z = basis.whiten(rows);
    return Stream.concat(
            influences.stream().flatMap(influence -> Arrays.stream(influence.apply(rows))),
            products.stream().map(pair -> Kernels.times(z[pair[0]], z[pair[1]])))
        .toArray(double[][]::new);
  }

  /**
   * The features' covariance. The ridge keeps a nearly constant direction from taking all the
   * effort.
   */
  private Cholesky metric(Rows rows) {
    double[][] features = features(rows);
    Arrays.stream(features).forEach(feature -> Kernels.shift(feature, -Kernels.mean(feature)));
    double[][] covariance = Kernels.gram(features);
    for (int j = 0; j < covariance.length; j++) {
      Kernels.scale(covariance[j], 1.0 / rows.count());
      covariance[j][j] +=
          1e-3 * covariance[j][j] + (j < covariance.length - products.size() ? 1e-12 : 1e-2);
    }
    return Cholesky.of(covariance);
  }

  /** Each feature's sum over the sample less its target, with the models' features left at zero. */
  private double[] productExcess(Rows sample) {
    double[] excess = new double[features(sample.slice(0, 1)).length];
    int first = excess.length - products.size();
    double[][] z = basis.whiten(sample);
    for (int f = 0; f < products.size(); f++) {
      int[] pair = products.get(f);
      excess[first + f] =
          Kernels.dot(z[pair[0]], z[pair[1]]) - (pair[0] == pair[1] ? sample.count() : 0);
    }
    return excess;
  }

  /** One array for each row, centred, so that a squared length is a Mahalanobis distance. */
  private float[][] whitened(int[] rows, Cholesky metric, double[] weights) {
    float[][] byRow = new float[rows.length][weights.length];
    double[] centre =
        Arrays.stream(features(pool.select(Arrays.copyOf(rows, Math.min(rows.length, BLOCK)))))
            .mapToDouble(Kernels::mean)
            .toArray();
    int step = BLOCK / 4;
    IntStream.range(0, (rows.length + step - 1) / step)
        .parallel()
        .forEach(
            part -> {
              double[][] features =
                  features(
                      pool.select(
                          Arrays.copyOfRange(
                              rows, part * step, Math.min(rows.length, (part + 1) * step))));
              for (int j = 0; j < features.length; j++) {
                Kernels.shift(features[j], -centre[j]);
              }
              double[][] white = metric.whitenInPlace(features);
              for (int i = 0; i < white[0].length; i++) {
                transpose(white, i, weights, byRow[part * step + i]);
              }
            });
    return byRow;
  }

  private static void transpose(double[][] columns, int row, double[] weights, float[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = (float) (columns[j][row] * weights[j]);
    }
  }

  /** Swapping f out and f' in changes |r|² by (|f'|² + 2r·f') + (|f|² − 2r·f) − 2f·f'. */
  private static final class Swaps {
    private final float[][] features;
    private final double[] squares;
    private final int[] order;
    private final int chosen;
    private final SplittableRandom random;

    private record Candidate(int place, double cost) {}

    Swaps(float[][] features, int chosen, SplittableRandom random) {
      this.features = features;
      this.squares = Arrays.stream(features).mapToDouble(row -> dot(row, row)).toArray();
      this.order = IntStream.range(0, features.length).toArray();
      this.chosen = chosen;
      this.random = random;
    }

    void doubleFirst(int count) {
      for (int i = 0; i < features.length; i++) {
        for (int j = 0; j < count; j++) {
          squares[i] += 3 * features[i][j] * features[i][j];
          features[i][j] *= 2;
        }
      }
    }

    void reduce(double[] residual) {
      float[] r = new float[residual.length];
      for (int swap = 0; swap < SWAPS_A_ROUND; swap++) {
        for (int j = 0; j < r.length; j++) {
          r[j] = (float) residual[j];
        }
        swapBest(finalists(0, chosen, r, -2), finalists(chosen, order.length, r, 2), residual);
      }
    }

    private Candidate[] finalists(int from, int to, float[] r, double sign) {
      Candidate[] best = new Candidate[FINALISTS];
      for (int i = 0; i < CANDIDATES; i++) {
        int place = random.nextInt(from, to);
        double cost = squares[order[place]] + sign * dot(r, features[order[place]]);
        if (i < FINALISTS || cost < best[i % FINALISTS].cost()) {
          best[i % FINALISTS] = new Candidate(place, cost);
        }
      }
      return best;
    }

    private void swapBest(Candidate[] leaving, Candidate[] entering, double[] residual) {
      double lowest = 0;
      int out = -1;
      int in = -1;
      for (Candidate a : leaving) {
        for (Candidate b : entering) {
          double change =
              a.cost() + b.cost() - 2 * dot(features[order[a.place()]], features[order[b.place()]]);
          if (change < lowest) {
            lowest = change;
            out = a.place();
            in = b.place();
          }
        }
      }
      if (out >= 0) {
        int left = order[out];
        order[out] = order[in];
        order[in] = left;
        for (int j = 0; j < residual.length; j++) {
          residual[j] += features[order[out]][j] - features[left][j];
        }
      }
    }

    private static double dot(float[] a, float[] b) {
      float s0 = 0, s1 = 0, s2 = 0, s3 = 0;
      int j = 0;
      for (; j + 3 < a.length; j += 4) {
        s0 += a[j] * b[j];
        s1 += a[j + 1] * b[j + 1];
        s2 += a[j + 2] * b[j + 2];
        s3 += a[j + 3] * b[j + 3];
      }
      for (; j < a.length; j++) {
        s0 += a[j] * b[j];
      }
      return (s0 + s1) + (s2 + s3);
    }
  }
}
