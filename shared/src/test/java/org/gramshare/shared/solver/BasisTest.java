package org.gramshare.shared.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.shared.solver.Patients.COST;
import static org.gramshare.shared.solver.Patients.COUNT;
import static org.gramshare.shared.solver.Patients.DOSE;
import static org.gramshare.shared.solver.Patients.VISITS;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.junit.jupiter.api.Test;

class BasisTest {
  private static final Rows REAL = Patients.rows(DOSE, COST);
  private static final Basis BASIS = Basis.ofAll(Moments.of(REAL));

  @Test
  void anAlignedSampleHasTheRealGramMatrix() {
    double[][] gram = Kernels.gram(BASIS.align(Patients.rows(VISITS, DOSE).slice(0, 6)));

    assertThat(gram[0]).containsExactly(new double[] {6, 0, 0}, within(1e-12));
    assertThat(gram[1]).containsExactly(new double[] {0, 6, 0}, within(1e-12));
    assertThat(gram[2]).containsExactly(new double[] {0, 0, 6}, within(1e-12));
  }

  /** The points (0, 1), (1, 1) and (2, 4) have the line 1/2 + 3x/2, and residuals 1/2, −1, 1/2. */
  @Test
  void projectingAnOutcomeIsLeastSquares() {
    Moments moments = Moments.of(Patients.rows(new double[] {0, 1, 2}, new double[] {1, 1, 4}));
    Basis basis = new Basis(moments, new int[] {0});
    Combination outcome = Combination.slot(1);

    assertThat(basis.toCoefficients().operate(basis.project(outcome)))
        .containsExactly(new double[] {0.5, 1.5}, within(1e-14));
    assertThat(basis.residualVariance(outcome)).isCloseTo(0.5, within(1e-14));
  }

  @Test
  void aConstantOrDependentSlotAddsNoCoordinate() {
    double[] rescaled = Arrays.stream(DOSE).map(dose -> 3 * dose + 1).toArray();
    Basis basis = Basis.ofAll(Moments.of(Patients.rows(new double[COUNT], DOSE, rescaled, COST)));

    assertThat(basis.keptSlots()).containsExactly(1, 3);
    assertThat(basis.size()).isEqualTo(3);
  }

  @Test
  void aSampleThatDoesNotSpanTheBasisIsRefused() {
    GramshareException refusal =
        catchThrowableOfType(
            GramshareException.class, () -> BASIS.align(Patients.rows(DOSE, DOSE)));

    assertThat(refusal.reason()).isEqualTo(Reason.SAMPLE_LACKS_RANK);
    assertThat(refusal.fields()).containsEntry("term", "b");
  }

  /** Influence is a derivative: one more copy of a row, among many, moves the mean by that much. */
  @Test
  void influenceIsWhatOneMoreRowDoesToTheAlignedMean() {
    int size = 10_000 * COUNT;
    double[] coefficients = {0.2, 0.7, -0.4};
    FittedRows fitted = new FittedRows(BASIS.align(REAL), coefficients, Link.LOGIT);
    double[][] influence = fitted.influence(fitted.leftSide());
    Rows more =
        REAL.select(IntStream.rangeClosed(0, size).map(i -> i < size ? i % COUNT : 6).toArray());
    double[] moved =
        Kernels.minus(
            new FittedRows(BASIS.align(more), coefficients, Link.LOGIT).moment(), fitted.moment());

    for (int j = 0; j < coefficients.length; j++) {
      assertThat(moved[j] * size)
          .isCloseTo(influence[j][6] - Kernels.mean(influence[j]), within(1e-4));
    }
  }
}
