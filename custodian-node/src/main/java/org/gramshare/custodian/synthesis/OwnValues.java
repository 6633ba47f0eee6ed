package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.gramshare.custodian.smoothing.Smoothing;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * Keeps single people's numbers out of a sample that another generator drew. Many generators pass
 * on their donors' values as they are, or clip to the real minimum and maximum.
 */
public final class OwnValues {
  /** Standard errors by which matches must exceed chance. Every number column is tested. */
  private static final double CONVINCING = 5;

  private OwnValues() {}

  /** The sample with its rare numbers smoothed, if it holds people's own. Otherwise empty. */
  public static Optional<Rows> removed(Rows sample, Rows real, RandomGenerator random) {
    Schema schema = real.schema();
    int[] numbers =
        IntStream.range(0, schema.columns().size())
            .filter(j -> Smoothing.applies(schema.column(j)))
            .toArray();
    if (Arrays.stream(numbers).noneMatch(j -> copies(sample.column(j), real.column(j)))) {
      // A survival time is held to more: it may not be a rare one even by chance.
      numbers =
          schema.hazards().stream()
              .mapToInt(hazard -> schema.indexOf(hazard.time()))
              .distinct()
              .filter(j -> hasRare(sample.column(j), real.column(j)))
              .toArray();
    }
    if (numbers.length == 0) {
      return Optional.empty();
    }
    double[][] columns = new double[schema.columns().size()][];
    Arrays.setAll(columns, sample::column);
    for (int j : numbers) {
      Smoothing smoothing =
          new Smoothing(
              schema.column(j), real.column(j), IntStream.range(0, real.count()).toArray());
      Arrays.setAll(columns[j], i -> smoothing.smooth(columns[j][i], random));
    }
    return Optional.of(Rows.deriving(schema, columns));
  }

  private static boolean hasRare(double[] sample, double[] real) {
    Map<Double, Integer> holders = holders(real);
    return Arrays.stream(sample)
        .anyMatch(
            value -> holders.getOrDefault(value + 0.0, Smoothing.SHARED_BY) < Smoothing.SHARED_BY);
  }

  private static NavigableMap<Double, Integer> holders(double[] real) {
    NavigableMap<Double, Integer> holders = new TreeMap<>();
    Arrays.stream(real).forEach(value -> holders.merge(value + 0.0, 1, Integer::sum));
    return holders;
  }

  /**
   * Rounded numbers also match by chance. A new person has the value of exactly one real row as
   * often as a real row has that of exactly one other.
   */
  private static boolean copies(double[] sample, double[] real) {
    NavigableMap<Double, Integer> holders = holders(real);
    double[] own =
        Arrays.stream(sample).filter(value -> holders.getOrDefault(value + 0.0, 0) == 1).toArray();
    if (Arrays.stream(own)
        .anyMatch(value -> value == holders.firstKey() || value == holders.lastKey())) {
      return true;
    }
    double chance =
        (1 + 2.0 * (double) holders.values().stream().filter(count -> count == 2).count())
            / real.length;
    double error = Math.sqrt(chance * (1.0 / sample.length + 2.0 / real.length));
    return (double) own.length / sample.length > chance + CONVINCING * error;
  }
}
