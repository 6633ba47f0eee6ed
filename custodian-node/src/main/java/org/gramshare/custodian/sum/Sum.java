package org.gramshare.custodian.sum;

import java.util.Optional;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Strata;

/**
 * All the members' rows together, under the plan's whole schema, before any remedy.
 *
 * @param sample the strata's samples, one after another. Empty if no member gave one
 */
public record Sum(IntegerGram gram, Strata strata, Optional<Rows> sample) {
  /**
   * The same, fit to stand beside an earlier release of these people. More columns can leave a site
   * too small to give its totals, and the difference of the two scatters would then be that site's.
   */
  public Sum beside(Strata earlier) {
    return earlier.between().isEmpty() || earlier.rowsWithoutMeans() == strata.rowsWithoutMeans()
        ? this
        : new Sum(
            gram,
            new Strata(
                strata.all(), strata.roundingVariances(), Optional.empty(), strata.donorRows()),
            sample);
  }
}
