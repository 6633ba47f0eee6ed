package org.gramshare.validation.harness;

import java.util.List;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.custodian.table.SpacedRows;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.SiteData;

/** The fit that no analyst can make, and the distance from it. */
public final class RealRows {
  private RealRows() {}

  /** A table as its own sample, so that {@link Glm#fitSubsample} gives the ordinary fit. */
  public static SiteData of(String site, Table table) {
    return new SiteData(site, table.moments(), SpacedRows.from(table, Integer.MAX_VALUE));
  }

  /** The distance in the real fit's standard errors. */
  public static double distance(Coefficient own, Coefficient real) {
    return Math.abs(own.estimate() - real.estimate()) / real.standardError();
  }

  /** The largest distance over the coefficients. */
  public static double distance(Fit own, Fit real) {
    return distance(own, real.coefficients());
  }

  /** The largest distance over some of the real fit's coefficients. */
  public static double distance(Fit own, List<Coefficient> real) {
    return real.stream()
        .mapToDouble(truth -> distance(own.coefficient(truth.term()), truth))
        .max()
        .orElseThrow();
  }

  /**
   * The largest difference between two Gram matrices, each entry's relative to the root of its two
   * diagonal ones. Centred sums and means are compared apart, so that neither hides the other.
   */
  public static double difference(Moments own, Moments real) {
    double largest =
        own.n() == real.n() && own.width() == real.width() ? 0 : Double.POSITIVE_INFINITY;
    for (int j = 0; j < real.width() && Double.isFinite(largest); j++) {
      double spread = Math.sqrt(real.covariance(j, j));
      largest =
          Math.max(
              largest, Math.abs(own.mean(j) - real.mean(j)) / Math.hypot(real.mean(j), spread));
      for (int k = 0; k <= j; k++) {
        largest =
            Math.max(
                largest,
                Math.abs(own.covariance(j, k) - real.covariance(j, k))
                    / (spread * Math.sqrt(real.covariance(k, k))));
      }
    }
    return largest;
  }
}
