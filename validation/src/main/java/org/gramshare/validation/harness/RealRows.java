package org.gramshare.validation.harness;

import java.util.List;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.custodian.table.SpacedRows;
import org.gramshare.custodian.table.Table;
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
}
