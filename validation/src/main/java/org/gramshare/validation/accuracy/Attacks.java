package org.gramshare.validation.accuracy;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.util.MathArrays;

/** Two attacks on a sample, written apart from the policy's own so that they can check it. */
public final class Attacks {
  private Attacks() {}

  /** The synthetic rows that equal a real row which one or two people have. */
  public static long rareCopies(Rows sample, Rows real) {
    Map<String, Long> sharers =
        Arrays.stream(byRow(real.slots()))
            .collect(Collectors.groupingBy(Arrays::toString, Collectors.counting()));
    return Arrays.stream(byRow(sample.slots()))
        .map(row -> sharers.getOrDefault(Arrays.toString(row), 0L))
        .filter(count -> count == 1 || count == 2)
        .count();
  }

  /**
   * The chance that a member is nearer to the sample than someone held out, on standardised
   * dummy-coded columns.
   */
  public static double membership(Rows members, Rows heldOut, Rows sample, Moments moments) {
    double[][] synthetic = standardised(sample, moments);
    double[] inside = nearest(standardised(members, moments), synthetic);
    double[] outside = nearest(standardised(heldOut, moments), synthetic);
    return Arrays.stream(inside)
        .flatMap(
            own -> Arrays.stream(outside).map(other -> own < other ? 1 : own == other ? 0.5 : 0))
        .average()
        .orElseThrow();
  }

  private static double[] nearest(double[][] people, double[][] sample) {
    return Arrays.stream(people)
        .parallel()
        .mapToDouble(
            person ->
                Arrays.stream(sample)
                    .mapToDouble(row -> MathArrays.distance(person, row))
                    .min()
                    .orElseThrow())
        .toArray();
  }

  private static double[][] standardised(Rows rows, Moments moments) {
    double[][] slots = rows.slots();
    IntStream.range(0, slots.length)
        .forEach(j -> Kernels.scale(slots[j], 1 / Math.sqrt(moments.covariance(j, j))));
    return byRow(slots);
  }

  private static double[][] byRow(double[][] columns) {
    return MatrixUtils.createRealMatrix(columns).transpose().getData();
  }
}
