package org.gramshare.custodian.smoothing;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.numeric.Kernels;

/**
 * What the donors of one number column pass on. A rare number becomes a point between two means of
 * ten neighbours in rank, so it is never an extreme. A whole number is then rounded at random,
 * which keeps the mean.
 */
public final class Smoothing {
  /** A number that fewer rows share is never passed on as it is. */
  public static final int SHARED_BY = 10;

  private final boolean whole;
  private final double[] values;
  private final double[] sorted;
  private final double[] windowMeans;

  /** For a donor with a rare value, its rank among the donors; −1 for one with a common value. */
  private final int[] rareRanks;

  private final double[] reaches;

  /** Takes every row's value, and the rows that are donors. A filled value is no neighbour. */
  public Smoothing(Column column, double[] values, int[] donors) {
    this.whole = column.type() != Column.Type.NUMBER;
    this.values = values;
    this.sorted = Arrays.stream(donors).mapToDouble(row -> values[row]).sorted().toArray();
    int window = Math.min(SHARED_BY, sorted.length);
    this.windowMeans = new double[sorted.length - window + 1];
    Arrays.setAll(windowMeans, i -> Kernels.mean(Arrays.copyOfRange(sorted, i, i + window)));
    this.rareRanks = new int[values.length];
    this.reaches = new double[values.length];
    int[] ties = new int[sorted.length];
    for (int row : donors) {
      int first = indexOf(sorted, values[row]);
      rareRanks[row] = isCommon(values[row], first) ? -1 : first + ties[first]++;
    }
  }

  /** Whether a column has numbers to smooth. */
  public static boolean applies(Column column) {
    return column.derivation() == null && !column.isFactor() && column.type() != Column.Type.FLAG;
  }

  /**
   * Lets the rare numbers of a leaf's donors stray. Ten neighbours among all rows are much closer
   * than the next donor of a small group, so whoever knows a person's group could pick out their
   * number. The reach is about two donors each way, and the same up as down, which keeps the tails.
   */
  public void widen(int[] leaf) {
    int[] rare =
        Arrays.stream(leaf)
            .filter(row -> rareRanks[row] >= 0)
            .boxed()
            .sorted(Comparator.comparingInt(row -> rareRanks[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int i = 0; i < rare.length; i++) {
      int rank = rareRanks[rare[i]];
      double around =
          (rareRanks[rare[Math.min(rare.length - 1, i + 2)]] - rareRanks[rare[Math.max(0, i - 2)]])
              / 2.0;
      reaches[rare[i]] = Math.min(around, Math.min(rank, sorted.length - 1 - rank));
    }
  }

  /** What a donor passes on. */
  public double donate(int row, RandomGenerator random) {
    if (rareRanks[row] < 0) {
      return values[row];
    }
    return blurred(
        rareRanks[row] + (reaches[row] > 0 ? random.nextDouble(-reaches[row], reaches[row]) : 0),
        random);
  }

  /** A number from elsewhere, as a donor of its rank would pass it on. */
  public double smooth(double value, RandomGenerator random) {
    int rank = indexOf(sorted, value);
    return isCommon(value, rank) ? value : blurred(rank, random);
  }

  private boolean isCommon(double value, int firstRank) {
    return firstRank + SHARED_BY <= sorted.length && sorted[firstRank + SHARED_BY - 1] == value;
  }

  private boolean isRare(double value) {
    int first = indexOf(sorted, value);
    return sorted[first] == value && !isCommon(value, first);
  }

  private double blurred(double rank, RandomGenerator random) {
    int last = windowMeans.length - 1;

    double stray = random.nextDouble();
    double position = Math.max(0, Math.min(last, rank - SHARED_BY / 2.0 + stray));
    if (!whole && last > 0 && position % last == 0 && isRare(windowMeans[(int) position])) {
      // The outermost mean happens to be somebody's number, so it moves towards the next.
      position = position == 0 ? stray : last - stray;
    }
    int below = (int) position;
    double value =
        windowMeans[below]
            + (position - below) * (windowMeans[Math.min(last, below + 1)] - windowMeans[below]);
    if (!whole) {
      return value;
    }
    double rounded = Math.floor(value + random.nextDouble());
    return Math.min(Math.floor(windowMeans[last]), Math.max(Math.ceil(windowMeans[0]), rounded));
  }

  /**
   * The first place of a value, or of the next above, or the last. It takes −0 for 0. A
   * difference's sign moves the search on, where a branch would be mispredicted half the time.
   */
  public static int indexOf(double[] sorted, double value) {
    int low = 0;
    for (int left = sorted.length; left > 1; left -= left / 2) {
      int half = left / 2;
      low += half & (int) (Double.doubleToRawLongBits(sorted[low + half - 1] - value + 0.0) >> 63);
    }
    return low;
  }
}
