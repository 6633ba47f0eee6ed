package org.gramshare.shared.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gramshare.shared.solver.Patients.COST;
import static org.gramshare.shared.solver.Patients.COUNT;
import static org.gramshare.shared.solver.Patients.DIED;
import static org.gramshare.shared.solver.Patients.DOSE;
import static org.gramshare.shared.solver.Patients.VISITS;

import java.util.List;
import java.util.function.Function;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** The equation, the solver and the sandwich together, against R's glm on the same rows. */
class GlmEquationTest {
  private static void assertFit(
      Link link,
      double[] outcome,
      Function<FittedRows, VarianceTerm> variance,
      double[] estimates,
      double[] errors) {
    Search search = Patients.solve(Patients.equation(link, outcome, DOSE));
    FittedRows fitted = new FittedRows(Patients.whitened(), search.coefficients(), link);
    RealMatrix toCoefficients = Patients.basis().toCoefficients();
    RealMatrix covariance =
        Sandwich.of(toCoefficients, fitted.information(), COUNT).covariance(variance.apply(fitted));

    assertThat(search.ending()).isEqualTo(Search.Ending.ROOT);
    assertThat(toCoefficients.operate(search.coefficients()))
        .containsExactly(estimates, within(1e-9));
    assertThat(
            new double[] {
              Math.sqrt(covariance.getEntry(0, 0)), Math.sqrt(covariance.getEntry(1, 1))
            })
        .containsExactly(errors, within(1e-6));
  }

  @Test
  void logisticRegression() {
    assertFit(
        Link.LOGIT,
        DIED,
        fitted -> new ModelVariance(fitted, Family.binomial(), 1),
        new double[] {-2.985378371654875, 0.870877241524165},
        new double[] {1.983372710218934, 0.531719688632171});
  }

  @Test
  void poissonRegressionWithHc0() {
    assertFit(
        Link.LOG,
        VISITS,
        fitted -> new RobustVariance(fitted, VISITS),
        new double[] {-0.271712555781721, 0.396811068970984},
        new double[] {0.3379829020123316, 0.0650341278168658});
  }

  /** The errors are R's for a dispersion of 1, doubled. */
  @Test
  void gammaRegressionUnderTheLinkThatDecreases() {
    assertFit(
        Link.INVERSE,
        COST,
        fitted -> new ModelVariance(fitted, Family.gamma(), 4),
        new double[] {0.916258873369822, -0.113202582847278},
        new double[] {2 * 0.4073272818697239, 2 * 0.0746991540834402});
  }

  @Test
  void separatedRowsHaveNoRoot() {
    GlmEquation separated =
        Patients.equation(Link.LOGIT, new double[] {0, 0, 0, 0, 1, 1, 1, 1, 1, 1}, DOSE);

    assertThat(Patients.solve(separated).ending()).isEqualTo(Search.Ending.DIVERGED);
    assertThat(Newton.hasRoot(separated)).isFalse();
    assertThat(Newton.hasRoot(Patients.equation(Link.LOGIT, DIED, DOSE))).isTrue();
  }

  /** The outcome is 1 just where the first and the last covariate add up to over 7. */
  @Test
  void onlyTheTermsThatSeparateTogetherAreBlamed() {
    double[] outcome = {1, 0, 1, 0, 1, 0, 1, 1, 0, 1};
    double[][] covariates = {DOSE, {1, 1, 0, 0, 0, 1, 1, 0, 1, 0}, {7, 5, 6, 2, 5, 1, 4, 3, 0, 2}};

    assertThat(
            SeparatingTerms.among(
                3,
                term -> 1,
                terms ->
                    Patients.equation(
                        Link.LOGIT,
                        outcome,
                        terms.stream().map(j -> covariates[j]).toArray(double[][]::new))))
        .isEqualTo(List.of(0, 2));
  }
}
