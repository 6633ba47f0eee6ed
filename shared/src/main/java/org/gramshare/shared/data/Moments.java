package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.numeric.Kernels;

/**
 * The Gram matrix of a table, held as n, the means and the centred cross-products of its slots.
 * That is the same information as X'X with an intercept, but a column far from zero, such as a
 * calendar year, costs no precision. Immutable.
 */
public final class Moments {
  private static final int BLOCK_ROWS = 4096;

  /** Each costs a fit, and more add nothing that shows. */
  private static final int MOST_IMPUTATIONS = 100;

  private final long n;
  private final double[] means;
  private final double[][] crossProducts;

  private final Optional<Noise> noise;
  private final List<Moments> imputations;

  private Moments(long n, double[] means, double[][] crossProducts) {
    this(n, means, crossProducts, Optional.empty(), List.of());
  }

  private Moments(
      long n,
      double[] means,
      double[][] crossProducts,
      Optional<Noise> noise,
      List<Moments> imputations) {
    this.noise = noise;
    this.imputations = imputations;
    this.n = n;
    this.means = means;
    this.crossProducts = crossProducts;
  }

  /**
   * Takes n, the means and the symmetric matrix Σ(x − x̄)(x − x̄)'.
   *
   * @throws GramshareException if n is not positive, a value is not finite, or the matrix is not
   *     symmetric with a diagonal of zero or more
   */
  public static Moments of(long n, double[] means, double[][] crossProducts) {
    int p = means.length;
    boolean valid =
        n > 0
            && crossProducts.length == p
            && Arrays.stream(crossProducts).allMatch(row -> row.length == p);
    for (int j = 0; valid && j < p; j++) {
      valid = Double.isFinite(means[j]) && crossProducts[j][j] >= 0;
      for (int k = 0; k <= j; k++) {
        valid &= Double.isFinite(crossProducts[j][k]) && crossProducts[j][k] == crossProducts[k][j];
      }
    }
    if (!valid) {
      throw INVALID_DATA.error(
          "Moments need at least one row, finite means, and a finite symmetric matrix of"
              + " cross-products with no negative sum of squares.");
    }
    return new Moments(
        n,
        means.clone(),
        Arrays.stream(crossProducts).map(double[]::clone).toArray(double[][]::new));
  }

  /**
   * Computes the moments of one or more rows.
   *
   * @throws GramshareException if there are none
   */
  public static Moments of(Rows rows) {
    if (rows.count() == 0) {
      throw INVALID_DATA.error("There are no rows to compute a Gram matrix from.");
    }
    Moments total = ofBlock(rows, 0);
    for (int from = BLOCK_ROWS; from < rows.count(); from += BLOCK_ROWS) {
      total = total.merge(ofBlock(rows, from));
    }
    return total;
  }

  /**
   * The mean of several imputations of one table. They go wherever it goes, so that a fit combines
   * them by Rubin's rules, and does not take their mean for exact.
   *
   * @throws GramshareException unless there are from 2 to 100, of one size and each exact
   */
  public static Moments ofImputations(List<Moments> imputations) {
    int count = imputations.size();
    if (count < 2
        || count > MOST_IMPUTATIONS
        || imputations.stream().anyMatch(one -> one.n != imputations.get(0).n)) {
      throw INVALID_DATA.error("There must be from 2 to 100 imputations, each of the same rows.");
    }
    Moments stacked = imputations.stream().reduce(Moments::merge).orElseThrow();
    Arrays.stream(stacked.crossProducts).forEach(row -> Kernels.scale(row, 1.0 / count));
    return new Moments(
        imputations.get(0).n,
        stacked.means,
        stacked.crossProducts,
        Optional.empty(),
        List.copyOf(imputations));
  }

  /** The imputations that these are the mean of. None if no value varies. */
  public List<Moments> imputations() {
    return imputations;
  }

  /** Whether a slot's values differ between the imputations. */
  @Internal
  public boolean varies(int slot) {
    return imputations.stream()
        .anyMatch(
            one ->
                one.means[slot] != imputations.get(0).means[slot]
                    || one.crossProducts[slot][slot]
                        != imputations.get(0).crossProducts[slot][slot]);
  }

  private static Moments ofBlock(Rows rows, int from) {
    Rows block =
        rows.count() <= BLOCK_ROWS
            ? rows
            : rows.slice(from, Math.min(rows.count(), from + BLOCK_ROWS));
    double[][] slots = block.slots();
    double[] means = new double[slots.length];
    Arrays.setAll(means, j -> centre(slots[j]));
    return new Moments(block.count(), means, Kernels.gram(slots));
  }

  private static double centre(double[] values) {
    double mean = Kernels.mean(values);
    Kernels.shift(values, -mean);
    return mean;
  }

  /**
   * The moments of these rows and another's together, by Chan, Golub and LeVeque's update.
   *
   * @throws GramshareException if their widths differ, or either has noise or imputations in it
   */
  public Moments merge(Moments other) {
    int p = width();
    if (other.width() != p) {
      throw INVALID_DATA.error(
          "Moments of %d and %d slots cannot be merged.".formatted(p, other.width()));
    }
    if (noise.isPresent()
        || other.noise.isPresent()
        || !imputations.isEmpty()
        || !other.imputations.isEmpty()) {
      throw INVALID_DATA.error(
          "Moments with noise or imputations in them cannot be merged. Fit them as two sites.");
    }
    long total = n + other.n;
    double share = (double) other.n / total;
    double[] mergedMeans = new double[p];
    double[][] merged = new double[p][p];
    for (int j = 0; j < p; j++) {
      double shift = other.means[j] - means[j];
      mergedMeans[j] = means[j] + shift * share;
      for (int k = 0; k <= j; k++) {
        double between = shift * (other.means[k] - means[k]) * (double) n * share;
        merged[j][k] = crossProducts[j][k] + other.crossProducts[j][k] + between;
        merged[k][j] = merged[j][k];
      }
    }
    return new Moments(total, mergedMeans, merged);
  }

  /**
   * These moments, known to have this noise in them. It then goes wherever they go, so that no fit
   * takes them for exact.
   *
   * @throws GramshareException if it is of another width
   */
  @Internal
  public Moments with(Noise known) {
    if (known.coordinates().width() != width()) {
      throw INVALID_DATA.error("Its noise is not of its Gram matrix's size.");
    }
    return new Moments(n, means, crossProducts, Optional.of(known), List.of());
  }

  /** The noise in them, if they are a private release's. */
  @Internal
  public Optional<Noise> noise() {
    return noise;
  }

  /** Present if they are a private release's. Then every figure here has noise in it, n too. */
  public Optional<Guarantee> guarantee() {
    return noise.map(Noise::guarantee);
  }

  /** The exact moments of some slots, in this order. A slot of −1 is zero in every row. */
  @Internal
  public Moments select(int[] slots) {
    return new Moments(
        n,
        Arrays.stream(slots).mapToDouble(j -> j < 0 ? 0 : means[j]).toArray(),
        Arrays.stream(slots)
            .mapToObj(
                j ->
                    Arrays.stream(slots)
                        .mapToDouble(k -> j < 0 || k < 0 ? 0 : crossProducts[j][k])
                        .toArray())
            .toArray(double[][]::new));
  }

  /** The number of rows. */
  public long n() {
    return n;
  }

  /** The number of slots. */
  public int width() {
    return means.length;
  }

  /** The mean of a slot. */
  public double mean(int slot) {
    return means[slot];
  }

  /** Σ(xⱼ − x̄ⱼ)(xₖ − x̄ₖ) over the rows. */
  public double crossProduct(int j, int k) {
    return crossProducts[j][k];
  }

  /** The covariance of two slots, with divisor n. */
  public double covariance(int j, int k) {
    return crossProducts[j][k] / (double) n;
  }
}
