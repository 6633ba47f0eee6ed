package org.gramshare.custodian.synthesis;

import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.GlmEquation;

/** A {@link Regression} of an outcome's mean. */
record GlmRegression(Table table, DeclaredOutcome outcome, Basis basis) implements Regression {
  @Override
  public Regression on(int[] slots) {
    return new GlmRegression(table, outcome, new Basis(table.moments(), slots));
  }

  Link link() {
    return outcome.family().link();
  }

  @Override
  public double[] target() {
    return basis.project(Combination.slot(table.schema().firstSlot(outcome.column())));
  }

  @Override
  public EstimatingEquation onRealRows() {
    return new GlmEquation(
        link(),
        target(),
        (link, at) -> pass(new EquationSums.Point(basis, link, at, Optional.empty())).side());
  }

  /** What to ask of a pass, for the left side and K at some coefficients. */
  EquationSums.Point withVarianceAt(double[] coefficients) {
    return new EquationSums.Point(basis, link(), coefficients, Optional.of(outcome));
  }

  EquationSums.Sums pass(EquationSums.Point point) {
    return table.aggregate(new EquationSums(List.of(point), table.moments().n())).get(0);
  }

  @Override
  public EquationSums.Sums sums(double[] coefficients) {
    return pass(withVarianceAt(coefficients));
  }

  @Override
  public Optional<EstimatingEquation> onSample(Rows sample) {
    return basis.tryAlign(sample).map(aligned -> GlmEquation.onRows(link(), target(), aligned));
  }

  @Override
  public Balancer.Target balanceTarget(double[] coefficients, EquationSums.Sums sums) {
    return new BalanceTarget(this, coefficients, sums);
  }
}
