package org.gramshare.validation.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Kernels;

/**
 * The paper's check of its assumption. At the real fit, φ = (x'θ − μ(x'β))x has mean zero over the
 * real rows; its mean under the generator is the equation's bias, and n times its square should
 * stay bounded.
 */
final class Transportability {
  static final int SAMPLE_ROWS = 100_000;

  private Transportability() {}

  /** n × MSE for each coefficient. */
  static double[] scaledErrors(
      Population population, int n, int repetitions, long seed, Runnable afterEach) {
    double[] total = new double[Covariates.COUNT + 1];
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < repetitions; i++) {
      Kernels.addScaled(total, (double) n / repetitions, squaredBias(population, n, random));
      afterEach.run();
    }
    return total;
  }

  /** The sample's own variance is subtracted, so the estimate is unbiased at any sample size. */
  private static double[] squaredBias(Population population, int n, SplittableRandom random) {
    Rows real = population.draw(0, n, random);
    List<SiteData> site = List.of(new SiteData("site", Moments.of(real), real));
    Glm model = population.response().model();
    Rows sample = Population.generator(real, false).draw(SAMPLE_ROWS, random);
    double[][] x = new double[Covariates.COUNT + 1][];
    Arrays.setAll(
        x,
        j ->
            j == 0
                ? DoubleStream.generate(() -> 1).limit(SAMPLE_ROWS).toArray()
                : sample.column(j - 1));
    double[] gap =
        Kernels.combine(x, estimates(Glm.of("y ~ .", Family.gaussian()).fitSubsample(site)));
    double[] eta = Kernels.combine(x, estimates(model.fitSubsample(site)));
    Arrays.setAll(gap, i -> gap[i] - model.family().link().mean(eta[i]));
    return Arrays.stream(x)
        .map(column -> Kernels.times(column, gap))
        .mapToDouble(
            phi -> {
              double square = Math.pow(Kernels.mean(phi), 2);
              return square - (Kernels.dot(phi, phi) / SAMPLE_ROWS - square) / (SAMPLE_ROWS - 1);
            })
        .toArray();
  }

  private static double[] estimates(Fit fit) {
    return fit.coefficients().stream().mapToDouble(Coefficient::estimate).toArray();
  }
}
