package org.gramshare.custodian.synthesis;

import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;

import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.CoxSample;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.FollowUp;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.RiskSets;
import org.gramshare.shared.solver.RiskSums;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * A {@link Regression} of a time to an event, with Efron's ties. The real rows are never sorted:
 * one pass sums them by event time, and a second gives J.
 *
 * @param eventTimes the real ones, or of a large table some of them, to which the rest are rounded
 *     down
 * @param training some real rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record CoxRegression(
    Table table,
    DeclaredOutcome outcome,
    Basis basis,
    FollowUp followUp,
    double[] eventTimes,
    Rows training)
    implements Regression {
  /**
   * Each block has sums for every time. With so many, rounding to them moves no estimate by a
   * hundredth of its error.
   */
  private static final int MOST_TIMES = 4096;

  private record Risks(Basis basis, FollowUp followUp, double[] eventTimes, double[] coefficients)
      implements Aggregate<Rows, RiskSums> {
    @Override
    public RiskSums of(Rows block, long firstRow) {
      return RiskSums.of(followUp.among(eventTimes, block, basis), coefficients);
    }

    @Override
    public RiskSums merge(RiskSums earlier, RiskSums later) {
      return earlier.add(later);
    }
  }

  private record Exposure(Basis basis, FollowUp followUp, double[] eventTimes, RiskSets sets)
      implements Aggregate<Rows, RealMatrix> {
    @Override
    public RealMatrix of(Rows block, long firstRow) {
      return sets.exposure(followUp.among(eventTimes, block, basis));
    }

    @Override
    public RealMatrix merge(RealMatrix earlier, RealMatrix later) {
      return earlier.add(later);
    }
  }

  static CoxRegression of(
      Table table, DeclaredOutcome outcome, Basis basis, Derivation.Hazard hazard, Rows training) {
    FollowUp followUp = FollowUp.of(table.schema(), hazard);
    double[] times = followUp.eventTimes(training);
    if (times.length == 0) {
      throw UNSUITABLE_OUTCOME
          .error(hazard.outcome() + " has no event in the rows that are kept.")
          .with("column", hazard.event());
    }
    int step = (times.length + MOST_TIMES - 1) / MOST_TIMES;
    return new CoxRegression(
        table,
        outcome,
        basis,
        followUp,
        IntStream.iterate(0, t -> t < times.length, t -> t + step)
            .mapToDouble(t -> times[t])
            .toArray(),
        training);
  }

  @Override
  public Regression on(int[] slots) {
    return new CoxRegression(
        table, outcome, new Basis(table.moments(), slots), followUp, eventTimes, training);
  }

  @Override
  public double[] target() {
    return basis.project(followUp.event());
  }

  @Override
  public EstimatingEquation onRealRows() {
    return EstimatingEquation.of(target(), this::leftSide);
  }

  RiskSets riskSets(double[] coefficients) {
    return RiskSets.of(
        table.aggregate(new Risks(basis, followUp, eventTimes, coefficients)),
        coefficients,
        Ties.EFRON);
  }

  private LeftSide leftSide(double[] coefficients) {
    RiskSets sets = riskSets(coefficients);
    double rows = (double) table.moments().n();
    return new LeftSide(
        sets.moment(rows),
        () ->
            sets.information(
                table.aggregate(new Exposure(basis, followUp, eventTimes, sets)), rows));
  }

  /** Its standard errors are model-based, so K is J. */
  @Override
  public EquationSums.Sums sums(double[] coefficients) {
    LeftSide side = leftSide(coefficients).computed();
    return new EquationSums.Sums(
        side, Optional.of(MatrixUtils.createRealMatrix(side.information())));
  }

  @Override
  public Optional<EstimatingEquation> onSample(Rows sample) {
    return basis.lacking(sample).isPresent() || followUp.eventTimes(sample).length == 0
        ? Optional.empty()
        : Optional.of(CoxSample.of(table.moments(), sample, basis, followUp, Ties.EFRON));
  }

  @Override
  public Balancer.Target balanceTarget(double[] coefficients, EquationSums.Sums sums) {
    return CoxBalanceTarget.of(this, coefficients, sums.side().information());
  }
}
