package org.gramshare.custodian.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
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
 * <p>The features are each row's influence on the declared models' estimates and standard errors,
 * then products of columns. The influence is μ(x'β̂)x less what alignment will cancel, so it still
 * aims true when a wide table leaves room for few products. It is only a linearisation, so the true
 * imbalance is measured before each round.
 */
public final class Balancer {
  /**
   * What a sample should match for one model: first what decides its estimates, and then its
   * standard errors.
   */
  public interface Target {
    /** How many things decide the estimates. */
    int estimates();

    /** How many decide the standard errors. */
    int standardErrors();

    /** Each row's influence on each thing to match, by column. */
    double[][] influence(Rows rows);

    /** How far each is, in the aligned sample, from what it should be. Zero is perfect. */
    double[] imbalance(Rows sample);

    /** Each part of an imbalance, as a share of a standard error. */
    DoubleStream errors(double[] imbalance);

    /** The rounds that suit it. */
    default Schedule schedule() {
      return Schedule.STRAIGHT;
    }
  }

  /**
   * Room for every mean and product of 16 slots, which are 152. Whitening a row costs the square of
   * the number of features, so a wider table gets only the first.
   */
  private static final int MOST_PRODUCTS = 160;

  /**
   * The rounds make at most 16,000 swaps, so more rows than this could not all move, and their
   * features would only take time and memory.
   */
  private static final int MOST_MOVABLE = 20_000;

  /** One round to remove the imbalance, and two for what the linearisation missed. */
  private static final int ROUNDS = 3;

  /** In standard errors. Fidelity is released to one decimal, and this rounds to 0.0. */
  private static final double CLOSE_ENOUGH = 0.04;

  /** Rows that estimate the features' covariance: 50 for each of the most products. */
  private static final int METRIC_ROWS = 8192;

  /** Rows that estimate their means. A swap cancels the centre, which only limits rounding. */
  private static final int CENTRE_ROWS = 2048;

  /** Rows whose features are computed at once, so that they stay in the cache. */
  private static final int BLOCK = 512;

  /**
   * The share of its own variance that is added to each feature's. Many are nearly collinear, and
   * this keeps the noise in their differences from being magnified more than about 30 times.
   */
  private static final double SHRINKAGE = 1e-3;

  /**
   * What a feature is for. The weights set the order of priority, and are tuned, not derived. The
   * ridge keeps a nearly constant direction from taking all the effort.
   */
  private enum Aim {
    /** A rare level's influence is tiny and still matters, so this ridge only avoids zero. */
    ESTIMATE(3, 1e-12),
    /** A few percent is close enough for a standard error, so these have a wide ridge. */
    STANDARD_ERROR(0.5, 25),
    /** A product of whitened columns has a variance near 1, and this ridge is 1% of that. */
    PRODUCT(1, 1e-2);

    private final double weight;
    private final double ridge;

    Aim(double weight, double ridge) {
      this.weight = weight;
      this.ridge = ridge;
    }
  }

  private final Rows pool;
  private final Basis basis;
  private final List<? extends Target> models;

  private final List<int[]> products;
  private final List<Aim> aims = new ArrayList<>();

  Balancer(Rows pool, Moments real, List<DeclaredModel> models) {
    this(pool, Basis.ofAll(real), models.stream().map(DeclaredModel::balanceTarget).toList(), true);
  }

  /**
   * So many of a pool's rows, in random order, chosen for these targets alone. They are not drawn
   * towards the Gram matrix.
   */
  public static Rows choose(
      Rows pool, Basis basis, List<? extends Target> targets, int size, SplittableRandom random) {
    int[] order = IntStream.range(0, pool.count()).toArray();
    if (!targets.isEmpty()) {
      new Balancer(pool, basis, targets, false).balance(order, 0, size, random);
    }
    return Sampler.shuffled(pool, order, size, random);
  }

  private Balancer(Rows pool, Basis basis, List<? extends Target> models, boolean withProducts) {
    this.pool = pool;
    this.basis = basis;
    this.models = models;
    this.products = withProducts ? products(basis.size()) : List.of();
    for (Target model : this.models) {
      aims.addAll(Collections.nCopies(model.estimates(), Aim.ESTIMATE));
      aims.addAll(Collections.nCopies(model.standardErrors(), Aim.STANDARD_ERROR));
    }
    aims.addAll(Collections.nCopies(products.size(), Aim.PRODUCT));
  }

  /** Means first, then squares, then cross-products, for as long as there is room. */
  private static List<int[]> products(int size) {
    Stream<int[]> means = IntStream.range(1, size).mapToObj(j -> new int[] {0, j});
    Stream<int[]> rest =
        IntStream.range(0, size)
            .boxed()
            .flatMap(gap -> IntStream.range(1, size - gap).mapToObj(j -> new int[] {j, j + gap}));
    return Stream.concat(means, rest).limit(MOST_PRODUCTS).toList();
  }

  /**
   * Reorders the pool's indexes so that the first {@code size} balance. The first {@code pinned}
   * stay. It keeps the best round, because chasing a model that is out of the pool's reach makes
   * later ones worse.
   */
  void balance(int[] order, int pinned, int size, SplittableRandom random) {
    int fixed = Math.max(pinned, size - MOST_MOVABLE);
    if (fixed >= size || size == order.length) {
      return;
    }
    int[] movable = Arrays.copyOfRange(order, fixed, order.length);
    Cholesky metric =
        metric(pool.select(Arrays.copyOf(movable, Math.min(movable.length, METRIC_ROWS))));
    double[] excess = productExcess(pool.select(Arrays.copyOf(order, size)));

    double[] weights = Arrays.stream(metric.kept()).mapToDouble(j -> aims.get(j).weight).toArray();
    Swaps swaps = new Swaps(whitened(movable, metric, weights), size - fixed, random);

    Schedule schedule =
        models.stream()
            .map(Target::schedule)
            .max(Comparator.naturalOrder())
            .orElse(Schedule.STRAIGHT);
    int[] trial = order.clone();
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      Rows sample = pool.select(Arrays.copyOf(trial, size));

      if (basis.lacking(sample).isPresent()) {
        return;
      }
      List<double[]> imbalances = models.stream().map(model -> model.imbalance(sample)).toList();
      double[] errors =
          IntStream.range(0, models.size())
              .boxed()
              .flatMapToDouble(k -> models.get(k).errors(imbalances.get(k)))
              .toArray();
      int[] kept = metric.kept();
      int[] lagging =
          IntStream.range(0, kept.length)
              .filter(j -> kept[j] < errors.length && errors[kept[j]] > CLOSE_ENOUGH)
              .toArray();
      double worst = Math.max(CLOSE_ENOUGH, Arrays.stream(errors).max().orElse(0));
      if (worst <= least) {
        least = worst;
        System.arraycopy(trial, 0, order, 0, order.length);
      }
      if (schedule.isOver(round) || (round >= ROUNDS && lagging.length == 0)) {
        return;
      }
      if (round >= ROUNDS - 1 && schedule.doubles(round)) {
        Arrays.stream(lagging).forEach(j -> weights[j] *= 2);
        swaps.doubleWeights(lagging);
      }
      System.arraycopy(
          imbalances.stream().flatMapToDouble(Arrays::stream).map(x -> x * size).toArray(),
          0,
          excess,
          0,
          errors.length);
      double[] residual = Kernels.times(metric.forward(chased(excess, schedule, round)), weights);
      swaps.reduce(residual);
      Arrays.setAll(residual, j -> residual[j] / weights[j]);
      excess = metric.transposeTimes(residual);
      for (int i = 0; i < movable.length; i++) {
        trial[fixed + i] = movable[swaps.rowAt(i)];
      }
    }
  }

  private double[] chased(double[] excess, Schedule schedule, int round) {
    return IntStream.range(0, excess.length)
        .mapToDouble(
            j ->
                switch (aims.get(j)) {
                  case ESTIMATE -> excess[j];
                  case STANDARD_ERROR -> schedule.chasesStandardErrors(round) ? excess[j] : 0;
                  case PRODUCT -> schedule.chasesProducts(round) ? excess[j] : 0;
                })
        .toArray();
  }

  private double[][] features(Rows rows) {
    double[][] z = basis.whiten(rows);
    return Stream.concat(
            models.stream().flatMap(model -> Arrays.stream(model.influence(rows))),
            products.stream().map(pair -> Kernels.times(z[pair[0]], z[pair[1]])))
        .toArray(double[][]::new);
  }

  /** The features' covariance, with their ridges. */
  private Cholesky metric(Rows rows) {
    double[][] features = features(rows);
    Arrays.stream(features).forEach(feature -> Kernels.shift(feature, -Kernels.mean(feature)));
    double[][] covariance = Kernels.gram(features);
    for (int j = 0; j < covariance.length; j++) {
      Kernels.scale(covariance[j], 1.0 / rows.count());
      covariance[j][j] += SHRINKAGE * covariance[j][j] + aims.get(j).ridge;
    }
    return Cholesky.of(covariance);
  }

  /** Each feature's sum over the sample less its target, with the models' features left at zero. */
  private double[] productExcess(Rows sample) {
    double[] excess = new double[aims.size()];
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
        Arrays.stream(
                features(pool.select(Arrays.copyOf(rows, Math.min(rows.length, CENTRE_ROWS)))))
            .mapToDouble(Kernels::mean)
            .toArray();
    IntStream.range(0, (rows.length + BLOCK - 1) / BLOCK)
        .parallel()
        .forEach(
            part -> {
              double[][] features =
                  features(
                      pool.select(
                          Arrays.copyOfRange(
                              rows, part * BLOCK, Math.min(rows.length, (part + 1) * BLOCK))));
              for (int j = 0; j < features.length; j++) {
                Kernels.shift(features[j], -centre[j]);
              }
              double[][] white = metric.whitenInPlace(features);
              for (int i = 0; i < white[0].length; i++) {
                transpose(white, i, weights, byRow[part * BLOCK + i]);
              }
            });
    return byRow;
  }

  private static void transpose(double[][] columns, int row, double[] weights, float[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = (float) (columns[j][row] * weights[j]);
    }
  }
}
