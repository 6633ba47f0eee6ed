package org.gramshare.custodian.policy;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.shared.data.Guarantee;

/**
 * What one private release takes from a budget.
 *
 * @param population the spec's name for its people. Empty if they may be any of the node's
 */
public record Spending(String dataset, String population, Guarantee guarantee) {
  /**
   * Its ε, or if its δ is above the usual one, the ε that it has there. Otherwise a large δ would
   * stretch the budget.
   */
  public BigDecimal charge() {
    return guarantee.delta() <= Accounting.USUAL_DELTA
        ? BigDecimal.valueOf(guarantee.epsilon())
        : BigDecimal.valueOf(Accounting.epsilon(guarantee.rho(), Accounting.USUAL_DELTA))
            .setScale(3, RoundingMode.CEILING);
  }
}
