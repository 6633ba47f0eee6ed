package org.gramshare.analyst.fit;

import static org.gramshare.shared.WarningReason.BOOTSTRAP_ABANDONED;
import static org.gramshare.shared.WarningReason.BOOTSTRAP_REWEIGHTED;
import static org.gramshare.shared.WarningReason.DRAWS_LEFT_OUT;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.Warning;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.FittedRows;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.random.JDKRandomGenerator;
import org.hipparchus.random.RandomDataGenerator;

/**
 * Algorithm 1 at one site: the variance of ψᵇ = Gᵇθᵇ − T'Z'(w ∘ μ(ZTβᵇ))/m, with T = R̃ᵇ⁻¹Rᵇ. The
 * recoloured resample is never built. Each draw has its own seed, so neither the batches nor the
 * threads change the result.
 */
final class Bootstrap {
  private static final double MOST_FAILURES = 0.01;

  /** The pivots are near 1. Where a resample misses a level, rounding leaves one of about 1e-3. */
  private static final double SMALLEST_PIVOT = 0.01;

  private final Glm model;
  private final SiteModel site;
  private final double[] g;
  private final double[] theta;
  private final Cholesky information;
  private final double sign;

  /** The root of the covariance of u, or of (u₁, u₂) in the robust step, times n. */
  private final Cholesky scores;

  private final boolean jointScores;

  Bootstrap(
      Glm model,
      SiteModel site,
      double[] g,
      FittedRows fitted,
      double[][] information,
      double dispersion) {
    this.model = model;
    this.site = site;
    this.g = g;
    this.theta = fitted.moment();
    this.sign = Math.signum(information[0][0]);
    this.information = Cholesky.of(scaled(information, sign));
    Family family = model.family();
    this.jointScores =
        model.standardErrors() == Glm.StandardErrors.ROBUST
            || !family.isCanonical()
            || !(family.link().equals(Link.LOGIT) || family.link().equals(Link.LOG));
    this.scores = Cholesky.of(jointScores ? robustBlocks(fitted) : scaled(information, dispersion));
  }

  /** The second moments of ((ỹ − μ)z, (ỹ − z'θ)z), as three weighted Gram matrices. */
  private double[][] robustBlocks(FittedRows fitted) {
    double[][] z = site.z();
    double[] y = site.outcome();
    List<double[]> residuals =
        List.of(
            Equation.difference(y, fitted.means()),
            Equation.difference(y, Kernels.combine(z, theta)));
    int p = z.length;
    double[][] blocks = new double[2 * p][2 * p];
    for (int a = 0; a < 2; a++) {
      for (int c = 0; c <= a; c++) {
        double[][] block =
            Kernels.weightedGram(z, Kernels.times(residuals.get(a), residuals.get(c)));
        for (int j = 0; j < p; j++) {
          System.arraycopy(block[j], 0, blocks[a * p + j], c * p, p);
          System.arraycopy(block[j], 0, blocks[c * p + j], a * p, p);
        }
      }
    }
    return blocks;
  }

  /** V, or empty if too many draws fail even with smooth weights. Every failure is reported. */
  Optional<RealMatrix> variance(Consumer<Warning> report) {
    List<double[]> draws = run(Resamples.Weights.COUNTS);
    if (failures(draws) > MOST_FAILURES * model.draws()) {
      report.accept(
          BOOTSTRAP_REWEIGHTED
              .warning(
                  "At %s, %d of %d bootstrap resamples missed a rare level or overflowed, so exponential row weights were used throughout."
                      .formatted(site.name(), failures(draws), model.draws()))
              .with("site", site.name())
              .with("draws", failures(draws)));
      draws = run(Resamples.Weights.EXPONENTIAL);
    }
    if (failures(draws) > MOST_FAILURES * model.draws()) {
      report.accept(
          BOOTSTRAP_ABANDONED
              .warning(
                  "At %s, %d bootstrap draws left the range of the %s link, so the closed form was used there."
                      .formatted(site.name(), failures(draws), model.family().link()))
              .with("site", site.name())
              .with("draws", failures(draws)));
      return Optional.empty();
    }
    if (failures(draws) > 0) {
      report.accept(
          DRAWS_LEFT_OUT
              .warning(
                  "At %s, %d of %d bootstrap draws were singular or overflowed, and were left out."
                      .formatted(site.name(), failures(draws), model.draws()))
              .with("site", site.name())
              .with("draws", failures(draws)));
    }
    List<double[]> kept = draws;
    double[][] byColumn = new double[g.length][];
    Arrays.setAll(byColumn, j -> kept.stream().mapToDouble(psi -> psi[j]).toArray());
    return Optional.of(Sandwich.covarianceOf(byColumn, kept.size() - 1));
  }

  private int failures(List<double[]> draws) {
    return model.draws() - draws.size();
  }

  private List<double[]> run(Resamples.Weights weights) {
    long[] seeds =
        new SplittableRandom(model.seed() * 0x9e3779b97f4a7c15L + site.name().hashCode())
            .longs(model.draws())
            .toArray();
    int width = Resamples.width(site.m(), g.length, model.draws());
    int batches = (seeds.length + width - 1) / width;
    double[][] psi = new double[seeds.length][];
    float[][] z = Arrays.stream(site.z()).map(Resamples::narrow).toArray(float[][]::new);
    AtomicInteger next = new AtomicInteger();
    IntStream.range(0, Math.min(batches, Resamples.affordable(site.m(), g.length, width)))
        .parallel()
        .forEach(
            worker -> {
              Resamples resamples = null;
              for (int batch = next.getAndIncrement();
                  batch < batches;
                  batch = next.getAndIncrement()) {
                resamples = resamples == null ? new Resamples(z, site.m(), width) : resamples;
                long[] own =
                    Arrays.copyOfRange(
                        seeds, batch * width, Math.min(seeds.length, (batch + 1) * width));
                resamples.draw(own, weights);
                System.arraycopy(evaluate(resamples, own), 0, psi, batch * width, own.length);
              }
            });
    return Arrays.stream(psi)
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
            draws.stream().map(draw -> draw.coefficients).toList(), model.family().link());
    return IntStream.range(0, seeds.length)
        .mapToObj(d -> draws.get(d).psi(moments[d]))
        .toArray(double[][]::new);
  }

  /** One draw's Rᵇ, R̃ᵇ, θᵇ and Tβᵇ. */
  private final class Draw {
    private final Cholesky own;
    private final double[][] root;
    private final double[] thetaDrawn;
    private final double[] coefficients;

    Draw(Cholesky own, long seed) {
      this.own = own;
      // java.util.Random's algorithm is fixed by its specification, so a study replays on any JDK.
      JDKRandomGenerator source = new JDKRandomGenerator(0);
      source.setSeed(seed);
      RandomDataGenerator random = RandomDataGenerator.of(source);
      this.root = model.gramDraw().root(g.length, site.n(), random);
      double[] u =
          scores.transposeTimes(
              DoubleStream.generate(() -> random.nextGaussian() / Math.sqrt(site.n()))
                  .limit(scores.rank())
                  .toArray());
      double[] beta = g.clone();
      Kernels.addScaled(beta, sign, information.solve(Arrays.copyOf(u, g.length)));
      this.thetaDrawn = theta.clone();
      Kernels.addScaled(thetaDrawn, 1, jointScores ? Arrays.copyOfRange(u, g.length, u.length) : u);
      this.coefficients = own.backward(times(beta));
    }

    double[] psi(double[] moment) {
      if (isSingular()) {
        return new double[] {Double.NaN};
      }
      return Kernels.combine(root, Equation.difference(times(thetaDrawn), own.forward(moment)));
    }

    private boolean isSingular() {
      for (int j = 0; j < g.length; j++) {
        if (own.rank() < g.length || own.column(j)[j] < SMALLEST_PIVOT) {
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
