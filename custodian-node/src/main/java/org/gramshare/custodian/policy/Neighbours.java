package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The pass that finds, for each of some probe rows, the squared distances to its nearest rows in
 * ascending order. A number counts in standard deviations, and a different level of a factor as √2,
 * the usual distance between two people in one number.
 */
final class Neighbours implements Aggregate<Rows, float[][]> {
  /** Rows measured at once, so that their coordinates stay in the processor's cache. */
  private static final int TILE_ROWS = 1024;

  /** Probes that one thread takes at a time. A table of one block would otherwise use one core. */
  private static final int PROBES_AT_ONCE = 64;

  private final Schema schema;
  private final Moments moments;
  private final float[][] probes;
  private final int ranks;

  /** For each column, how many measured numbers stand in a row from there on. */
  private final int[] numbersFrom;

  private Neighbours(Schema schema, Moments moments, float[][] probes, int ranks) {
    this.schema = schema;
    this.moments = moments;
    this.probes = probes;
    this.ranks = ranks;
    this.numbersFrom = new int[probes.length + 1];
    for (int j = probes.length - 1; j >= 0; j--) {
      boolean isNumber = !schema.column(j).isFactor() && schema.column(j).derivation() == null;
      numbersFrom[j] = isNumber ? numbersFrom[j + 1] + 1 : 0;
    }
  }

  /** Finds the {@code ranks} nearest rows to each probe. The moments give the scale. */
  static Neighbours to(Rows probes, Moments moments, int ranks) {
    return new Neighbours(probes.schema(), moments, coordinates(probes, moments), ranks);
  }

  @Override
  public float[][] of(Rows block, long firstRow) {
    List<float[][]> tiles =
        IntStream.iterate(0, from -> from < block.count(), from -> from + TILE_ROWS)
            .mapToObj(from -> block.slice(from, Math.min(block.count(), from + TILE_ROWS)))
            .map(tile -> coordinates(tile, moments))
            .toList();
    float[][] nearest = new float[probes[0].length][ranks];
    Arrays.stream(nearest).forEach(distances -> Arrays.fill(distances, Float.POSITIVE_INFINITY));
    IntStream.range(0, (nearest.length + PROBES_AT_ONCE - 1) / PROBES_AT_ONCE)
        .parallel()
        .forEach(part -> search(tiles, part * PROBES_AT_ONCE, nearest));
    return nearest;
  }

  private void search(List<float[][]> tiles, int firstProbe, float[][] nearest) {
    int end = Math.min(nearest.length, firstProbe + PROBES_AT_ONCE);
    for (float[][] tile : tiles) {
      float[] distances = new float[tile[0].length];
      for (int probe = firstProbe; probe < end; probe++) {
        measure(probe, tile, distances);
        keepNearest(distances, nearest[probe]);
      }
    }
  }

  @Override
  public float[][] merge(float[][] earlier, float[][] later) {
    for (int probe = 0; probe < earlier.length; probe++) {
      keepNearest(later[probe], earlier[probe]);
    }
    return earlier;
  }

  private void measure(int probe, float[][] block, float[] distances) {
    Arrays.fill(distances, 0);

    for (int j = 0; j < block.length; j++) {
      if (numbersFrom[j] >= 4) {
        addFourSquares(distances, block, j, probe);
        j += 3;
      } else if (numbersFrom[j] > 0) {
        addSquares(distances, block[j], probes[j][probe]);
      } else if (schema.column(j).isFactor()) {
        addMismatches(distances, block[j], probes[j][probe]);
      }
    }
  }

  /** The same sum as four passes, with a quarter of their reading and writing of distances. */
  private void addFourSquares(float[] distances, float[][] block, int j, int probe) {
    float[] a = block[j], b = block[j + 1], c = block[j + 2], d = block[j + 3];
    float ownA = probes[j][probe],
        ownB = probes[j + 1][probe],
        ownC = probes[j + 2][probe],
        ownD = probes[j + 3][probe];
    for (int i = 0; i < distances.length; i++) {
      float da = a[i] - ownA, db = b[i] - ownB, dc = c[i] - ownC, dd = d[i] - ownD;
      distances[i] = distances[i] + da * da + db * db + dc * dc + dd * dd;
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

  private static float[][] coordinates(Rows rows, Moments moments) {
    Schema schema = rows.schema();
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
