package org.gramshare.custodian.noisy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.mechanism.Counts;
import org.gramshare.custodian.mechanism.Curator;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.numeric.Kernels;

/**
 * One column's distribution, as its noisy histogram shows it.
 *
 * @param shares of each bin, which add up to 1
 * @param people about how many are in its bins
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Marginal(Domain.Measured column, double[] shares, double people) {
  /**
   * In the noise's standard deviations. One empty bin in 30,000 passes it, and would make the
   * column seem far wider than it is.
   */
  private static final double CERTAIN = 4;

  /** In the same unit: what an empty level is given, so that it can be drawn. */
  private static final double LEAST = 0.5;

  /** Asks for every measured column's. */
  static List<Marginal> ask(Curator curator, double share) {
    Curator.Answer answer = curator.ask(new Counts(curator.domain()), share);
    List<Marginal> marginals = new ArrayList<>();
    int first = 0;
    for (Domain.Measured column : curator.domain().measured()) {
      double[] counts = Arrays.copyOfRange(answer.sums(), first, first + Counts.bins(column));
      Kernels.scale(counts, 1 / answer.deviations()[first]);
      first += counts.length;
      double[] people =
          Counts.hasLevels(column)
              ? Arrays.stream(counts).map(count -> Math.max(LEAST, count)).toArray()
              : ofNumber(column, counts);
      double total = Arrays.stream(people).sum();
      Kernels.scale(people, 1 / total);
      marginals.add(new Marginal(column, people, total * answer.deviations()[0]));
    }
    return marginals;
  }

  /**
   * Keeps the bins that surely hold people, and the tails that lead away from them. The rest is
   * taken for noise.
   */
  private static double[] ofNumber(Domain.Measured column, double[] counts) {
    int last = counts.length - 1;
    int mode =
        IntStream.rangeClosed(0, last)
            .boxed()
            .max(Comparator.comparingDouble(bin -> counts[bin]))
            .orElseThrow();
    double[] people = new double[counts.length];
    if (isFlag(column, counts)) {
      people[0] = Math.max(LEAST, counts[0]);
      people[last] = Math.max(LEAST, counts[last]);
      return people;
    }
    int[] sure =
        IntStream.rangeClosed(0, last)
            .filter(bin -> counts[bin] > CERTAIN || bin == mode)
            .toArray();
    for (int i = 0; i < sure.length; i++) {
      people[sure[i]] = Math.max(LEAST, counts[sure[i]]);
      followTail(counts, sure[i], -1, i == 0 ? sure[i] : (sure[i] - sure[i - 1]) / 2, people);
      followTail(
          counts,
          sure[i],
          1,
          i == sure.length - 1 ? last - sure[i] : (sure[i + 1] - sure[i] - 1) / 2,
          people);
    }
    // A column that is constant in the sample could not be aligned.
    int beside = mode == last ? last - 1 : mode + 1;
    people[beside] = Math.max(LEAST, people[beside]);
    return people;
  }

  private static boolean isFlag(Domain.Measured column, double[] counts) {
    return column.bounds().equals(new Domain.Range(0, 1))
        && Arrays.stream(counts, 1, counts.length - 1).allMatch(count -> count < CERTAIN)
        && Arrays.stream(counts, 1, counts.length - 1).sum()
            < CERTAIN * Math.sqrt(Counts.INNER_BINS);
  }

  /**
   * Takes 1, 2, 4 … bins at a time, since a longer run shows a thinner tail, for as long as a run
   * stands above its noise.
   */
  private static void followTail(
      double[] counts, int from, int direction, int room, double[] people) {
    for (int taken = 0, length = 1; taken < room; taken += length, length *= 2) {
      int[] run =
          IntStream.rangeClosed(taken + 1, Math.min(room, taken + length))
              .map(step -> from + direction * step)
              .toArray();
      double total = Arrays.stream(run).mapToDouble(bin -> counts[bin]).sum();
      if (total < Math.sqrt(run.length)) {
        return;
      }
      Arrays.stream(run).forEach(bin -> people[bin] = total / run.length);
    }
  }

  /**
   * A number's values at some rising probabilities, rounded to about a ten-thousandth of its
   * bounds.
   */
  double[] quantiles(double[] probabilities) {
    Domain.Range bounds = column.bounds();
    int decimals = 4 - (int) Math.floor(Math.log10(bounds.width()));
    double[] values = new double[probabilities.length];
    int bin = 0;
    double below = 0;
    for (int i = 0; i < values.length; i++) {
      while (bin < shares.length - 1 && probabilities[i] >= below + shares[bin]) {
        below += shares[bin++];
      }
      double place = (bin - 1 + (probabilities[i] - below) / shares[bin]) / Counts.INNER_BINS;
      values[i] =
          bin == 0
              ? bounds.least()
              : bin == shares.length - 1
                  ? bounds.most()
                  : Math.max(
                      bounds.least(),
                      Math.min(
                          bounds.most(),
                          Math.rint(
                                  (bounds.least() + place * bounds.width())
                                      * Math.pow(10, decimals))
                              / Math.pow(10, decimals)));
    }
    return values;
  }
}
