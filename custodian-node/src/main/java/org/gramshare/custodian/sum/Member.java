package org.gramshare.custodian.sum;

import java.util.List;
import java.util.Optional;
import org.gramshare.shared.data.Rows;

/**
 * What the lead is told of one site's table.
 *
 * @param rowsAtMost its rows, rounded up
 * @param alsoAlone whether it has released these rows by itself, or may
 * @param stratum present if it is a stratum of its own
 */
public record Member(
    String name, long rowsAtMost, boolean alsoAlone, Optional<OwnStratum> stratum) {
  /** A site's rows are rounded up to a multiple of this. */
  public static final int ROWS_STEP = 10;

  /** A site's size, its rounded totals and its sample, under the plan's whole schema. */
  public record OwnStratum(long rows, List<Double> totals, Rows sample) {}

  int sampleRows() {
    return stratum.map(own -> own.sample().count()).orElse(0);
  }

  /**
   * The same with a sample of at most so many rows. They are in random order, so the first will do.
   */
  Member withSampleOf(int most) {
    return sampleRows() <= most
        ? this
        : new Member(
            name,
            rowsAtMost,
            alsoAlone,
            stratum.map(
                own -> new OwnStratum(own.rows(), own.totals(), own.sample().slice(0, most))));
  }

  /**
   * The largest cap on each of some samples that leaves so many rows in all. Small samples then
   * stay whole, and so stay balanced.
   */
  static int cap(List<Long> sizes, long room) {
    List<Long> ascending = sizes.stream().sorted().toList();
    long left = room;
    for (int i = 0; i < ascending.size(); i++) {
      long even = left / (ascending.size() - i);
      if (ascending.get(i) > even) {
        return (int) Math.max(1, even);
      }
      left -= ascending.get(i);
    }
    return Integer.MAX_VALUE;
  }
}
