package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.table.SpacedRows;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Calibration;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.RiskSets;
import org.gramshare.shared.solver.SurvivalRows;

/**
 * What a sample should match at a Cox model's real fit: a calibrated score of zero, and then the
 * diagonal of J. A row's influence is its score residual among the real risk sets, less what
 * calibration will cancel.
 *
 * @param slopes the calibration's B, from some real rows
 * @param information the real rows' J
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CoxBalanceTarget(
    CoxRegression regression,
    double[] coefficients,
    RiskSets real,
    Calibration calibration,
    double[][] slopes,
    double[][] information)
    implements Balancer.Target {
  /** Rows that estimate B: 50 for each of the most products. */
  private static final int CALIBRATION_ROWS = 10_000;

  static CoxBalanceTarget of(
      CoxRegression regression, double[] coefficients, double[][] information) {
    RiskSets real = regression.riskSets(coefficients);
    Rows rows = SpacedRows.from(regression.training(), CALIBRATION_ROWS);
    Calibration calibration =
        regression.followUp().calibration(regression.table().moments(), rows, regression.basis());
    return new CoxBalanceTarget(
        regression,
        coefficients,
        real,
        calibration,
        calibration.slopes(real.residuals(placed(regression, rows))),
        information);
  }

  private static SurvivalRows placed(CoxRegression regression, Rows rows) {
    return regression.followUp().among(regression.eventTimes(), rows, regression.basis());
  }

  @Override
  public int estimates() {
    return coefficients.length;
  }

  @Override
  public int standardErrors() {
    return coefficients.length;
  }

  @Override
  public double[][] influence(Rows rows) {
    SurvivalRows placed = placed(regression, rows);
    double[][] scores = calibration.residuals(real.residuals(placed), slopes, rows);
    double[][] informations = real.informations(placed, information, regression.target()[0]);
    return Stream.concat(Arrays.stream(scores), Arrays.stream(informations))
        .toArray(double[][]::new);
  }

  /** A sample with no equation is as far off as can be. */
  @Override
  public double[] imbalance(Rows sample) {
    return regression
        .onSample(sample)
        .map(
            equation -> {
              LeftSide side = equation.at(coefficients);
              double[][] own = side.information();
              return DoubleStream.concat(
                      Arrays.stream(Kernels.minus(equation.target(), side.moment())),
                      IntStream.range(0, estimates())
                          .mapToDouble(
                              j -> BalanceTarget.beyondSlack(own[j][j] / information[j][j])))
                  .toArray();
            })
        .orElseGet(() -> DoubleStream.generate(() -> -1).limit(2L * estimates()).toArray());
  }

  @Override
  public DoubleStream errors(double[] imbalance) {
    return BalanceTarget.errors(imbalance, information, regression.table().moments().n());
  }

  @Override
  public Schedule schedule() {
    return Schedule.CURVED;
  }
}
