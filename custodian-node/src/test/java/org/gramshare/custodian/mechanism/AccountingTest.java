package org.gramshare.custodian.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;

import org.gramshare.shared.Reason;
import org.gramshare.shared.model.Link;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccountingTest {
  /**
   * From R: uniroot on the formula for δ in Corollary 13 of Canonne, Kamath and Steinke, minimised
   * by optimize.
   */
  @ParameterizedTest
  @CsvSource({
    "1, 1e-6, 0.02435597",
    "2, 1e-6, 0.088152688",
    "4, 1e-6, 0.31106495",
    "0.1, 1e-9, 0.00017713845",
    "10, 1e-5, 1.7826956"
  })
  void convertsAsRDoes(double epsilon, double delta, double rho) {
    double found = Accounting.guarantee(epsilon, delta).rho();
    assertThat(found).isBetween(rho * (1 - 1e-5), rho * (1 + 1e-7));
    assertThat(Accounting.epsilon(found, delta)).isBetween(epsilon * (1 - 1e-6), epsilon);

    // The exact δ of Gaussian noise with this ρ, by Balle and Wang (2018), is a floor under any
    // valid bound.
    double shift = Math.sqrt(2 * found);
    assertThat(
            Link.PROBIT.mean(shift / 2 - epsilon / shift)
                - Math.exp(epsilon) * Link.PROBIT.mean(-shift / 2 - epsilon / shift))
        .isBetween(delta / 20, delta);
  }

  @ParameterizedTest
  @CsvSource({"0, 1e-6", "-1, 1e-6", "NaN, 1e-6", "Infinity, 1e-6", "1, 0", "1, 0.01", "1, NaN"})
  void refusesWhatPromisesNothing(double epsilon, double delta) {
    assertRefused(Reason.BAD_OPTION, () -> Accounting.guarantee(epsilon, delta));
  }
}
