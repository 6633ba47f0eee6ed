package org.gramshare.custodian.noisy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.custodian.mechanism.Counts;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.special.Erf;

/**
 * A Gaussian copula on the noisy histograms. Each measured slot has a latent normal. A number is
 * the quantile of its own. A factor takes the first of its levels whose latent is high enough, or
 * else its reference.
 */
final class Copula {
  /** A latent is looked up in so many steps, over so many standard deviations to each side. */
  private static final int STEPS = 1 << 13;

  private static final double REACH = 4.5;

  private static final double[] PROBABILITIES =
      IntStream.range(0, STEPS)
          .mapToDouble(step -> Link.PROBIT.mean(REACH * (2 * (step + 0.5) / STEPS - 1)))
          .toArray();

  /** Weighted rows are drawn so many at a time, which stay in the cache. */
  private static final int BLOCK = 2_048;

  private static final int TUNING_ROUNDS = 3;

  /** Skewed columns can ask for more than any latent correlation gives. */
  private static final double LEAST_EIGENVALUE = 0.02;

  private final Schema schema;
  private final List<Marginal> marginals;

  /**
   * For a number, its value at each step. For a factor, the threshold of each level after the
   * first.
   */
  private final List<double[]> tables;

  private final double[][] correlations;

  private Copula(
      Schema schema, List<Marginal> marginals, List<double[]> tables, double[][] correlations) {
    this.schema = schema;
    this.marginals = marginals;
    this.tables = tables;
    this.correlations = correlations;
  }

  /** With columns that have nothing to do with each other. */
  static Copula independent(Schema schema, List<Marginal> marginals) {
    return new Copula(
        schema,
        marginals,
        marginals.stream()
            .map(
                marginal ->
                    Counts.hasLevels(marginal.column())
                        ? thresholds(marginal.shares())
                        : marginal.quantiles(PROBABILITIES))
            .toList(),
        MatrixUtils.createRealIdentityMatrix(schema.firstSlot(marginals.size())).getData());
  }

  private static double[] thresholds(double[] shares) {
    double[] thresholds = new double[shares.length - 1];
    double left = 1;
    for (int level = 1; level < shares.length; left -= shares[level++]) {
      thresholds[level - 1] = Math.sqrt(2) * Erf.erfInv(1 - 2 * shares[level] / left);
    }
    return thresholds;
  }

  /**
   * The copula whose weighted rows have nearly the noisy correlations. To first order, two slots'
   * correlation is their latents' times the correlation of each with its own, which gives the size
   * of a step.
   *
   * @param trusted the slots whose correlations stand above the noise
   */
  Copula tunedTo(
      Moments noisy, int[] trusted, Weighting weighting, int trialRows, SplittableRandom random) {
    int[] slots = Arrays.stream(trusted).filter(slot -> slot < correlations.length).toArray();
    double[][] normals = normals(trialRows, random);
    Copula tuned = this;
    for (int round = 0; round < TUNING_ROUNDS; round++) {
      double[][] latents = tuned.correlate(normals);
      Rows trial = tuned.rowsOf(latents);
      Moments own = Moments.of(thinned(trial, weighting, random));
      double[] gains =
          IntStream.range(0, latents.length)
              .mapToDouble(slot -> gain(latents[slot], trial.slot(slot)))
              .toArray();
      double[][] next = MatrixUtils.createRealMatrix(tuned.correlations).getData();
      for (int j : slots) {
        for (int k : slots) {
          if (!sourceOf(j).equals(sourceOf(k))) {
            next[j][k] =
                Math.max(
                    -1,
                    Math.min(
                        1,
                        next[j][k]
                            + (correlation(noisy, j, k) - correlation(own, j, k))
                                / (gains[j] * gains[k])));
          }
        }
      }
      tuned = new Copula(schema, marginals, tables, nearestCorrelations(next));
    }
    return tuned;
  }

  private String sourceOf(int slot) {
    return marginals.get(schema.columnOfSlot(slot)).column().source();
  }

  /**
   * A rare level follows its latent weakly, and the step must not then magnify the noise without
   * limit.
   */
  private static double gain(double[] latent, double[] slot) {
    RealMatrix covariance = Matrices.covariance(new double[][] {latent.clone(), slot}, slot.length);
    return covariance.getEntry(1, 1) > 0
        ? Math.max(0.5, covariance.getEntry(0, 1) / Math.sqrt(covariance.getEntry(1, 1)))
        : 1;
  }

  private static double correlation(Moments moments, int j, int k) {
    double scale = Math.sqrt(moments.covariance(j, j) * moments.covariance(k, k));
    return scale > 0 ? moments.covariance(j, k) / scale : 0;
  }

  private static double[][] nearestCorrelations(double[][] wanted) {
    RealMatrix regular = Matrices.withEigenvaluesAbove(LEAST_EIGENVALUE, wanted);
    RealMatrix scales =
        MatrixUtils.createRealDiagonalMatrix(
            IntStream.range(0, wanted.length)
                .mapToDouble(j -> 1 / Math.sqrt(regular.getEntry(j, j)))
                .toArray());
    return Matrices.through(scales, regular).getData();
  }

  /** Rows that stand for the real ones. */
  Rows draw(int count, SplittableRandom random) {
    return rowsOf(correlate(normals(count, random)));
  }

  /** Rows that stand for the weighted real ones. */
  Rows drawWeighted(int count, Weighting weighting, SplittableRandom random) {
    List<Rows> parts = new ArrayList<>();
    for (int drawn = 0; drawn < count; drawn += parts.get(parts.size() - 1).count()) {
      parts.add(thinned(draw(BLOCK, random), weighting, random));
    }
    return Rows.concatenate(parts).slice(0, count);
  }

  /** Keeps each row with its weight as the chance. The first stays, so that there is always one. */
  private static Rows thinned(Rows rows, Weighting weighting, SplittableRandom random) {
    double[] weights = weighting.weights(weighting.coordinates().of(rows));
    return rows.select(
        IntStream.range(0, rows.count())
            .filter(row -> row == 0 || random.nextDouble() < weights[row])
            .toArray());
  }

  private double[][] normals(int count, SplittableRandom random) {
    double[][] normals = new double[correlations.length][count];
    Arrays.stream(normals)
        .forEach(column -> Arrays.setAll(column, unused -> random.nextGaussian()));
    return normals;
  }

  private double[][] correlate(double[][] normals) {
    Cholesky factor = Cholesky.of(correlations);
    return IntStream.range(0, normals.length)
        .mapToObj(j -> Kernels.combine(normals, Arrays.copyOf(factor.column(j), j + 1)))
        .toArray(double[][]::new);
  }

  private Rows rowsOf(double[][] latents) {
    double[][] columns = new double[marginals.size()][latents[0].length];
    for (int j = 0; j < columns.length; j++) {
      Domain.Measured column = marginals.get(j).column();
      double[] table = tables.get(j);
      int slot = schema.firstSlot(j);
      Arrays.setAll(
          columns[j],
          Counts.hasLevels(column)
              ? row -> level(table, latents, slot, row)
              : row -> table[step(latents[slot][row])]);
    }
    return filled(columns);
  }

  /** The rows of some measured columns, with a number at its fill wherever its flag is up. */
  private Rows filled(double[][] columns) {
    for (int j = 0; j < columns.length; j++) {
      if (marginals.get(j).column().flagsFills()) {
        double fill = marginals.get(j - 1).column().fill().orElseThrow();
        double[] flags = columns[j];
        double[] numbers = columns[j - 1];
        Arrays.setAll(numbers, row -> flags[row] == 1 ? fill : numbers[row]);
      }
    }
    return Rows.deriving(schema, columns);
  }

  /**
   * The same sample, but for one row for each level that it lacks and each number that is constant
   * in it. A rare value may be drawn for no row, and a sample without it could not be aligned, even
   * for a model that joins the level with another.
   */
  Rows withEveryLevel(Rows sample) {
    double[][] columns =
        IntStream.range(0, marginals.size()).mapToObj(sample::column).toArray(double[][]::new);
    int row = 0;
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      for (double value : lacking(j, column)) {
        // Each takes a row of its own, or two rare levels would follow from each other.
        while (row < column.length && isAlone(column, row)) {
          row++;
        }
        if (row < column.length) {
          column[row++] = value;
        }
      }
    }
    return filled(columns);
  }

  private double[] lacking(int j, double[] column) {
    Set<Double> present = Arrays.stream(column).boxed().collect(Collectors.toSet());
    double[] table = tables.get(j);
    DoubleStream wanted =
        Counts.hasLevels(marginals.get(j).column())
            ? IntStream.rangeClosed(0, table.length).asDoubleStream()
            : present.size() == 1 ? DoubleStream.of(table[0], table[STEPS - 1]) : DoubleStream.of();
    return wanted.filter(value -> !present.contains(value)).toArray();
  }

  private static boolean isAlone(double[] column, int row) {
    return Arrays.stream(column).filter(value -> value == column[row]).count() == 1;
  }

  private static int step(double latent) {
    return Math.max(0, Math.min(STEPS - 1, (int) ((latent / REACH + 1) * STEPS / 2)));
  }

  private static int level(double[] thresholds, double[][] latents, int firstSlot, int row) {
    for (int i = 0; i < thresholds.length; i++) {
      if (latents[firstSlot + i][row] > thresholds[i]) {
        return i + 1;
      }
    }
    return 0;
  }
}
