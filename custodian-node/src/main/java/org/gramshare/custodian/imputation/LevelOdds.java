package org.gramshare.custodian.imputation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.Newton;
import org.hipparchus.linear.MatrixUtils;

/**
 * A multinomial logistic model of a factor or a flag, fitted as each level against the commonest
 * (Begg and Gray). A weak normal prior keeps it finite where some predictor separates a level.
 */
final class LevelOdds implements Conditional {
  /** A standard deviation of 2.5 for each slope, and of 10 for the intercept. */
  private static final double SLOPE_PRECISION = 0.16;

  private static final double INTERCEPT_PRECISION = 0.01;

  private final int[] levels;
  private final double[][] coefficients;

  private LevelOdds(int[] levels, double[][] coefficients) {
    this.levels = levels;
    this.coefficients = coefficients;
  }

  /** Takes the predictors, by column, of the people whose levels are known. */
  static LevelOdds of(double[][] predictors, double[] values, RandomGenerator random) {
    int[] levels =
        Arrays.stream(values).mapToInt(value -> (int) value).distinct().sorted().toArray();
    int commonest =
        Arrays.stream(levels)
            .boxed()
            .max(
                Comparator.comparingLong(
                    level -> Arrays.stream(values).filter(value -> value == level).count()))
            .orElseThrow();
    return new LevelOdds(
        levels,
        Arrays.stream(levels)
            .mapToObj(
                level ->
                    level == commonest
                        ? new double[predictors.length]
                        : against(commonest, level, predictors, values, random))
            .toArray(double[][]::new));
  }

  private static double[] against(
      int base, int level, double[][] predictors, double[] values, RandomGenerator random) {
    int[] rows =
        IntStream.range(0, values.length)
            .filter(i -> values[i] == base || values[i] == level)
            .toArray();
    double[][] own =
        Arrays.stream(predictors)
            .map(column -> Arrays.stream(rows).mapToDouble(i -> column[i]).toArray())
            .toArray(double[][]::new);
    double[] prior =
        IntStream.range(0, own.length)
            .mapToDouble(j -> (j == 0 ? INTERCEPT_PRECISION : SLOPE_PRECISION) / rows.length)
            .toArray();
    double[] target =
        Kernels.weightedMean(
            own, Arrays.stream(rows).mapToDouble(i -> values[i] == level ? 1 : 0).toArray());
    EstimatingEquation equation =
        EstimatingEquation.of(
            target,
            at ->
                new FittedRows(own, at, Link.LOGIT)
                    .leftSide()
                    .plus(
                        new LeftSide(
                            Kernels.times(prior, at),
                            () -> MatrixUtils.createRealDiagonalMatrix(prior).getData())));
    double[] start = equation.start();
    start[0] = Math.log(target[0] / (1 - target[0]));
    double[] mode = Newton.SOLVER.solve(equation, start).coefficients();
    return Conditional.perturbed(
        mode, Cholesky.of(equation.at(mode).information(), 0), 1 / Math.sqrt(rows.length), random);
  }

  /**
   * The largest log odds, each with Gumbel noise, has the model's probabilities, and nothing can
   * overflow.
   */
  @Override
  public double draw(double[] person, RandomGenerator random) {
    int best = 0;
    double highest = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < levels.length; k++) {
      double score = Kernels.dot(coefficients[k], person) - Math.log(random.nextExponential());
      if (score > highest) {
        highest = score;
        best = k;
      }
    }
    return levels[best];
  }
}
