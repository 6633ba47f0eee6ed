package org.gramshare.custodian.noisy;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Standardisation;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Swamping;

/**
 * Chooses the coordinates in which the noise is added, and the radius, from rows whose columns are
 * drawn independently. Whitening those removes the collinearity that the coding itself makes, as
 * between a factor's levels or a number and its square. The noise would otherwise swamp every such
 * term.
 */
final class Standardising {

  /** This share of those rows usually keep their whole weight. */
  private static final double WITHIN_RADIUS = 0.99;

  /**
   * In a small table the radius shrinks, until the noise would spare a Gram matrix with this
   * smallest eigenvalue.
   */
  private static final double USUAL_EIGENVALUE = 0.16;

  /** But this share always keep it. */
  private static final double ALWAYS_WITHIN = 0.9;

  /**
   * Rare levels could push the radius, and with it everyone's noise, far out. For skewed numbers,
   * so much for each coordinate and so much more is enough for C².
   */
  private static final double FURTHEST = 3;

  private static final double FURTHER = 10;

  /**
   * Where the model fits extreme people badly, their weights move its estimates, and by more
   * standard errors the larger the table. So the radius grows for as long as the noise stays within
   * this share of the real rows' own variance.
   */
  private static final double AFFORDABLE_NOISE = 0.5;

  /**
   * The share of the outcome's variance that a clinical model is taken to explain, before any is
   * fitted.
   */
  private static final double USUALLY_EXPLAINED = 0.2;

  /** Real columns are extreme together, so their rows reach further than independent ones. */
  private static final double BEYOND_THE_ROWS = 1.5;

  /**
   * The least scale of a level's indicator, so that a rare level's people keep most of their
   * weight.
   */
  private static final double INDICATOR_SCALE = 0.2;

  /** The least scale of any other slot, as a share of its range. */
  private static final double LEAST_SCALE = 1e-4;

  private Standardising() {}

  static Weighting of(Shares shares, double rho, double people, Rows rows) {
    Domain domain = shares.domain();
    Moments moments = Moments.of(rows);
    double[] centres = IntStream.range(0, moments.width()).mapToDouble(moments::mean).toArray();
    double[][] loadings = new double[centres.length][];
    int[] covariates = domain.covariates();
    for (int slot : domain.outcomeSlots()) {
      Domain.Range range = domain.ranges().get(slot);
      loadings[slot] = new double[slot + 1];
      loadings[slot][slot] = Math.max(range.most() - centres[slot], centres[slot] - range.least());
    }
    for (int slot : covariates) {
      boolean indicator =
          Arrays.stream(rows.slot(slot)).allMatch(value -> value == 0 || value == 1);
      loadings[slot] =
          loadingsOf(
              slot,
              covariates,
              moments,
              loadings,
              indicator ? INDICATOR_SCALE : LEAST_SCALE * domain.ranges().get(slot).width());
    }
    Standardisation coordinates = new Standardisation(centres, loadings);
    int size = covariates.length + 1;
    double[] squares =
        Weighting.ofSlots(coordinates, covariates, 1).squaredLengths(coordinates.of(rows));
    Arrays.sort(squares);
    double needed =
        Math.min(squares[(int) (WITHIN_RADIUS * squares.length)], FURTHEST * size + FURTHER);
    double affordable =
        domain.outcomes().keySet().stream()
            .mapToInt(domain::slotOf)
            .mapToDouble(
                slot ->
                    affordable(
                        people,
                        moments.covariance(slot, slot) / Math.pow(loadings[slot][slot], 2),
                        rho * shares.covariates(),
                        rho * shares.withOutcome(slot)))
            .min()
            .orElseThrow();
    double usual =
        Math.max(needed, Math.min(affordable, BEYOND_THE_ROWS * squares[squares.length - 1]));
    double unswamped =
        Swamping.LIMIT
            * USUAL_EIGENVALUE
            * people
            * Math.sqrt(2 * rho * shares.covariates() / size);
    double least = Math.min(needed, squares[(int) (ALWAYS_WITHIN * squares.length)]);
    return Weighting.ofSlots(
        coordinates, covariates, Math.sqrt(Math.max(least, Math.min(usual, unswamped))));
  }

  /**
   * The C² at which σ_t² + σ_G²|θ|²/2 is the affordable share of n Var(y), for an outcome y in its
   * own coordinate.
   */
  private static double affordable(
      double people, double variance, double rhoOfCovariates, double rhoWithOutcome) {
    double quadratic = USUALLY_EXPLAINED * variance / (4 * rhoOfCovariates);
    double linear = 1 / (2 * rhoWithOutcome);
    double allowed = AFFORDABLE_NOISE * people * variance;
    return 2 * allowed / (linear + Math.sqrt(linear * linear + 4 * quadratic * allowed));
  }

  /**
   * One row of a Cholesky factor of the covariates' covariance, with a floor under its diagonal.
   */
  private static double[] loadingsOf(
      int slot, int[] covariates, Moments moments, double[][] loadings, double leastScale) {
    double[] row = new double[slot + 1];
    Arrays.stream(covariates)
        .filter(earlier -> earlier < slot)
        .forEach(
            earlier ->
                row[earlier] =
                    (moments.covariance(slot, earlier) - Kernels.dot(loadings[earlier], row))
                        / loadings[earlier][earlier]);
    row[slot] =
        Math.sqrt(
            Math.max(
                leastScale * leastScale, moments.covariance(slot, slot) - Kernels.dot(row, row)));
    return row;
  }
}
