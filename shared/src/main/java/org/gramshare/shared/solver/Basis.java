package org.gramshare.shared.solver;

import static org.gramshare.shared.Reason.SAMPLE_LACKS_RANK;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.Standardisation;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The intercept and some slots of one site, in whitened coordinates z. A slot that is constant, or
 * depends on earlier ones, adds no coordinate.
 */
public final class Basis {
  private final Moments moments;
  private final int[] slots;
  private final Cholesky factor;

  /** Takes the slots in the release's order. */
  public Basis(Moments moments, int[] slots) {
    this.moments = moments;
    this.slots = slots.clone();
    double[][] covariance = new double[slots.length][slots.length];
    for (int j = 0; j < slots.length; j++) {
      for (int k = 0; k < slots.length; k++) {
        covariance[j][k] = moments.covariance(slots[j], slots[k]);
      }
    }
    this.factor = Cholesky.of(covariance);
  }

  /** The basis of every slot. */
  public static Basis ofAll(Moments moments) {
    return new Basis(moments, IntStream.range(0, moments.width()).toArray());
  }

  /** The number of coordinates, with the intercept, which is coordinate 0. */
  public int size() {
    return 1 + factor.rank();
  }

  /** The slots, in the order of {@link #slotWeights}. */
  public int[] slots() {
    return slots.clone();
  }

  /** The slots that give coordinates 1 and up. */
  public int[] keptSlots() {
    return Arrays.stream(factor.kept()).map(j -> slots[j]).toArray();
  }

  /**
   * mean[v z] over the real rows. For a v inside the basis these are its coordinates, and for an
   * outcome they are t, which is also θ.
   */
  public double[] project(Combination v) {
    double[] covariances = new double[slots.length];
    Arrays.setAll(covariances, j -> v.covariance(Combination.slot(slots[j]), moments));
    double[] coordinates = new double[size()];
    coordinates[0] = v.mean(moments);
    System.arraycopy(factor.forward(covariances), 0, coordinates, 1, factor.rank());
    return coordinates;
  }

  /** The variance of v that the basis does not explain, over the real rows. */
  public double residualVariance(Combination v) {
    double[] explained = Arrays.copyOfRange(project(v), 1, size());
    return Math.max(0, v.covariance(v, moments) - Kernels.dot(explained, explained));
  }

  /** The weight of each of the basis's slots in z'b, for whitened coefficients b. */
  public double[] slotWeights(double[] coefficients) {
    return factor.backward(Arrays.copyOfRange(coefficients, 1, size()));
  }

  /** R⁻¹, which takes whitened coefficients to those of the intercept and the kept slots. */
  public RealMatrix toCoefficients() {
    RealMatrix root = MatrixUtils.createRealIdentityMatrix(size());
    int[] kept = keptSlots();
    for (int j = 0; j < kept.length; j++) {
      root.setColumn(j + 1, project(Combination.slot(kept[j])));
    }
    return Matrices.inverseOfUpper(root);
  }

  /** Each coordinate of z, as a row of weights on some other coordinates u. */
  public RealMatrix weightsOn(Standardisation coordinates) {
    double[][] own =
        Stream.concat(
                Stream.of(Combination.constant(1)),
                Arrays.stream(keptSlots()).mapToObj(Combination::slot))
            .map(column -> column.weightsOn(coordinates))
            .toArray(double[][]::new);
    return toCoefficients().transposeMultiply(MatrixUtils.createRealMatrix(own));
  }

  /** z for any rows, by column, with no alignment. */
  public double[][] whiten(Rows rows) {
    double[][] centred = new double[slots.length][];
    for (int j : factor.kept()) {
      centred[j] = rows.slot(slots[j]);
      Kernels.shift(centred[j], -moments.mean(slots[j]));
    }
    return withIntercept(factor.whitenInPlace(centred), rows.count());
  }

  /**
   * z for the sample after "whiten-recolor", by column, so that mean[z z'] is the identity.
   *
   * @throws GramshareException if the sample does not span the basis
   */
  public double[][] align(Rows sample) {
    return tryAlign(sample)
        .orElseThrow(() -> lacksRank(sample.schema(), lacking(sample).orElseThrow().slot()));
  }

  /** As {@link #align}, but empty for a sample that does not span the basis. */
  public Optional<double[][]> tryAlign(Rows sample) {
    double[][] centred = centred(sample);
    Cholesky own = Cholesky.of(covariance(centred));
    return own.firstDependent().isPresent()
        ? Optional.empty()
        : Optional.of(withIntercept(own.whitenInPlace(centred), sample.count()));
  }

  /**
   * z for each stratum's sample, by column. Each is centred by itself, and then all are whitened
   * alike, so that the weighted mean of their mean[z z'] is the identity.
   *
   * @param weights each stratum's share of the real rows
   * @throws GramshareException if the samples do not span the basis within their strata
   */
  public List<double[][]> alignStrata(List<Rows> samples, double[] weights) {
    List<double[][]> centred = samples.stream().map(this::centred).toList();
    double[][] pooled = new double[factor.rank()][factor.rank()];
    for (int k = 0; k < samples.size(); k++) {
      double[][] covariance = covariance(centred.get(k));
      for (int j = 0; j < pooled.length; j++) {
        Kernels.addScaled(pooled[j], weights[k], covariance[j]);
      }
    }
    Cholesky own = Cholesky.of(pooled);
    if (own.firstDependent().isPresent()) {
      throw lacksRank(samples.get(0).schema(), keptSlots()[own.firstDependent().getAsInt()]);
    }
    return IntStream.range(0, samples.size())
        .mapToObj(k -> withIntercept(own.whitenInPlace(centred.get(k)), samples.get(k).count()))
        .toList();
  }

  /** How far z moves, without its intercept, when every slot of the schema moves by so much. */
  public double[] shift(double[] ofSlots) {
    return factor.forward(Arrays.stream(slots).mapToDouble(slot -> ofSlots[slot]).toArray());
  }

  private static GramshareException lacksRank(Schema schema, int slot) {
    String term = schema.slotNames().get(slot);
    return SAMPLE_LACKS_RANK
        .error(
            ("In the sample, '%s' is constant or follows from other columns, though not in the real"
                    + " rows. Leave it out, or ask the custodian for a larger sample.")
                .formatted(term))
        .with("term", term);
  }

  /**
   * A slot that follows from earlier ones in a sample, and the combination that is constant there.
   */
  public record Lack(int slot, Combination constantInSample) {}

  /** The first way in which a sample fails to span the basis, if there is one. */
  public Optional<Lack> lacking(Rows sample) {
    double[][] covariance = covariance(centred(sample));
    Cholesky own = Cholesky.of(covariance);
    int[] kept = keptSlots();
    return own.firstDependent().stream()
        .mapToObj(
            j -> {
              double[] weights = own.solve(covariance[j]);
              Combination constant = Combination.slot(kept[j]);
              for (int k = 0; k < j; k++) {
                constant = constant.plus(-weights[k], Combination.slot(kept[k]));
              }
              return new Lack(kept[j], constant);
            })
        .findFirst();
  }

  private double[][] centred(Rows sample) {
    double[][] columns = Arrays.stream(keptSlots()).mapToObj(sample::slot).toArray(double[][]::new);
    Arrays.stream(columns).forEach(column -> Kernels.shift(column, -Kernels.mean(column)));
    return columns;
  }

  private static double[][] covariance(double[][] centred) {
    double[][] covariance = Kernels.gram(centred);
    Arrays.stream(covariance).forEach(row -> Kernels.scale(row, 1.0 / centred[0].length));
    return covariance;
  }

  private static double[][] withIntercept(double[][] columns, int rows) {
    double[][] z = new double[columns.length + 1][];
    z[0] = new double[rows];
    Arrays.fill(z[0], 1);
    System.arraycopy(columns, 0, z, 1, columns.length);
    return z;
  }
}
