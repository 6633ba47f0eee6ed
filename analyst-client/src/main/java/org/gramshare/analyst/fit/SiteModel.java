package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.CONSTANT_OUTCOME;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.SiteDesign;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.CoxSample;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.FollowUp;
import org.gramshare.shared.solver.NoiseVariance;
import org.gramshare.shared.solver.Swamping;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * One site's side of the equation, in its own whitened coordinates. The sample is touched only when
 * needed.
 */
final class SiteModel {
  /** Rounding leaves residuals of about 1e-12 of the outcome, and this is the square of that. */
  private static final double FLAT = 1e-24;

  private final SiteData data;
  private final SiteDesign design;
  private final Glm.Estimator estimator;
  private final Basis basis;
  private final double[] leastSquares;
  private final Optional<Aligned> stacked;
  private final double weight;
  private double @Nullable [][] whitened;

  /** The z and ỹ of a sample that was aligned together with others. */
  record Aligned(Supplier<double[][]> whitened, Supplier<double[]> outcome) {}

  SiteModel(SiteData data, SiteDesign design, Glm.Estimator estimator) {
    this(
        data,
        design,
        estimator,
        clearFirst(data.moments(), design.basisSlots()),
        Optional.empty(),
        1);
  }

  /**
   * Alignment passes a slot's noise on to those after it, so any that are swamped go last. A model
   * may join them with others.
   */
  private static int[] clearFirst(Moments moments, int[] slots) {
    return moments.noise().isEmpty()
        ? slots
        : IntStream.concat(Arrays.stream(Swamping.clearSlots(moments, slots)), Arrays.stream(slots))
            .distinct()
            .toArray();
  }

  private SiteModel(
      SiteData data,
      SiteDesign design,
      Glm.Estimator estimator,
      int[] slots,
      Optional<Aligned> stacked,
      double weight) {
    this.weight = weight;
    this.data = data;
    this.design = design;
    this.estimator = estimator;
    this.stacked = stacked;
    this.basis = new Basis(data.moments(), slots);
    this.leastSquares = basis.project(design.outcome());
  }

  /** One of a {@link Stack}, with the outcome's covariances stretched by a factor. */
  static SiteModel ofStratum(
      SiteData data, SiteDesign design, int[] slots, double stretch, Aligned aligned) {
    SiteModel site =
        new SiteModel(data, design, Glm.Estimator.CORRECTED, slots, Optional.of(aligned), 1);
    IntStream.range(1, site.size()).forEach(j -> site.leastSquares[j] *= stretch);
    return site;
  }

  /** The same site, with each of its rows counting for so much. */
  SiteModel weighted(double each) {
    return new SiteModel(data, design, estimator, basis.slots(), stacked, each);
  }

  /** How many imputations differ in what the model reads. One if none does. */
  int imputations() {
    return IntStream.concat(
                Arrays.stream(basis.slots()),
                design.outcome().slots().stream().mapToInt(slot -> slot))
            .anyMatch(data.moments()::varies)
        ? data.moments().imputations().size()
        : 1;
  }

  /** The site in one imputation. If it has fewer, they are used again. */
  SiteModel imputed(int index) {
    int count = imputations();
    return count == 1
        ? this
        : new SiteModel(
            new SiteData(name(), data.moments().imputations().get(index % count), data.sample()),
            design,
            estimator,
            basis.slots(),
            stacked,
            weight);
  }

  /** What each of its rows counts for. It is 1 unless some site is noisy. */
  double weight() {
    return weight;
  }

  boolean isNoisy() {
    return data.moments().noise().isPresent();
  }

  /** The released columns that the outcome is read from. */
  List<String> outcomeColumns() {
    return design.outcome().slots().stream()
        .map(slot -> data.schema().column(data.schema().columnOfSlot(slot)).name())
        .distinct()
        .toList();
  }

  /**
   * What balancing left in the equation of this outcome, if the site is noisy and its sample is
   * balanced for it.
   */
  Optional<Double> balanceVariance() {
    return data.moments()
        .noise()
        .filter(unused -> outcomeColumns().size() == 1)
        .map(noise -> noise.balances().get(outcomeColumns().get(0)));
  }

  /** What the noise adds, at a root with this mean[μ z]. */
  VarianceTerm noise(Family family, double[] projection) {
    return isNoisy()
        ? new NoiseVariance(
            data.moments(),
            basis,
            design.outcome(),
            projection,
            family.isLinear() ? 0 : balanceVariance().orElseThrow())
        : () -> MatrixUtils.createRealMatrix(size(), size());
  }

  String name() {
    return data.site();
  }

  SiteData data() {
    return data;
  }

  SiteDesign design() {
    return design;
  }

  double n() {
    return (double) data.moments().n();
  }

  int m() {
    return data.sample().count();
  }

  /** This site's part of the space of some columns. */
  ModelSpace.Part part(List<Combination> columns) {
    return new ModelSpace.Part(
        weight * n(),
        MatrixUtils.createRealMatrix(columns.stream().map(basis::project).toArray(double[][]::new))
            .transpose());
  }

  /**
   * The map to its coordinates from orthonormal ones for the model at this site alone. The first is
   * the intercept.
   */
  RealMatrix ownSpace() {
    return ModelSpace.of(
            List.of(
                part(
                    Stream.concat(design.columns().stream(), design.merged().values().stream())
                        .toList())))
        .pooling()
        .shares()
        .get(0)
        .map();
  }

  /** The number of coordinates. */
  int size() {
    return basis.size();
  }

  double[] project(Combination column) {
    return basis.project(column);
  }

  double[] offset() {
    return basis.project(design.offset());
  }

  /** The real rows' least-squares coefficients θ, which here are also X'y/n. */
  double[] leastSquares() {
    return leastSquares.clone();
  }

  /**
   * The real rows' weighted sum of squared residuals, at coefficients this far from the least
   * squares.
   */
  double squaresWith(double[] distance) {
    return weight * n() * (residualVariance() + Kernels.dot(distance, distance));
  }

  /** The mean squared residual of the least squares. */
  private double residualVariance() {
    return basis.residualVariance(design.outcome());
  }

  boolean isAligned() {
    return estimator == Glm.Estimator.CORRECTED || estimator == Glm.Estimator.NAIVE;
  }

  /** The sample's z, by column. */
  double[][] whitened() {
    if (stacked.isPresent()) {
      return stacked.get().whitened().get();
    }
    if (whitened == null) {

      double[][] aligned = aligned();
      whitened = isAligned() ? aligned : basis.whiten(data.sample());
    }
    return whitened;
  }

  /**
   * The site's side of a Cox model.
   *
   * @throws GramshareException if the sample does not span the basis, or has no event
   */
  CoxSample survival(FollowUp followUp, Ties ties) {
    aligned();
    if (followUp.eventTimes(data.sample()).length == 0) {
      throw constantOutcome(name());
    }
    return CoxSample.of(data.moments(), data.sample(), basis, followUp, ties);
  }

  private double[][] aligned() {
    try {
      return basis.align(data.sample());
    } catch (GramshareException e) {
      throw e.restated(name() + ": " + e.getMessage()).with("site", name());
    }
  }

  /**
   * What mean[μ z] has to equal. Without alignment, the paper's equation has mean[(z'θ) z] there.
   */
  double[] target() {
    return estimator == Glm.Estimator.UNALIGNED
        ? Kernels.weightedMean(whitened(), Kernels.combine(whitened(), leastSquares))
        : leastSquares();
  }

  /** The real rows' least-squares coefficients of the outcome less the offset. */
  double[] leastSquaresLessOffset() {
    return Kernels.minus(leastSquares, offset());
  }

  /** Each row's influence on the residual of the equation, by column. */
  double[][] influence(FittedRows fitted) {
    if (isAligned()) {
      return fitted.influence(fitted.leftSide());
    }
    double[] residual =
        estimator == Glm.Estimator.UNALIGNED
            ? Kernels.minus(fitted.means(), Kernels.combine(whitened(), leastSquares))
            : fitted.means();
    return Arrays.stream(whitened())
        .map(column -> Kernels.times(column, residual))
        .toArray(double[][]::new);
  }

  /** ỹ, aligned as a last column: the real fit plus the sample's residual at the real scale. */
  double[] outcome() {
    if (stacked.isPresent()) {
      return stacked.get().outcome().get();
    }
    double[] outcome = design.outcome().values(data.sample());
    if (!isAligned()) {
      return outcome;
    }
    double size = Kernels.dot(outcome, outcome) / m();
    Kernels.addScaled(
        outcome, -1, Kernels.combine(whitened(), Kernels.weightedMean(whitened(), outcome)));
    double own = Kernels.dot(outcome, outcome) / m();
    double real = residualVariance();
    boolean flat = own <= FLAT * size;
    if (flat
        && real
            > Cholesky.ROUNDING * design.outcome().covariance(design.outcome(), data.moments())) {
      throw constantOutcome(name());
    }
    Kernels.scale(outcome, flat ? 0 : Math.sqrt(real / own));
    Kernels.addScaled(outcome, 1, Kernels.combine(whitened(), leastSquares));
    return outcome;
  }

  static GramshareException constantOutcome(String site) {
    return CONSTANT_OUTCOME
        .error(
            "In the sample of "
                + site
                + " the outcome does not vary, so its variance cannot be estimated. Ask the custodian for a larger sample.")
        .with("site", site);
  }
}
