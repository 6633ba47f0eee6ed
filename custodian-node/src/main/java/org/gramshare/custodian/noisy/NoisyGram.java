package org.gramshare.custodian.noisy;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramshare.custodian.mechanism.Curator;
import org.gramshare.custodian.mechanism.Products;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Noise;
import org.gramshare.shared.data.Standardisation;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** Asks for the weighted Gram matrix, block by block, and makes moments of it. */
final class NoisyGram {
  /**
   * The floor under each eigenvalue, in standard deviations of the noise. It is well below what a
   * fit accepts, so no interval ever rests on a direction that was raised.
   */
  private static final double FLOOR = 0.5;

  /** The same under n, which the means are divided by. */
  static final double FEWEST_ROWS = 2;

  private final Curator curator;
  private final Weighting weighting;
  private final double[][] sums;
  private final double[][] variances;

  private NoisyGram(Curator curator, Weighting weighting) {
    int size = weighting.coordinates().width() + 1;
    this.curator = curator;
    this.weighting = weighting;
    this.sums = new double[size][size];
    this.variances =
        IntStream.range(0, size).mapToObj(j -> new double[j + 1]).toArray(double[][]::new);
  }

  static Moments ask(Curator curator, Weighting weighting, Shares shares) {
    NoisyGram gram = new NoisyGram(curator, weighting);
    int[] outcomeSlots = curator.domain().outcomeSlots();
    int[] outcomes = Arrays.stream(outcomeSlots).map(slot -> slot + 1).toArray();
    gram.add(Products.ofCovariates(weighting), shares.covariates());
    Arrays.stream(outcomeSlots)
        .forEach(
            slot -> gram.add(Products.withOutcome(weighting, slot + 1), shares.withOutcome(slot)));
    gram.add(Products.amongOutcomes(weighting, outcomes), shares.amongOutcomes());
    return gram.moments(outcomes);
  }

  private void add(Products query, double share) {
    Curator.Answer answer = curator.ask(query, share);
    for (int i = 0; i < answer.sums().length; i++) {
      int j = query.entries().get(i).row();
      int k = query.entries().get(i).column();
      sums[j][k] = answer.sums()[i];
      sums[k][j] = answer.sums()[i];
      variances[Math.max(j, k)][Math.min(j, k)] = answer.deviations()[i] * answer.deviations()[i];
    }
  }

  private Moments moments(int[] outcomes) {
    Standardisation coordinates = weighting.coordinates();
    int width = coordinates.width();
    long n =
        Math.max(2, Math.round(Math.max(sums[0][0], FEWEST_ROWS * Math.sqrt(variances[0][0]))));
    RealVector totals = MatrixUtils.createRealVector(sums[0]);
    RealMatrix scatter =
        MatrixUtils.createRealMatrix(sums)
            .subtract(totals.outerProduct(totals).scalarMultiply(1 / (double) n));
    repair(
        scatter,
        Arrays.copyOfRange(weighting.covariates(), 1, weighting.covariates().length),
        outcomes);

    RealMatrix toSlots =
        MatrixUtils.createRealMatrix(
            IntStream.range(0, width).mapToObj(coordinates::weightsOf).toArray(double[][]::new));
    double[] means = toSlots.operate(meansOf(totals, n));
    toSlots.setColumn(0, new double[width]);
    RealMatrix crossProducts = Matrices.through(toSlots.transpose(), scatter);
    return Moments.of(
            n, means, crossProducts.add(crossProducts.transpose()).scalarMultiply(0.5).getData())
        .with(new Noise(curator.guarantee(), coordinates, weighting.radius(), variances, Map.of()));
  }

  private static double[] meansOf(RealVector totals, long n) {
    double[] means = totals.mapDivide((double) n).toArray();
    means[0] = 1;
    return means;
  }

  /**
   * Raises the covariates' small eigenvalues, and then those of what they leave of the outcomes.
   * The products between the two stay as they are.
   */
  private void repair(RealMatrix scatter, int[] covariates, int[] outcomes) {
    RealMatrix explained = MatrixUtils.createRealMatrix(outcomes.length, outcomes.length);
    if (covariates.length > 0) {
      RealMatrix regular = raised(scatter.getSubMatrix(covariates, covariates), covariates[0]);
      replace(scatter, covariates, regular);
      explained =
          Matrices.through(
              scatter.getSubMatrix(covariates, outcomes), Matrices.inverse(regular.getData()));
    }
    replace(
        scatter,
        outcomes,
        raised(scatter.getSubMatrix(outcomes, outcomes).subtract(explained), outcomes[0])
            .add(explained));
  }

  private RealMatrix raised(RealMatrix block, int coordinate) {
    return Matrices.withEigenvaluesAbove(
        FLOOR * Math.sqrt(variances[coordinate][coordinate]), block.getData());
  }

  private static void replace(RealMatrix matrix, int[] places, RealMatrix block) {
    for (int j = 0; j < places.length; j++) {
      for (int k = 0; k < places.length; k++) {
        matrix.setEntry(places[j], places[k], block.getEntry(j, k));
      }
    }
  }
}
