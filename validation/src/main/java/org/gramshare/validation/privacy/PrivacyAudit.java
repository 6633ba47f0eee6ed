package org.gramshare.validation.privacy;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.noisy.NoisyRelease;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Noise;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.Basis;
import org.gramshare.validation.harness.Scratch;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Tries to tell a table from the same table with one more row, by their releases, and turns its
 * success into a lower bound on ε. The attacker knows every other row.
 *
 * <p>The score is a linear discriminant of all the parts of a release. Its main feature is the
 * log-likelihood ratio of the noisy Gram matrix, which is the best test there is of that part. The
 * others are n, the coordinates, the radius, and the sample's moments and extremes. A release that
 * differs in anything else, such as its schema, is caught at once.
 *
 * @param releases of each table, in each of two halves. The first half chooses the discriminant and
 *     the threshold, and only the second is counted
 */
public record PrivacyAudit(Added added, int releases, long seed) {
  /** The row that the larger table has. It has the rare level and the rare outcome. */
  public enum Added {
    /**
     * About as far out as the radius, where a row keeps its whole weight, and so moves every sum by
     * all that it may.
     */
    AT_THE_RADIUS("76,III,1\n"),
    /** Beyond every bound, and far from everyone. */
    BEYOND_THE_BOUNDS("1e9,III,7\n");

    private final String line;

    Added(String line) {
      this.line = line;
    }
  }

  /** The chance that the bound exceeds the true ε: half for each of two Clopper-Pearson limits. */
  public static final double FALSE_FAILURE = 0.001;

  private static final String SPEC =
      """
      version: 1
      outcomes: {died: binomial}
      columns:
        age: {bottom: 0, top: 120}
        stage: {levels: [I, II, III]}
        died: {bottom: 0, top: 1}
      """;

  private static final int ROWS = 3_000;
  private static final int SAMPLE_ROWS = 300;

  /**
   * What the attack achieved.
   *
   * @param truePositives the share of the larger table's releases above the threshold
   * @param epsilon the lower bound
   */
  public record Finding(double truePositives, double falsePositives, double epsilon) {}

  /** Audits releases that claim a guarantee, and have some share of the noise that it needs. */
  public Finding run(Guarantee claimed, double noise) {
    Guarantee built =
        new Guarantee(claimed.epsilon(), claimed.delta(), claimed.rho() / (noise * noise));
    SplittableRandom random = new SplittableRandom(seed);
    String table = table(random);
    try (Scratch scratch = Scratch.create();
        PrivateSite without = site(scratch, "without", table);
        PrivateSite with = site(scratch, "with", table + added.line)) {
      Rows all = with.real().sample();
      Attacker attacker =
          new Attacker(
              all.slice(0, ROWS),
              all.slice(ROWS, ROWS + 1),
              publicPart(without.release(built, SAMPLE_ROWS, random)));
      Function<PrivateSite, List<double[]>> features =
          site ->
              Stream.generate(random::split).limit(releases).toList().parallelStream()
                  .map(own -> attacker.features(site.release(built, SAMPLE_ROWS, own)))
                  .toList();
      List<double[]> trainingWith = features.apply(with);
      List<double[]> trainingWithout = features.apply(without);
      double[] weights = discriminant(trainingWith, trainingWithout);
      Function<List<double[]>, double[]> score =
          seen -> seen.stream().mapToDouble(one -> Kernels.dot(weights, one)).toArray();
      Function<PrivateSite, double[]> scores = features.andThen(score);
      double[] firstWith = score.apply(trainingWith);
      double[] firstWithout = score.apply(trainingWithout);
      double threshold =
          Arrays.stream(firstWithout)
              .boxed()
              .sorted()
              .skip(releases / 2)
              .limit(releases / 2 - Math.max(1, releases / 100))
              .max(
                  Comparator.comparingDouble(
                      candidate ->
                          bound(
                              above(firstWith, candidate),
                              above(firstWithout, candidate),
                              claimed.delta())))
              .orElseThrow();
      long hits = above(scores.apply(with), threshold);
      long falseAlarms = above(scores.apply(without), threshold);
      return new Finding(
          (double) hits / releases,
          (double) falseAlarms / releases,
          Math.max(0, bound(hits, falseAlarms, claimed.delta())));
    }
  }

  private static String table(SplittableRandom random) {
    StringBuilder csv = new StringBuilder("age,stage,died\n");
    for (int i = 0; i < ROWS; i++) {
      int age = 30 + random.nextInt(40);
      csv.append(
          "%d,%s,%d\n"
              .formatted(
                  age,
                  List.of("I", "I", "I", "II", "II", "II", "III").get(random.nextInt(7)),
                  random.nextDouble() < Link.LOGIT.mean(0.04 * age - 4) ? 1 : 0));
    }
    return csv.toString();
  }

  private static PrivateSite site(Scratch scratch, String name, String table) {
    Path file = scratch.folder().resolve(name + ".csv");
    WholeFile.write(file, table);
    return PrivateSite.read(name, file, SPEC);
  }

  /**
   * Fisher's. A feature that differs between the tables, and never within one, gets a huge weight.
   */
  private static double[] discriminant(List<double[]> with, List<double[]> without) {
    double[][] first =
        MatrixUtils.createRealMatrix(with.toArray(double[][]::new)).transpose().getData();
    double[][] second =
        MatrixUtils.createRealMatrix(without.toArray(double[][]::new)).transpose().getData();
    double[] difference =
        IntStream.range(0, first.length)
            .mapToDouble(j -> Kernels.mean(first[j]) - Kernels.mean(second[j]))
            .toArray();
    double[][] within =
        Matrices.covariance(first, with.size())
            .add(Matrices.covariance(second, without.size()))
            .getData();
    IntStream.range(0, within.length)
        .forEach(j -> within[j][j] += 1e-6 * (within[j][j] + difference[j] * difference[j]));
    return Cholesky.of(within).solve(difference);
  }

  private static long above(double[] scores, double threshold) {
    return Arrays.stream(scores).filter(score -> score > threshold).count();
  }

  /** (ε, δ)-DP needs TPR ≤ exp(ε) FPR + δ. */
  private double bound(long hits, long falseAlarms, double delta) {
    double fewestHits =
        hits == 0
            ? 0
            : new BetaDistribution((double) hits, (double) (releases - hits + 1))
                .inverseCumulativeProbability(FALSE_FAILURE / 2);
    double mostFalse =
        falseAlarms == releases
            ? 1
            : new BetaDistribution((double) (falseAlarms + 1), (double) (releases - falseAlarms))
                .inverseCumulativeProbability(1 - FALSE_FAILURE / 2);
    return Math.log(Math.max(Double.MIN_NORMAL, fewestHits - delta) / mostFalse);
  }

  private static List<Object> publicPart(NoisyRelease release) {
    return List.of(
        release.sample().schema(),
        release.sample().count(),
        release.disclosure(Map.of()),
        release.guarantee());
  }

  private record Attacker(Rows others, Rows added, List<Object> usual) {
    double[] features(NoisyRelease release) {
      Moments noisy = release.moments();
      Noise noise = noisy.noise().orElseThrow();
      Moments sample = Moments.of(release.sample());
      int outcome = noisy.width() - 1;
      return DoubleStream.concat(
              DoubleStream.of(
                  likelihoodRatio(noisy),
                  publicPart(release).equals(usual) ? 0 : 1,
                  (double) noisy.n(),
                  noise.radius(),
                  Math.log(noise.balances().values().iterator().next()),
                  Arrays.stream(release.sample().column(0)).max().orElseThrow()),
              IntStream.range(0, noisy.width())
                  .boxed()
                  .flatMapToDouble(
                      slot ->
                          DoubleStream.of(
                              noise.coordinates().centre(slot),
                              noise.coordinates().loadings(slot)[slot],
                              sample.mean(slot),
                              sample.covariance(slot, outcome))))
          .toArray();
    }

    private double likelihoodRatio(Moments noisy) {
      Noise noise = noisy.noise().orElseThrow();
      int[] covariates = IntStream.range(0, noisy.width()).toArray();
      Weighting weighting = new Weighting(noise.coordinates(), covariates, noise.radius());
      double[][] known = gram(weighting, others);
      double[][] shift = gram(weighting, added);
      Basis basis = Basis.ofAll(noisy);
      RealMatrix toNoise = Matrices.inverse(basis.weightsOn(noise.coordinates()).getData());
      RealMatrix seen = toNoise.multiplyTransposed(toNoise).scalarMultiply((double) noisy.n());
      double score = 0;
      for (int j = 0; j < known.length; j++) {
        for (int k = 0; k <= j; k++) {
          score +=
              shift[j][k]
                  * (seen.getEntry(j, k) - known[j][k] - shift[j][k] / 2)
                  / noise.variance(j, k);
        }
      }
      return score;
    }

    private static double[][] gram(Weighting weighting, Rows rows) {
      double[][] coordinates = weighting.coordinates().of(rows);
      double[][] gram = Kernels.weightedGram(coordinates, weighting.weights(coordinates));
      Arrays.stream(gram).forEach(row -> Kernels.scale(row, rows.count()));
      return gram;
    }
  }
}
