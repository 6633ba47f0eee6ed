package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * The noise in a private release's Gram matrix, Σ w u u'. Each entry of its lower triangle has its
 * own, which is independent of the others. The size of the noise is public, and so is all else
 * here. Immutable.
 */
@Internal
public final class Noise {
  private final Guarantee guarantee;
  private final Standardisation coordinates;
  private final double radius;
  private final double[][] variances;
  private final Map<String, Double> balances;

  /**
   * Checks and keeps.
   *
   * @param radius C: a row whose covariates z are further than this from the centre has the weight
   *     w = C²/|z|²
   * @param variances of each entry, by rows that end at the diagonal
   * @param balances for each outcome that the sample is balanced for, the variance that this leaves
   *     in each entry of Σ w u μ
   * @throws GramshareException unless all are finite and above zero, with one variance for each
   *     entry
   */
  public Noise(
      Guarantee guarantee,
      Standardisation coordinates,
      double radius,
      double[][] variances,
      Map<String, Double> balances) {
    if (variances.length != coordinates.width() + 1
        || IntStream.range(0, variances.length).anyMatch(j -> variances[j].length != j + 1)
        || !Stream.of(
                Arrays.stream(variances).flatMapToDouble(Arrays::stream),
                balances.values().stream().mapToDouble(x -> x),
                DoubleStream.of(radius))
            .allMatch(values -> values.allMatch(value -> value > 0 && Double.isFinite(value)))) {
      throw INVALID_DATA.error(
          "Its noise needs a variance above zero for each entry of the Gram matrix.");
    }
    this.guarantee = guarantee;
    this.coordinates = coordinates;
    this.radius = radius;
    this.variances = Arrays.stream(variances).map(double[]::clone).toArray(double[][]::new);
    this.balances = Collections.unmodifiableMap(new LinkedHashMap<>(balances));
  }

  /**
   * The same, once the sample is balanced for these outcomes.
   *
   * @throws GramshareException unless each variance is finite and above zero
   */
  public Noise balancedFor(Map<String, Double> outcomes) {
    return new Noise(guarantee, coordinates, radius, variances, outcomes);
  }

  /** What the noise buys. */
  public Guarantee guarantee() {
    return guarantee;
  }

  /** u. */
  public Standardisation coordinates() {
    return coordinates;
  }

  /** C. */
  public double radius() {
    return radius;
  }

  /** The variance of the noise in one entry. */
  public double variance(int j, int k) {
    return variances[Math.max(j, k)][Math.min(j, k)];
  }

  /** The variance that balancing leaves, by outcome. */
  public Map<String, Double> balances() {
    return balances;
  }
}
