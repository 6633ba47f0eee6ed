package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.ModelVariance;
import org.gramshare.shared.solver.RobustVariance;
import org.gramshare.shared.solver.VarianceTerm;

/**
 * An outcome and its family. Its standard errors are model-based in logistic regression, and
 * otherwise robust.
 *
 * @param column its index in the schema
 */
record DeclaredOutcome(int column, Family family) {
  /** K on some rows, which are fitted. */
  VarianceTerm variance(FittedRows fitted, Rows rows) {
    return isLogistic()
        ? new ModelVariance(fitted, family, 1)
        : new RobustVariance(fitted, rows.column(column));
  }

  /** Each row's weight in that K. */
  double[] rowVariances(FittedRows fitted, Rows rows) {
    if (isLogistic()) {
      return Arrays.stream(fitted.means()).map(family::variance).toArray();
    }
    double[] residuals = Kernels.minus(rows.column(column), fitted.means());
    return Kernels.times(residuals, residuals);
  }

  private boolean isLogistic() {
    return family.equals(Family.binomial());
  }
}
