package org.gramshare.custodian.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Basis;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EquationSumsTest {
  private static final double[] FLAG = {0, 1, 0, 1};
  private static final double[] VISITS = {0, 3, 1, 8};

  /**
   * The flag is whitened to ∓1, where the means are 1 and 4. So s = (5/2, 3/2), which is also the
   * first row of J, and the squared residuals 1, 1, 0 and 16 give K the first row (9/2, 4).
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void blocksAddUpToTheMeansWhereverTheyAreCut(int cut) {
    Rows rows =
        Rows.of(
            new Schema(
                List.of(Column.describing("flag", FLAG), Column.describing("visits", VISITS))),
            new double[][] {FLAG, VISITS});
    EquationSums pass =
        new EquationSums(
            List.of(
                new EquationSums.Point(
                    new Basis(Moments.of(rows), new int[] {0}),
                    Link.LOG,
                    new double[] {Math.log(2), Math.log(2)},
                    Optional.of(new DeclaredOutcome(1, Family.poisson())))),
            rows.count());

    EquationSums.Sums sums =
        pass.merge(pass.of(rows.slice(0, cut), 0), pass.of(rows.slice(cut, 4), cut)).get(0);

    assertThat(sums.side().moment()).containsExactly(new double[] {2.5, 1.5}, within(1e-14));
    assertThat(sums.side().information()[0])
        .containsExactly(new double[] {2.5, 1.5}, within(1e-14));
    assertThat(sums.variance().orElseThrow().getRow(0))
        .containsExactly(new double[] {4.5, 4}, within(1e-13));
  }
}
