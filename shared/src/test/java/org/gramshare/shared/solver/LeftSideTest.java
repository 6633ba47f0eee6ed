package org.gramshare.shared.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.shared.solver.Patients.COUNT;
import static org.gramshare.shared.solver.Patients.DOSE;

import java.util.concurrent.atomic.AtomicInteger;
import org.gramshare.shared.model.Link;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeftSideTest {
  private static LeftSide shareOf(int from, int to) {
    double[][] whitened = Patients.basis().whiten(Patients.rows(DOSE).slice(from, to));
    return new FittedRows(whitened, new double[] {0.3, -0.8}, Link.LOGIT)
        .leftSide()
        .times((to - from) / (double) COUNT);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 9})
  void partsAddUpToTheWhole(int cut) {
    LeftSide whole = shareOf(0, COUNT);
    LeftSide sum = shareOf(0, cut).plus(shareOf(cut, COUNT));

    assertThat(sum.moment()).containsExactly(whole.moment(), within(1e-15));
    assertThat(sum.information()[0]).containsExactly(whole.information()[0], within(1e-15));
    assertThat(sum.information()[1]).containsExactly(whole.information()[1], within(1e-15));
  }

  /** Q = (1, 2)', so Q's = 5 + 2 × 7 and Q'JQ = 2 + 2 × 2 × 1 + 4 × 3. */
  @Test
  void aPartIsCarriedIntoSharedCoordinates() {
    LeftSide shared =
        new LeftSide(new double[] {5, 7}, () -> new double[][] {{2, 1}, {1, 3}})
            .through(MatrixUtils.createColumnRealMatrix(new double[] {1, 2}));

    assertThat(shared.moment()).containsExactly(19);
    assertThat(shared.information()).isDeepEqualTo(new double[][] {{18}});
  }

  @Test
  void theDerivativeIsComputedOnlyWhenAskedFor() {
    AtomicInteger asked = new AtomicInteger();
    LeftSide half =
        new LeftSide(new double[] {1}, () -> new double[][] {{asked.incrementAndGet()}}).times(0.5);

    assertThat(half.moment()).containsExactly(0.5);
    assertThat(asked).hasValue(0);
    LeftSide computed = half.computed();
    assertThat(computed.plus(computed).information()).isDeepEqualTo(new double[][] {{1}});
    assertThat(asked).hasValue(1);
  }
}
