package org.gramshare.shared.solver;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Kernels;

/**
 * People's whitened columns and their follow-up. No array is copied.
 *
 * @param whitened z by column, the intercept first
 * @param places for each row, the last of the event times at which it is still at risk, or −1
 * @param events 1 for an event, and 0 if censored
 * @param weights what each row counts for
 * @param times how many event times there are
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record SurvivalRows(
    double[][] whitened, int[] places, double[] events, double[] weights, int times) {
  /** Places each row among increasing event times. An event between two counts at the earlier. */
  public static SurvivalRows of(
      double[][] whitened, double[] followUp, double[] events, double[] eventTimes) {
    int[] places = new int[followUp.length];
    for (int i = 0; i < places.length; i++) {
      int found = Arrays.binarySearch(eventTimes, followUp[i] + 0.0);
      places[i] = Math.max(found >= 0 ? found : -found - 2, events[i] == 1 ? 0 : -1);
    }
    return new SurvivalRows(
        whitened,
        places,
        events,
        DoubleStream.generate(() -> 1).limit(places.length).toArray(),
        eventTimes.length);
  }

  /** The same rows, with weights above zero. */
  public SurvivalRows weighted(double[] others) {
    return new SurvivalRows(whitened, places, events, others, times);
  }

  /** The distinct times of the events, in order. */
  public static double[] eventTimes(double[] followUp, double[] events) {
    return IntStream.range(0, events.length)
        .filter(i -> events[i] == 1)
        .mapToDouble(i -> followUp[i] + 0.0)
        .sorted()
        .distinct()
        .toArray();
  }

  /** exp(z'g) for each row. The intercept cancels from every risk set, and is left out. */
  double[] risks(double[] coefficients) {
    double[] slopes = coefficients.clone();
    slopes[0] = 0;
    double[] risks = Kernels.combine(whitened, slopes);
    Arrays.setAll(risks, i -> Math.exp(risks[i]));
    return risks;
  }
}
