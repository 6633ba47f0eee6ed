package org.gramshare.custodian.policy;

import java.util.List;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.SpacedRows;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;

/**
 * A real row with a little noise is still that person. A synthetic row is a near copy if it is
 * three times closer to one real row than to the third nearest. Real rows are sometimes that close
 * to each other, so the measure is the excess over their rate, less three standard errors.
 */
final class NearCopyRule {
  /** Rows that are looked at. So many measure a share of 1% to a quarter of itself. */
  private static final int MOST_PROBES = 1_500;

  /** However large the table, enough that a sample of mostly near copies cannot be missed. */
  private static final int FEWEST_PROBES = 200;

  /** Each probe meets every value of the table, so this bounds the time to some seconds. */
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
    Rows synthetic = SpacedRows.from(sample, probes);
    Rows genuine = SpacedRows.from(real, probes);
    List<float[]> nearest =
        List.of(
            real.aggregate(
                Neighbours.to(Rows.concatenate(List.of(synthetic, genuine)), real.moments(), 4)));
    double found = nearShare(nearest.subList(0, synthetic.count()), 0);
    double usual = nearShare(nearest.subList(synthetic.count(), nearest.size()), 1);
    double error =
        Math.sqrt(found * (1 - found) / synthetic.count() + usual * (1 - usual) / genuine.count());
    if (findings.recordsBreach(Limit.MAX_NEAR_COPIES, Math.max(0, found - usual - 3 * error))) {
      findings.addViolation(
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
  private static double nearShare(List<float[]> nearest, int skip) {
    long near =
        nearest.stream()
            .filter(squares -> CLOSER * CLOSER * squares[skip] < squares[skip + 2])
            .filter(squares -> squares[skip + 2] > CROWD * CROWD)
            .count();
    return (double) near / nearest.size();
  }
}
