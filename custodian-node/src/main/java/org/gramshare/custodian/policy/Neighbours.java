package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The nearest rows to each of some probe rows. A number counts in standard deviations, and a
 * different level of a factor as √2, the usual distance between two people in one number.
 */
final class Neighbours {

  private static final int BLOCK = 1024;

  private final Schema schema;
  private final Moments moments;
  private final float[][] probes;

  /** Squared distances, ascending, for each probe. */
  private final float[][] nearest;

  /** Keeps the {@code ranks} nearest rows of each probe. */
  Neighbours(Rows probeRows, Moments moments, int ranks) {
    this.schema = probeRows.schema();
    this.moments = moments;
    this.probes = coordinates(probeRows);
    this.nearest = new float[probeRows.count()][ranks];
    Arrays.stream(nearest).forEach(distances -> Arrays.fill(distances, Float.POSITIVE_INFINITY));
  }

  /** Evenly spaced rows, at most so many. */
  static Rows spread(Rows rows, int most) {
    int count = Math.min(most, rows.count());
    return rows.select(
        IntStream.range(0, count).map(i -> (int) ((long) i * rows.count() / count)).toArray());
  }

  /** Takes more rows into account, and returns this. */
  Neighbours among(Rows rows) {
    List<float[][]> blocks =
        IntStream.iterate(0, from -> from < rows.count(), from -> from + BLOCK)
            .mapToObj(from -> coordinates(rows.slice(from, Math.min(rows.count(), from + BLOCK))))
            .toList();
    int step = 64;
    IntStream.range(0, (nearest.length + step - 1) / step)
        .parallel()
        .forEach(
            part -> {
              for (float[][] block : blocks) {
                float[] distances = new float[block[0].length];
                for (int probe = part * step;
                    probe < Math.min(nearest.length, (part + 1) * step);
                    probe++) {
                  measure(probe, block, distances);
                  keepNearest(distances, nearest[probe]);
                }
              }
            });
    return this;
  }

  int probes() {
    return nearest.length;
  }

  /** The squared distance to a probe's nearest row (rank 0), its next, and so on. */
  float squaredDistance(int probe, int rank) {
    return nearest[probe][rank];
  }

  private void measure(int probe, float[][] block, float[] distances) {
    Arrays.fill(distances, 0);
    for (int j = 0; j < block.length; j++) {
      if (schema.column(j).isFactor()) {
        addMismatches(distances, block[j], probes[j][probe]);
      } else if (schema.column(j).derivation() == null) {
        addSquares(distances, block[j], probes[j][probe]);
      }
    }
  }

  private static void addSquares(float[] distances, float[] values, float own) {
    for (int i = 0; i < distances.length; i++) {
      distances[i] += (values[i] - own) * (values[i] - own);
    }
  }

  /** Levels are whole numbers, so the minimum is 2 exactly where they differ, with no branch. */
  private static void addMismatches(float[] distances, float[] values, float own) {
    for (int i = 0; i < distances.length; i++) {
      distances[i] += Math.min(2, 2 * Math.abs(values[i] - own));
    }
  }

  private static void keepNearest(float[] distances, float[] best) {
    float bar = best[best.length - 1];
    for (float distance : distances) {
      if (distance < bar) {
        best[best.length - 1] = distance;
        Arrays.sort(best);
        bar = best[best.length - 1];
      }
    }
  }

  private float[][] coordinates(Rows rows) {
    float[][] columns = new float[schema.columns().size()][rows.count()];
    for (int j = 0; j < columns.length; j++) {
      boolean factor = schema.column(j).isFactor();
      int slot = schema.firstSlot(j);
      double centre = factor ? 0 : moments.mean(slot);
      double scale =
          factor || moments.covariance(slot, slot) == 0
              ? 1
              : 1 / Math.sqrt(moments.covariance(slot, slot));
      for (int i = 0; i < rows.count(); i++) {
        columns[j][i] = (float) ((rows.value(i, j) - centre) * scale);
      }
    }
    return columns;
  }
}
