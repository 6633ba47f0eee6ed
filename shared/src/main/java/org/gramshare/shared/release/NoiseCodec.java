package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Noise;
import org.gramshare.shared.data.Standardisation;
import org.gramshare.v1.PrivateMessage;

/** A private release's moments, with their noise, to and from their message. */
final class NoiseCodec {
  private NoiseCodec() {}

  static PrivateMessage encode(Moments noisy) {
    Noise noise = noisy.noise().orElseThrow();
    PrivateMessage.Builder message =
        PrivateMessage.newBuilder()
            .setNoisy(MomentsCodec.encode(noisy))
            .setEpsilon(noise.guarantee().epsilon())
            .setDelta(noise.guarantee().delta())
            .setRho(noise.guarantee().rho())
            .setRadius(noise.radius());
    for (int slot = 0; slot < noisy.width(); slot++) {
      message.addCentres(noise.coordinates().centre(slot));
      Arrays.stream(noise.coordinates().loadings(slot)).forEach(message::addLoadings);
    }
    for (int j = 0; j <= noisy.width(); j++) {
      for (int k = 0; k <= j; k++) {
        message.addVariances(noise.variance(j, k));
      }
    }
    noise
        .balances()
        .forEach(
            (outcome, variance) ->
                message.addBalancesBuilder().setOutcome(outcome).setVariance(variance));
    return message.build();
  }

  static Moments decode(PrivateMessage message) {
    Moments noisy = MomentsCodec.decode(message.getNoisy());
    Map<String, Double> balances = new LinkedHashMap<>();
    message
        .getBalancesList()
        .forEach(balance -> balances.put(balance.getOutcome(), balance.getVariance()));
    return noisy.with(
        new Noise(
            new Guarantee(message.getEpsilon(), message.getDelta(), message.getRho()),
            new Standardisation(
                array(message.getCentresList()),
                triangle(message.getLoadingsList(), noisy.width())),
            message.getRadius(),
            triangle(message.getVariancesList(), noisy.width() + 1),
            balances));
  }

  private static double[][] triangle(List<Double> entries, int rows) {
    if (entries.size() != (long) rows * (rows + 1) / 2) {
      throw INVALID_DATA.error("Its noise has the wrong number of entries.");
    }
    return IntStream.range(0, rows)
        .mapToObj(j -> array(entries.subList(j * (j + 1) / 2, (j + 1) * (j + 2) / 2)))
        .toArray(double[][]::new);
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(value -> value).toArray();
  }
}
