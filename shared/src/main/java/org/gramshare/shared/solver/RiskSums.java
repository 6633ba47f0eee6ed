package org.gramshare.shared.solver;

import org.gramshare.shared.numeric.Kernels;

/**
 * All that a Cox model needs of some rows at each event time, by coordinate and then by time. Those
 * of a table's blocks add up.
 *
 * @param leaving Σ exp(η) z over those for whom it is the last time at risk
 * @param failing the same over those with an event then
 * @param events Σ z over those with an event then
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RiskSums(double[][] leaving, double[][] failing, double[][] events) {
  /** The sums at some coefficients. */
  public static RiskSums of(SurvivalRows rows, double[] coefficients) {
    double[] risks = rows.risks(coefficients);
    return new RiskSums(
        byTime(rows, risks),
        byTime(rows, Kernels.times(risks, rows.events())),
        byTime(rows, rows.events()));
  }

  private static double[][] byTime(SurvivalRows rows, double[] weights) {
    int[] places = rows.places();
    double[][] sums = new double[rows.whitened().length][rows.times()];
    for (int j = 0; j < sums.length; j++) {
      double[] column = rows.whitened()[j];
      for (int i = 0; i < places.length; i++) {
        if (places[i] >= 0) {
          sums[j][places[i]] += weights[i] * column[i];
        }
      }
    }
    return sums;
  }

  /** Adds other rows' sums to these, and returns these. */
  public RiskSums add(RiskSums other) {
    for (int j = 0; j < leaving.length; j++) {
      Kernels.addScaled(leaving[j], 1, other.leaving[j]);
      Kernels.addScaled(failing[j], 1, other.failing[j]);
      Kernels.addScaled(events[j], 1, other.events[j]);
    }
    return this;
  }
}
