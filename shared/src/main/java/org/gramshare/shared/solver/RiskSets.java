package org.gramshare.shared.solver;

import java.util.Arrays;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Cox's partial likelihood at some coefficients g. With R = Σ w exp(η) z over those at risk, and D
 * the same over the d who fail, the l-th of them is compared with
 *
 * <pre>
 * z̄ = (R − fD) / (R₀ − fD₀),   and adds their mean w / (R₀ − fD₀) to the hazard Λ
 * </pre>
 *
 * where f is l/d for Efron, and 0 for Breslow. Immutable.
 *
 * <p>The likelihood has no intercept. So that a site's coordinates can be those of any other model,
 * the equation holds the coefficient of coordinate 0 to zero, apart from the rest.
 */
public final class RiskSets {
  private final double[] coefficients;

  /** ∫ z̄ dΛ up to each time, for someone who outlives it. Coordinate 0 is Λ itself. */
  private final double[][] survived;

  /** The same for someone who fails then, and so is at risk for only some of its events. */
  private final double[][] failed;

  /** The mean of z̄ over each time's events. */
  private final double[][] expected;

  /** Two vectors for each time, whose outer products add up to Σ z̄ z̄'. */
  private final double[][] roots;

  private final double[] events;
  private final double logarithms;

  /**
   * Means over one time's events of fᵏ/(R₀ − fD₀), their weighted sums of fᵏ/(R₀ − fD₀)², and that
   * of the logarithm.
   */
  private static final class Steps {
    private final double[] linear = new double[2];
    private final double[] squared = new double[3];
    private double logarithms;

    Steps(double atRisk, double failing, double weight, double count, Ties ties) {
      for (int l = 0; l < count; l++) {
        double gone = ties == Ties.EFRON ? l / count : 0;
        double step = 1 / (atRisk - gone * failing);
        double square = weight / count * step * step;
        linear[0] += step / count;
        linear[1] += gone * step / count;
        squared[0] += square;
        squared[1] += gone * square;
        squared[2] += gone * gone * square;
        logarithms -= weight / count * Math.log(step);
      }
    }
  }

  private RiskSets(double[] coefficients, double[] events, double logarithms) {
    this.logarithms = logarithms;
    this.coefficients = coefficients.clone();
    this.events = events;
    this.survived = new double[coefficients.length][events.length];
    this.failed = new double[coefficients.length][events.length];
    this.expected = new double[coefficients.length][events.length];
    this.roots = new double[coefficients.length][2 * events.length];
  }

  /** Takes the sums of all the rows at these coefficients. Every time must have an event. */
  public static RiskSets of(RiskSums sums, double[] coefficients, Ties ties) {

    double[] atRisk = fromEachTimeOn(sums.leaving()[0]);
    Steps[] steps = new Steps[atRisk.length];
    Arrays.setAll(
        steps,
        t -> new Steps(atRisk[t], sums.failing()[0][t], sums.events()[t], sums.counts()[t], ties));
    RiskSets sets =
        new RiskSets(
            coefficients,
            sums.events(),
            Arrays.stream(steps).mapToDouble(one -> one.logarithms).sum());
    for (int j = 0; j < coefficients.length; j++) {
      sets.integrate(j, fromEachTimeOn(sums.leaving()[j]), sums.failing()[j], steps);
    }
    return sets;
  }

  private static double[] fromEachTimeOn(double[] leaving) {
    double[] atRisk = leaving.clone();
    for (int t = atRisk.length - 2; t >= 0; t--) {
      atRisk[t] += atRisk[t + 1];
    }
    return atRisk;
  }

  private void integrate(int j, double[] atRisk, double[] failing, Steps[] steps) {
    double sum = 0;
    for (int t = 0; t < steps.length; t++) {
      double[] squared = steps[t].squared;
      double whole = atRisk[t] * squared[0] - failing[t] * squared[1];
      sum += whole;
      survived[j][t] = sum;
      failed[j][t] = sum - (atRisk[t] * squared[1] - failing[t] * squared[2]);
      expected[j][t] = atRisk[t] * steps[t].linear[0] - failing[t] * steps[t].linear[1];
      roots[j][2 * t] = whole / Math.sqrt(squared[0]);
      roots[j][2 * t + 1] =
          failing[t] * Math.sqrt(Math.max(0, squared[2] - squared[1] * squared[1] / squared[0]));
    }
  }

  /**
   * Each row's score residual r, by column. Weighted over the rows of the risk sets, they add up to
   * the score.
   */
  public double[][] residuals(SurvivalRows rows) {
    double[] risks = rows.risks(coefficients);
    double[][] residuals = new double[coefficients.length][risks.length];
    for (int j = 1; j < residuals.length; j++) {
      for (int i = 0; i < risks.length; i++) {
        int t = rows.places()[i];
        if (t >= 0) {
          double z = rows.whitened()[j][i];
          double[][] exposed = rows.events()[i] == 1 ? failed : survived;
          residuals[j][i] =
              rows.events()[i] * (z - expected[j][t])
                  - risks[i] * (z * exposed[0][t] - exposed[j][t]);
        }
      }
    }
    return residuals;
  }

  /**
   * Roughly each row's influence on the diagonal of J, by column and as a share of it. An event
   * adds the risk set's variance v, and being at risk adds exp(η) Λ ((z − z̄)² − v).
   */
  public double[][] informations(SurvivalRows rows, double[][] information, double eventShare) {
    double[] risks = rows.risks(coefficients);
    double[][] shares = new double[coefficients.length][risks.length];
    for (int j = 1; j < shares.length; j++) {
      for (int i = 0; i < risks.length; i++) {
        int t = rows.places()[i];
        if (t >= 0) {
          double expectedEvents = risks[i] * survived[0][t];
          shares[j][i] =
              (rows.events()[i] - expectedEvents) / eventShare
                  + expectedEvents
                      * Math.pow(rows.whitened()[j][i] - survived[j][t] / survived[0][t], 2)
                      / information[j][j];
        }
      }
    }
    return shares;
  }

  /** Σ w exp(η) Λ z z' over some of the rows. */
  public RealMatrix exposure(SurvivalRows rows) {
    double[] weights = Kernels.times(rows.weights(), rows.risks(coefficients));
    for (int i = 0; i < weights.length; i++) {
      int t = rows.places()[i];
      weights[i] *= t < 0 ? 0 : (rows.events()[i] == 1 ? failed : survived)[0][t];
    }
    return MatrixUtils.createRealMatrix(Kernels.weightedGram(rows.whitened(), weights))
        .scalarMultiply(weights.length);
  }

  /** J, from the {@link #exposure} of all of so many rows. */
  public double[][] information(RealMatrix exposure, double rows) {
    double[][] information =
        exposure
            .subtract(MatrixUtils.createRealMatrix(Kernels.gram(roots)))
            .scalarMultiply(1 / rows)
            .getData();
    for (int j = 0; j < information.length; j++) {
      information[0][j] = j == 0 ? 1 : 0;
      information[j][0] = information[0][j];
    }
    return information;
  }

  /** Σ w δ log(R₀ − fD₀). The log-likelihood is Σ w δ η less this. */
  double logarithms() {
    return logarithms;
  }

  /** s = mean[δ z̄] over so many rows, which at the root is mean[δ z]. */
  public double[] moment(double rows) {
    double[] moment =
        Arrays.stream(expected).mapToDouble(means -> Kernels.dot(means, events) / rows).toArray();
    moment[0] += coefficients[0];
    return moment;
  }
}
