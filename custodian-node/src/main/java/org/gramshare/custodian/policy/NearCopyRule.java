package org.gramshare.custodian.policy;

import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;

/**
 * A real row with a little noise is still that person. A synthetic row is a near copy if it is
 * three times closer to one real row than to the third nearest. Real rows are sometimes that close
 * to each other, so the measure is the excess over their rate, less three standard errors.
 */
final class NearCopyRule {
  private static final int MOST_PROBES = 1_500;
  private static final int FEWEST_PROBES = 200;
  private static final double MOST_COMPARISONS = 2e10;
  private static final double CLOSER = 3;

  /**
   * In standard deviations. Three people this near are a crowd, as they nearly always are in a
   * narrow table.
   */
  private static final double CROWD = 0.1;

  private NearCopyRule() {}

  static void check(Table real, Rows sample, List<Remedy> remedies, Findings findings) {
    double affordable =
        MOST_COMPARISONS / (double) real.moments().n() / real.schema().columns().size();
    int probes = (int) Math.max(FEWEST_PROBES, Math.min(MOST_PROBES, affordable));
    int stride = Math.max(1, real.blocks() / 8);
    Rows someReal =
        Rows.concatenate(
            IntStream.iterate(0, i -> i < real.blocks(), i -> i + stride)
                .mapToObj(real::block)
                .toList());
    Neighbours synthetic = new Neighbours(Neighbours.spread(sample, probes), real.moments(), 3);
    Neighbours genuine = new Neighbours(Neighbours.spread(someReal, probes), real.moments(), 4);
    for (int i = 0; i < real.blocks(); i++) {
      Rows block = real.block(i);
      synthetic.among(block);
      genuine.among(block);
    }
    double found = nearShare(synthetic, 0);
    double usual = nearShare(genuine, 1);
    double error =
        Math.sqrt(
            found * (1 - found) / synthetic.probes() + usual * (1 - usual) / genuine.probes());
    if (findings.breaks(Limit.MAX_NEAR_COPIES, Math.max(0, found - usual - 3 * error))) {
      findings.object(
          Limit.MAX_NEAR_COPIES,
          ("%.1f%% of the sample's rows are near copies of one real row, against %.1f%% among the real rows themselves."
                  + " Release fewer or coarser columns. A generator other than the built-in one may also be memorising.")
              .formatted(100 * found, 100 * usual),
          remedies);
    }
  }

  /**
   * A real probe is its own nearest row, which {@code skip} passes over. One with an exact twin
   * counts as near: where columns are coarse, that is how close strangers come, and a sample whose
   * exact copies were removed lands just beside them.
   */
  private static double nearShare(Neighbours neighbours, int skip) {
    return IntStream.range(0, neighbours.probes())
        .mapToDouble(
            i -> {
              float third = neighbours.squaredDistance(i, skip + 2);
              return CLOSER * CLOSER * neighbours.squaredDistance(i, skip) < third
                      && third > CROWD * CROWD
                  ? 1
                  : 0;
            })
        .average()
        .orElse(0);
  }
}
