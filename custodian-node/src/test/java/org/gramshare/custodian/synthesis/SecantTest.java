package org.gramshare.custodian.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.GlmEquation;
import org.gramshare.shared.solver.Newton;
import org.junit.jupiter.api.Test;

class SecantTest {
  private static final int SIZE = 40;

  private static double[][] rows() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] rows = new double[SIZE][];
    Arrays.setAll(
        rows,
        j ->
            DoubleStream.generate(() -> j == 0 ? 1 : random.nextGaussian()).limit(4_000).toArray());
    return rows;
  }

  @Test
  void itFindsTheCoefficientsThatMadeTheTarget() {
    double[][] rows = rows();
    double[] truth =
        IntStream.range(0, SIZE).mapToDouble(j -> j == 0 ? -1 : 0.1 * (j % 3 - 1)).toArray();
    for (Link link : List.of(Link.LOGIT, Link.LOG)) {
      GlmEquation equation =
          GlmEquation.onRows(link, new FittedRows(rows, truth, link).moment(), rows);

      assertThat(Secant.approach(equation, equation.start())).containsExactly(truth, within(1e-6));
    }
  }

  @Test
  void aTargetOutOfReachIsStillFoundToHaveNoRoot() {
    double[] target = new double[SIZE];
    target[0] = 0.5;
    target[1] = 2;
    GlmEquation equation = GlmEquation.onRows(Link.LOGIT, target, rows());

    assertThat(
            Newton.SOLVER.solve(equation, Secant.approach(equation, equation.start())).foundRoot())
        .isFalse();
  }
}
