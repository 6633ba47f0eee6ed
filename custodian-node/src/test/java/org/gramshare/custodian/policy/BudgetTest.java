package org.gramshare.custodian.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.custodian.mechanism.Accounting;
import org.junit.jupiter.api.Test;

class BudgetTest {
  private static Spending spending(String population, double epsilon) {
    return new Spending("icu", population, Accounting.guarantee(epsilon, 1e-6));
  }

  @Test
  void aReleaseOfNoNamedPopulationCountsAgainstEveryOne() {
    Budget budget =
        new Budget(4, List.of(spending("icu", 2), spending("births", 0.5), spending("", 1)));
    assertThat(Stream.of("icu", "births", "new", "").map(budget::left))
        .containsExactly(1.0, 2.5, 3.0, 1.0);
  }

  @Test
  void tenthsAddUpExactlyAndTogetherCostLess() {
    Budget budget = new Budget(0.3, Collections.nCopies(3, spending("", 0.1)));
    assertThat(budget.spent("")).isEqualTo(0.3);
    assertThat(budget.left("")).isZero();
    // ρ adds, and ε grows about as its root.
    assertThat(budget.together("")).isBetween(0.17, 0.19);
  }

  @Test
  void aLargerDeltaDoesNotStretchIt() {
    assertThat(new Spending("icu", "", Accounting.guarantee(1, 1e-4)).charge().doubleValue())
        .isBetween(1.25, 1.4);
  }
}
