package org.gramshare.shared.solver;

import java.util.Arrays;
import java.util.List;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Link;

/** Ten rows, few enough to type into R for the expected values. */
final class Patients {
  static final double[] DOSE = {0.5, 1.2, 1.9, 2.3, 3.1, 3.8, 4.4, 5.0, 5.7, 6.5};
  static final double[] DIED = {0, 0, 1, 0, 0, 1, 0, 1, 1, 1};
  static final double[] VISITS = {1, 0, 2, 1, 4, 3, 7, 4, 9, 8};
  static final double[] COST = {1.1, 0.7, 1.6, 1.2, 2.5, 1.4, 3.9, 2.2, 5.1, 4.0};
  static final int COUNT = 10;

  private Patients() {}

  /** Columns named a, b and so on. */
  static Rows rows(double[]... columns) {
    Column[] described = new Column[columns.length];
    Arrays.setAll(described, j -> Column.describing(Character.toString('a' + j), columns[j]));
    return Rows.of(new Schema(List.of(described)), columns);
  }

  /** The basis of the dose alone. */
  static Basis basis() {
    return Basis.ofAll(Moments.of(rows(DOSE)));
  }

  static double[][] whitened() {
    return basis().whiten(rows(DOSE));
  }

  /** The equation of an outcome on some covariates, with the real rows as the sample. */
  static GlmEquation equation(Link link, double[] outcome, double[]... covariates) {
    double[][] columns = Arrays.copyOf(covariates, covariates.length + 1);
    columns[covariates.length] = outcome;
    Rows rows = rows(columns);
    int[] slots = new int[covariates.length];
    Arrays.setAll(slots, j -> j);
    Basis basis = new Basis(Moments.of(rows), slots);
    return GlmEquation.onRows(
        link, basis.project(Combination.slot(covariates.length)), basis.whiten(rows));
  }

  static Search solve(EstimatingEquation equation) {
    return Newton.SOLVER.solve(equation, equation.start());
  }
}
