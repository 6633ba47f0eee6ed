package org.gramshare.custodian.noisy;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.GlmEquation;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Search;

/**
 * An outcome's model on the noisy Gram matrix and a sample of the copula, with the covariates that
 * the noise leaves clear. Its coefficients are in the basis's coordinates.
 *
 * @param projection θ, which is mean[μ z] at the root
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PilotFit(
    String outcome, Link link, Basis basis, double[] coefficients, double[] projection) {
  /**
   * The noise can put a mean outside the link's range. It is then taken to be this share of the
   * outcome's bounds inside.
   */
  private static final double INSIDE = 1e-3;

  /**
   * Any coefficients serve, so where the noise leaves no root, the slopes are halved so many times
   * before they are given up.
   */
  private static final int HALVINGS = 4;

  static PilotFit of(Domain domain, String outcome, Basis basis, Rows sample) {
    Link link = requireNonNull(domain.outcomes().get(outcome)).link();
    Domain.Range range = domain.ranges().get(domain.slotOf(outcome));
    double[] target = basis.project(Combination.slot(domain.slotOf(outcome)));
    target[0] =
        Math.max(
            range.least() + INSIDE * range.width(),
            Math.min(range.most() - INSIDE * range.width(), target[0]));
    double[][] rows = basis.tryAlign(sample).orElseGet(() -> basis.whiten(sample));
    for (int halving = 0; halving < HALVINGS; halving++) {
      GlmEquation equation = GlmEquation.onRows(link, target, rows);
      Search search = Newton.SOLVER.solve(equation, equation.start());
      if (search.foundRoot()) {
        return new PilotFit(outcome, link, basis, search.coefficients(), target);
      }
      IntStream.range(1, target.length).forEach(j -> target[j] /= 2);
    }
    Arrays.fill(target, 1, target.length, 0);
    return new PilotFit(
        outcome, link, basis, GlmEquation.onRows(link, target, rows).start(), target);
  }

  /** The model on some rows, as they are. */
  FittedRows on(Rows rows) {
    return new FittedRows(basis.whiten(rows), coefficients, link);
  }
}
