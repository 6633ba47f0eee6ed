package org.gramshare.analyst.bootstrap;

import static org.gramshare.shared.WarningReason.BOOTSTRAP_ABANDONED;
import static org.gramshare.shared.WarningReason.BOOTSTRAP_REWEIGHTED;
import static org.gramshare.shared.WarningReason.DRAWS_LEFT_OUT;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.random.JDKRandomGenerator;
import org.hipparchus.random.RandomDataGenerator;

/**
 * Algorithm 1 at one site: the variance of ψᵇ = Gᵇθᵇ − T'Z'(w ∘ μ(ZTβᵇ))/m, with T = R̃ᵇ⁻¹Rᵇ. The
 * recoloured resample is never built.
 *
 * <p>Stored studies replay this class, so all of the following is a format:
 *
 * <ul>
 *   <li>The draws' seeds, from the model's seed and the site's name. Each draw has its own, so
 *       neither the batches nor the threads change the result.
 *   <li>From a draw's seed: its row weights, by {@link Resamples}; and by another generator first
 *       its {@link GramDraw}, then one normal number for each dimension of its scores.
 *   <li>The sizes and the shuffle of {@link Bundles}.
 *   <li>The single precision of {@link Resamples}, and the exponential of {@link BatchMeans}.
 *   <li>When a draw fails, and what follows from that.
 * </ul>
 */
final class BootstrapVariance implements VarianceTerm {
  /** Draws that fail are the extreme ones, so leaving out more than this share would narrow V. */
  private static final double MOST_FAILURES = 0.01;

  /** The pivots are near 1. Where a resample misses a level, rounding leaves one of about 1e-3. */
  private static final double SMALLEST_PIVOT = 0.01;

  /** 2⁶⁴/φ, which sets the seeds 1, 2, 3 far enough apart for a site's name to be added. */
  private static final long GOLDEN_RATIO = 0x9e3779b97f4a7c15L;

  private final Bootstrap settings;
  private final FittedSample sample;
  private final VarianceTerm fallback;
  private final Consumer<Warning> warn;
  private final int size;

  /** mean[μ z], which is θ. */
  private final double[] moment;

  /** −1 under the link that decreases. Then it is −J that has a root. */
  private final double sign;

  private final Cholesky information;

  /** The root of the covariance of u, or of (u₁, u₂) in the robust step, times n. */
  private final Cholesky scores;

  private BootstrapVariance(
      Bootstrap settings,
      FittedSample sample,
      VarianceTerm fallback,
      Consumer<Warning> warn,
      double[] moment,
      double sign,
      Cholesky information,
      Cholesky scores) {
    this.settings = settings;
    this.sample = sample;
    this.fallback = fallback;
    this.warn = warn;
    this.size = moment.length;
    this.moment = moment;
    this.sign = sign;
    this.information = information;
    this.scores = scores;
  }

  static BootstrapVariance of(
      Bootstrap settings, FittedSample sample, VarianceTerm fallback, Consumer<Warning> warn) {
    double[] moment = sample.rows().moment();
    double[][] information = sample.rows().information();
    double sign = Math.signum(information[0][0]);
    double[][] scores =
        needsTwoScores(sample)
            ? robustBlocks(sample, moment)
            : scaled(information, sample.dispersion());
    return new BootstrapVariance(
        settings,
        sample,
        fallback,
        warn,
        moment,
        sign,
        Cholesky.of(scaled(information, sign)),
        Cholesky.of(scores));
  }

  /** One score moves both β and θ only where K is a multiple of J. */
  private static boolean needsTwoScores(FittedSample sample) {
    Family family = sample.family();
    return sample.robust()
        || !family.isCanonical()
        || !(family.link().equals(Link.LOGIT) || family.link().equals(Link.LOG));
  }

  /** The second moments of ((ỹ − μ)z, (ỹ − z'θ)z), as three weighted Gram matrices. */
  private static double[][] robustBlocks(FittedSample sample, double[] moment) {
    double[][] whitened = sample.rows().whitened();
    double[] outcome = sample.outcome().get();
    List<double[]> residuals =
        List.of(
            Kernels.minus(outcome, sample.rows().means()),
            Kernels.minus(outcome, Kernels.combine(whitened, moment)));
    int size = whitened.length;
    double[][] blocks = new double[2 * size][2 * size];
    for (int a = 0; a < 2; a++) {
      for (int c = 0; c <= a; c++) {
        double[][] block =
            Kernels.weightedGram(whitened, Kernels.times(residuals.get(a), residuals.get(c)));
        for (int j = 0; j < size; j++) {
          System.arraycopy(block[j], 0, blocks[a * size + j], c * size, size);
          System.arraycopy(block[j], 0, blocks[c * size + j], a * size, size);
        }
      }
    }
    return blocks;
  }

  /** nV, or the fallback's if too many draws fail even with smooth weights. */
  @Override
  public RealMatrix perRow() {
    List<double[]> draws = run(Resamples.Weights.COUNTS);
    if (failures(draws) > MOST_FAILURES * settings.draws()) {
      warnOf(
          draws,
          BOOTSTRAP_REWEIGHTED,
          "At %s, %d of %d bootstrap resamples missed a rare level or overflowed, so exponential row weights were used throughout."
              .formatted(sample.site(), failures(draws), settings.draws()));
      draws = run(Resamples.Weights.EXPONENTIAL);
    }
    if (failures(draws) > MOST_FAILURES * settings.draws()) {
      warnOf(
          draws,
          BOOTSTRAP_ABANDONED,
          "At %s, %d bootstrap draws left the range of the %s link, so the closed form was used there."
              .formatted(sample.site(), failures(draws), sample.family().link()));
      return fallback.perRow();
    }
    if (failures(draws) > 0) {
      warnOf(
          draws,
          DRAWS_LEFT_OUT,
          "At %s, %d of %d bootstrap draws were singular or overflowed, and were left out."
              .formatted(sample.site(), failures(draws), settings.draws()));
    }
    List<double[]> kept = draws;
    double[][] byColumn = new double[size][];
    Arrays.setAll(byColumn, j -> kept.stream().mapToDouble(draw -> draw[j]).toArray());
    return Matrices.covariance(byColumn, kept.size() - 1).scalarMultiply(sample.realRows());
  }

  private void warnOf(List<double[]> draws, WarningReason reason, String message) {
    warn.accept(reason.warning(message).with("site", sample.site()).with("draws", failures(draws)));
  }

  private int failures(List<double[]> draws) {
    return settings.draws() - draws.size();
  }

  private List<double[]> run(Resamples.Weights weights) {

    long seed = settings.seed() * GOLDEN_RATIO + sample.site().hashCode();
    long[] seeds = new SplittableRandom(seed).longs(settings.draws()).toArray();
    Bundles bundles =
        settings.version().bundles(sample.rows().whitened()[0].length, settings.draws());
    int width = Resamples.width(bundles.count(), size, settings.draws());
    int batches = (seeds.length + width - 1) / width;
    double[][] residuals = new double[seeds.length][];
    float[][] narrow = bundles.arrange(sample.rows().whitened(), ~seed);
    AtomicInteger next = new AtomicInteger();
    IntStream.range(0, Math.min(batches, Resamples.affordable(bundles.count(), size, width)))
        .parallel()
        .forEach(
            worker -> {
              Resamples resamples = null;
              for (int batch = next.getAndIncrement();
                  batch < batches;
                  batch = next.getAndIncrement()) {
                resamples = resamples == null ? new Resamples(narrow, bundles, width) : resamples;
                long[] own =
                    Arrays.copyOfRange(
                        seeds, batch * width, Math.min(seeds.length, (batch + 1) * width));
                resamples.draw(own, weights);
                System.arraycopy(evaluate(resamples, own), 0, residuals, batch * width, own.length);
              }
            });
    return Arrays.stream(residuals)
        .filter(draw -> Arrays.stream(draw).allMatch(Double::isFinite))
        .toList();
  }

  private double[][] evaluate(Resamples resamples, long[] seeds) {
    IntFunction<double[][]> grams = resamples.grams();
    List<Draw> draws =
        IntStream.range(0, seeds.length)
            .mapToObj(d -> new Draw(Cholesky.of(grams.apply(d)), seeds[d]))
            .toList();
    double[][] moments =
        resamples.moments(
            draws.stream().map(draw -> draw.coefficients).toList(), sample.family().link());
    return IntStream.range(0, seeds.length)
        .mapToObj(d -> draws.get(d).residual(moments[d]))
        .toArray(double[][]::new);
  }

  /** One draw's Rᵇ, R̃ᵇ, θᵇ and Tβᵇ. */
  private final class Draw {
    private final Cholesky own;
    private final double[][] root;
    private final double[] leastSquares;
    private final double[] coefficients;

    Draw(Cholesky own, long seed) {
      this.own = own;
      // java.util.Random's algorithm is fixed by its specification, so a study replays on any JDK.
      JDKRandomGenerator source = new JDKRandomGenerator(0);
      source.setSeed(seed);
      RandomDataGenerator random = RandomDataGenerator.of(source);
      this.root = settings.gramDraw().root(size, sample.realRows(), random);
      double[] score =
          scores.transposeTimes(
              DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(sample.realRows()))
                  .limit(scores.rank())
                  .toArray());
      double[] drawn =
          Kernels.plusScaled(
              sample.rows().coefficients(), sign, information.solve(Arrays.copyOf(score, size)));
      this.leastSquares =
          Kernels.plusScaled(
              moment,
              1,
              needsTwoScores(sample) ? Arrays.copyOfRange(score, size, score.length) : score);
      this.coefficients = own.backward(times(drawn));
    }

    double[] residual(double[] resampled) {
      if (isSingular()) {
        return new double[] {Double.NaN};
      }
      return Kernels.combine(root, Kernels.minus(times(leastSquares), own.forward(resampled)));
    }

    private boolean isSingular() {
      for (int j = 0; j < size; j++) {
        if (own.rank() < size || own.column(j)[j] < SMALLEST_PIVOT) {
          return true;
        }
      }
      return false;
    }

    private double[] times(double[] vector) {
      return Arrays.stream(root).mapToDouble(row -> Kernels.dot(row, vector)).toArray();
    }
  }

  private static double[][] scaled(double[][] matrix, double factor) {
    return Arrays.stream(matrix)
        .map(row -> Arrays.stream(row).map(x -> x * factor).toArray())
        .toArray(double[][]::new);
  }
}
