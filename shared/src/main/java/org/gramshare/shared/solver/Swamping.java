package org.gramshare.shared.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Noise;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.EigenDecompositionSymmetric;

/**
 * Whether a private release's noise drowns some of a model's columns. The variance allows for the
 * noise to first order, which holds only while it is small beside the Gram matrix in every
 * direction.
 *
 * @param ratio σ√p/n over the smallest eigenvalue of the model's Gram matrix, in the coordinates of
 *     the noise
 * @param blame each column's part in the directions that are drowned, from 0 to 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Swamping(double ratio, double[] blame) {
  /**
   * The noise's own largest eigenvalue is about 1.4 σ√p/n, so beyond this it can undo most of the
   * smallest.
   */
  public static final double LIMIT = 0.5;

  /**
   * The standard deviation that the noise may give the linear predictor. In simulations, intervals
   * beyond it were too wide to mean anything.
   */
  private static final double MOST_BLUR = 1;

  /**
   * A column that moves a direction less than this share of what the leading one does is not named.
   */
  private static final double WORTH_NAMING = 0.5;

  /**
   * Judges a model of an intercept and these columns. One that is constant, or follows from others,
   * is passed over.
   */
  public static Swamping of(Moments noisy, List<Combination> columns) {
    int count = columns.size();
    double[][] gram = new double[count + 1][count + 1];
    gram[0][0] = 1;
    for (int j = 0; j < count; j++) {
      for (int k = 0; k < count; k++) {
        gram[j + 1][k + 1] = columns.get(j).covariance(columns.get(k), noisy);
      }
    }
    Cholesky factor = Cholesky.of(gram);
    double[][] spread = noiseWeights(noisy, columns);
    double[] sizes = Arrays.stream(spread).mapToDouble(Kernels::norm).toArray();
    EigenDecompositionSymmetric directions =
        Matrices.eigen(Kernels.gram(factor.whitenInPlace(spread)));
    double scale = Math.sqrt(factor.rank()) / (double) noisy.n();
    double[] blame = new double[count];
    for (int i = 0; i < factor.rank() && scale * directions.getEigenvalue(i) > LIMIT; i++) {
      double[] moves =
          Kernels.times(factor.backward(directions.getEigenvector(i).toArray()), sizes);
      double largest =
          Arrays.stream(moves).skip(1).map(Math::abs).filter(move -> move > 0).max().orElse(1);
      for (int j = 0; j < count; j++) {
        blame[j] =
            Math.max(
                blame[j],
                Math.abs(moves[j + 1])
                    / largest
                    * directions.getEigenvalue(i)
                    / directions.getEigenvalue(0));
        if (Math.abs(moves[j + 1]) >= WORTH_NAMING * largest) {
          blame[j] = Math.max(blame[j], WORTH_NAMING);
        }
      }
    }
    return new Swamping(scale * directions.getEigenvalue(0), blame);
  }

  /**
   * The intercept and each centred column, as weights on u, each times the root of the noise's size
   * there.
   */
  private static double[][] noiseWeights(Moments noisy, List<Combination> columns) {
    Noise noise = noisy.noise().orElseThrow();
    double[] roots =
        IntStream.rangeClosed(0, noisy.width())
            .mapToDouble(j -> Math.pow(noise.variance(j, j), 0.25))
            .toArray();
    Combination one = Combination.constant(1);
    return Stream.concat(
            Stream.of(one), columns.stream().map(column -> column.plus(-column.mean(noisy), one)))
        .map(column -> Kernels.times(column.weightsOn(noise.coordinates()), roots))
        .toArray(double[][]::new);
  }

  /**
   * The slots that are left, in order, once the most drowned are taken out until the rest could be
   * fitted.
   */
  public static int[] clearSlots(Moments noisy, int[] slots) {
    List<Integer> clear = new ArrayList<>(Arrays.stream(slots).boxed().toList());
    while (!clear.isEmpty()) {
      Swamping found = of(noisy, clear.stream().map(Combination::slot).toList());
      if (!found.isSwamped()) {
        break;
      }
      int worst =
          IntStream.range(0, clear.size())
              .boxed()
              .max(Comparator.comparingDouble(j -> found.blame[j]))
              .orElseThrow();
      clear.remove(worst);
    }
    return clear.stream().mapToInt(slot -> slot).toArray();
  }

  /**
   * Whether the noise leaves the fitted means too uncertain for a curved link to be taken as
   * straight, as when events are few. tr(J⁻¹N)/(n J₀₀) is the variance that it gives the linear
   * predictor, on average over the people who inform the fit.
   */
  public static boolean blurs(Link link, VarianceTerm noise, double[][] information, double rows) {
    return !link.equals(Link.IDENTITY) && !(blur(noise, information, rows) <= MOST_BLUR);
  }

  private static double blur(VarianceTerm noise, double[][] information, double rows) {
    return Math.sqrt(
        Matrices.inverse(information).multiply(noise.perRow()).getTrace()
            / (rows * information[0][0]));
  }

  /** Whether no interval would hold. */
  public boolean isSwamped() {
    return !(ratio <= LIMIT);
  }

  /** The places of the columns that are drowned. */
  public IntStream swamped() {
    return IntStream.range(0, blame.length).filter(j -> blame[j] >= WORTH_NAMING);
  }
}
