package org.gramshare.shared.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.shared.solver.Patients.COUNT;
import static org.gramshare.shared.solver.Patients.DOSE;

import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;

/** The solver on equations that have no link and no rows of a GLM. */
class NewtonTest {
  private static final double[] TIME = {9, 7, 10, 4, 8, 2, 6, 5, 1, 3};
  private static final double[] EVENT = {1, 1, 0, 1, 1, 1, 0, 1, 1, 1};

  private record OneUnknown(double right, DoubleFunction<LeftSide> left)
      implements EstimatingEquation {
    @Override
    public double[] target() {
      return new double[] {right};
    }

    @Override
    public LeftSide at(double[] coefficients) {
      return left.apply(coefficients[0]);
    }

    @Override
    public double[] start() {
      return new double[1];
    }
  }

  private static LeftSide side(double value, double slope) {
    return new LeftSide(new double[] {value}, () -> new double[][] {{slope}});
  }

  /** Over a stratum's events, the mean and the variance of the dose among those still at risk. */
  private static LeftSide coxStratum(int stratum, double coefficient) {
    int[] rows = IntStream.range(0, COUNT).filter(i -> i % 2 == stratum).toArray();
    LeftSide sum = side(0, 0);
    for (int i : rows) {
      double[] powers = new double[3];
      for (int k : rows) {
        for (int power = 0; power < 3 && TIME[k] >= TIME[i]; power++) {
          powers[power] += Math.pow(DOSE[k], power) * Math.exp(coefficient * DOSE[k]);
        }
      }
      double mean = powers[1] / powers[0];
      sum = sum.plus(side(mean, powers[2] / powers[0] - mean * mean).times(EVENT[i]));
    }
    return sum.times(1.0 / rows.length);
  }

  /** The values are those of coxph(Surv(time, event) ~ dose + strata(row %% 2)) in R. */
  @Test
  void aStratifiedCoxScoreIsSolvedAsTheSumOfItsStrata() {
    EstimatingEquation score =
        new OneUnknown(
            IntStream.range(0, COUNT).mapToDouble(i -> EVENT[i] * DOSE[i]).sum() / COUNT,
            at -> coxStratum(0, at).times(0.5).plus(coxStratum(1, at).times(0.5)));

    double[] root = Patients.solve(score).coefficients();
    double[][] information = score.at(root).information();
    double variance =
        Sandwich.of(MatrixUtils.createRealIdentityMatrix(1), information, COUNT)
            .covariance(() -> MatrixUtils.createRealMatrix(information))
            .getEntry(0, 0);

    assertThat(root[0]).isCloseTo(0.428841510704151, within(1e-10));
    assertThat(Math.sqrt(variance)).isCloseTo(0.276152838627255, within(1e-10));
  }

  /** Whole steps on the arctangent grow for ever from beyond 1.39. */
  @Test
  void aStepThatOvershootsIsShortened() {
    EstimatingEquation equation =
        new OneUnknown(0, at -> side(Math.atan(at - 5), 1 / (1 + (at - 5) * (at - 5))));

    assertThat(Patients.solve(equation).coefficients())
        .containsExactly(new double[] {5}, within(1e-12));
  }

  /** exp(b) never reaches zero, but exp(b) + b/e does, at −1. */
  @Test
  void aPenaltyIsOneMorePartAndCanMakeARoot() {
    DoubleFunction<LeftSide> exponential = at -> side(Math.exp(at), Math.exp(at));
    Search alone = Patients.solve(new OneUnknown(0, exponential));
    Search penalised =
        Patients.solve(
            new OneUnknown(0, at -> exponential.apply(at).plus(side(at, 1).times(1 / Math.E))));

    assertThat(alone.ending()).isEqualTo(Search.Ending.DIVERGED);
    assertThat(alone.lastStep()[0]).isNegative();
    assertThat(penalised.ending()).isEqualTo(Search.Ending.ROOT);
    assertThat(penalised.coefficients()[0]).isCloseTo(-1, within(1e-12));
  }

  @Test
  void aStartOutsideTheDomainIsAnOverflow() {
    assertThat(Patients.solve(new OneUnknown(1, at -> side(Math.log(at), 1 / at))).ending())
        .isEqualTo(Search.Ending.OVERFLOWED);
  }

  @Test
  void oneStepNeedsARegularSlopeAndAFiniteValue() {
    double[] target = {7};

    assertThat(Newton.step(target, side(1, 4)).orElseThrow()).containsExactly(1.5);
    assertThat(Newton.step(target, side(1, 0))).isEmpty();
    assertThat(Newton.step(target, side(Double.NaN, 4))).isEmpty();
  }
}
