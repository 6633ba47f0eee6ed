package org.gramshare.custodian.sum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.data.Stratum;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.linear.MatrixUtils;

/**
 * Gives the stacked sample each rare level's real share and about its real means, which the Gram
 * matrix tells. Alignment can only rescale a level that has too few rows or too many, and that
 * moves its coefficient by a good part of a standard error. Rows are only repeated or relabelled,
 * so nothing more is disclosed. Used by one thread.
 */
final class RareLevels {

  /**
   * The means are near enough at this share of the squared distance that chance gives. Any nearer,
   * and too many rows would be repeats.
   */
  private static final double NEAR = 0.2;

  /** Swaps that are tried for each of a level's rows. */
  private static final int TRIES = 20;

  private final Schema schema;
  private final double[][] columns;

  /** For each row: its stratum's first row and rows, and the people that it stands for. */
  private final int[] starts;

  private final int[] sizes;
  private final double[] weights;
  private final int firstShared;
  private final SplittableRandom random;

  private RareLevels(List<Stratum> strata, Rows sample, SplittableRandom random) {
    List<Stratum> ofRow =
        strata.stream()
            .flatMap(stratum -> Collections.nCopies(stratum.sampleRows(), stratum).stream())
            .toList();
    this.schema = sample.schema();
    this.columns =
        IntStream.range(0, Layout.measuredColumns(schema))
            .mapToObj(sample::column)
            .toArray(double[][]::new);
    this.sizes = ofRow.stream().mapToInt(Stratum::sampleRows).toArray();
    this.weights =
        ofRow.stream()
            .mapToDouble(stratum -> (double) stratum.rows() / stratum.sampleRows())
            .toArray();
    this.starts = new int[sizes.length];
    Arrays.setAll(starts, i -> i > 0 && i - starts[i - 1] < sizes[i - 1] ? starts[i - 1] : i);
    this.firstShared = ofRow.get(sizes.length - 1).isShared() ? starts[sizes.length - 1] : 0;
    this.random = random;
  }

  static Rows matched(Moments pooled, List<Stratum> strata, Rows sample, SplittableRandom random) {
    Schema schema = sample.schema();
    RareLevels levels = new RareLevels(strata, sample, random);
    for (int j = 0; j < levels.columns.length; j++) {
      List<Combination> indicators = Combination.indicators(schema, j);
      for (int level = 0; level < indicators.size(); level++) {
        if (indicators.get(level).mean(pooled) < Strata.RARE) {
          levels.matchCount(j, level, indicators.get(level).count(pooled));
          levels.matchMeans(j, level, indicators.get(level), pooled);
        }
      }
    }
    return Rows.deriving(schema, levels.columns);
  }

  private void matchCount(int column, int level, long people) {
    List<Integer> rows =
        IntStream.range(0, weights.length)
            .filter(i -> columns[column][i] == level)
            .boxed()
            .collect(Collectors.toCollection(ArrayList::new));
    double lacking = (double) people - rows.stream().mapToDouble(i -> weights[i]).sum();
    // Then the level is mostly at the small sites, and its few rows are no guide to the rest.
    boolean relabel = 2 * lacking > (double) people;
    for (int tries = 0; tries < weights.length; tries++) {
      int source =
          relabel
              ? random.nextInt(firstShared, weights.length)
              : rows.isEmpty() ? -1 : rows.get(random.nextInt(rows.size()));
      if (source < 0 || Math.abs(lacking) <= weights[source] / 2) {
        return;
      }
      int other = starts[source] + random.nextInt(sizes[source]);
      if (columns[column][other] == level || (relabel && lacking < 0)) {
        continue;
      }
      if (relabel) {
        columns[column][other] = level;
      } else if (lacking > 0) {
        copy(source, other);
      } else {
        copy(other, source);
        rows.remove(Integer.valueOf(source));
      }
      lacking -= Math.signum(lacking) * weights[source];
    }
  }

  /**
   * Among a few dozen people, two or three who are far sicker than any real one would take all of
   * the level's events.
   */
  private void matchMeans(int column, int level, Combination indicator, Moments pooled) {
    int[] rows =
        IntStream.range(0, weights.length).filter(i -> columns[column][i] == level).toArray();
    if (rows.length == 0 || indicator.count(pooled) == 0) {
      return;
    }
    Rows own =
        Rows.deriving(
            schema,
            Arrays.stream(columns)
                .map(values -> Arrays.stream(rows).mapToDouble(i -> values[i]).toArray())
                .toArray(double[][]::new));
    Basis basis = Basis.ofAll(pooled);
    double[][] whitened = MatrixUtils.createRealMatrix(basis.whiten(own)).transpose().getData();
    double[] means = basis.project(indicator);
    Kernels.scale(means, 1 / means[0]);
    double[] excess = new double[means.length];
    IntStream.range(0, rows.length)
        .forEach(
            i -> Kernels.addScaled(excess, weights[rows[i]], Kernels.minus(whitened[i], means)));
    double enough =
        NEAR * means.length * Arrays.stream(rows).mapToDouble(i -> weights[i] * weights[i]).sum();
    for (int tries = 0;
        tries < TRIES * rows.length && Kernels.dot(excess, excess) > enough;
        tries++) {
      int from = random.nextInt(rows.length);
      int to = random.nextInt(rows.length);
      double[] step = Kernels.minus(whitened[from], whitened[to]);
      Kernels.scale(step, weights[rows[to]]);
      // Only a step that does real good is worth a repeated row.
      if (2 * Kernels.dot(excess, step) + Kernels.dot(step, step) < -Kernels.dot(step, step)) {
        Kernels.addScaled(excess, 1, step);
        whitened[to] = whitened[from];
        copy(rows[from], rows[to]);
      }
    }
  }

  private void copy(int from, int to) {
    Arrays.stream(columns).forEach(values -> values[to] = values[from]);
  }
}
