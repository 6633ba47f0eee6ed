package org.gramshare.shared.solver;

import java.util.Arrays;
import org.gramshare.shared.numeric.Kernels;

/**
 * All that a Cox model needs of some rows at each event time, by coordinate and then by time. Those
 * of a table's blocks add up.
 *
 * @param leaving Σ w exp(η) z over those for whom it is the last time at risk
 * @param failing the same over those with an event then
 * @param events Σ w over those with an event then
 * @param counts how many they are
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record RiskSums(double[][] leaving, double[][] failing, double[] events, double[] counts) {
  /** The sums at some coefficients. */
  public static RiskSums of(SurvivalRows rows, double[] coefficients) {

    double[] risks = Kernels.times(rows.weights(), rows.risks(coefficients));
    double[] failing = Kernels.times(risks, rows.events());
    return new RiskSums(
        Arrays.stream(rows.whitened())
            .map(column -> byTime(rows, Kernels.times(risks, column)))
            .toArray(double[][]::new),
        Arrays.stream(rows.whitened())
            .map(column -> byTime(rows, Kernels.times(failing, column)))
            .toArray(double[][]::new),
        byTime(rows, Kernels.times(rows.weights(), rows.events())),
        byTime(rows, rows.events()));
  }

  private static double[] byTime(SurvivalRows rows, double[] values) {
    int[] places = rows.places();
    double[] sums = new double[rows.times()];
    for (int i = 0; i < places.length; i++) {
      if (places[i] >= 0) {
        sums[places[i]] += values[i];
      }
    }
    return sums;
  }

  /** Adds other rows' sums to these, and returns these. */
  public RiskSums add(RiskSums other) {
    for (int j = 0; j < leaving.length; j++) {
      Kernels.addScaled(leaving[j], 1, other.leaving[j]);
      Kernels.addScaled(failing[j], 1, other.failing[j]);
    }
    Kernels.addScaled(events, 1, other.events);
    Kernels.addScaled(counts, 1, other.counts);
    return this;
  }
}
