package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.ALIASED;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.VarianceTerm;
import org.jspecify.annotations.Nullable;

/**
 * A consortium's strata as the sites of one model. Only their pooled covariance is known, so their
 * samples are aligned to it together. Used by one thread.
 */
final class Stack {
  /**
   * A column with less than this share of its variance within sites is taken for a property of
   * sites, since rounding alone can leave a few percent.
   */
  private static final double LEAST_WITHIN = 0.05;

  /** A count's squared error, as a share of the count. By chance it is about 2. */
  private static final double MATCHED = 0.1;

  private final SiteModel whole;
  private final Strata strata;
  private final List<Rows> samples;
  private final StrataMeans means;
  private final List<Moments> moments;
  private final Basis within;
  private final double[] weights;
  private @Nullable List<double[][]> whitened;
  private @Nullable List<double[]> outcomes;

  private Stack(
      SiteModel whole,
      Strata strata,
      List<Rows> samples,
      StrataMeans means,
      List<Moments> moments) {
    this.whole = whole;
    this.strata = strata;
    this.samples = samples;
    this.means = means;
    this.moments = moments;
    this.within = new Basis(moments.get(0), rarestFirst(whole));
    this.weights = moments.stream().mapToDouble(own -> (double) own.n() / whole.n()).toArray();
  }

  /**
   * Takes the release as one site.
   *
   * @throws GramshareException if a column hardly varies within sites
   */
  static Stack of(SiteModel whole, Strata strata) {
    List<Rows> samples = strata.split(whole.data().sample());
    StrataMeans means = StrataMeans.of(whole.data().moments(), strata, samples);
    Stack stack = new Stack(whole, strata, samples, means, means.moments());
    stack.checkVariesWithin();
    return stack;
  }

  /**
   * What differs between the sites that gave no means passes for variation within sites, so more
   * must be left if they are many.
   */
  private void checkVariesWithin() {
    double least = Math.min(0.5, LEAST_WITHIN + 2 * (double) strata.rowsWithoutMeans() / whole.n());
    Basis pooled = new Basis(whole.data().moments(), within.slots());
    int[] kept = pooled.keptSlots();
    int[] keptWithin = within.keptSlots();
    for (int j = 0; j < kept.length; j++) {
      Combination slot = Combination.slot(kept[j]);
      if (j == keptWithin.length
          || keptWithin[j] != kept[j]
          || Math.pow(within.project(slot)[j + 1] / pooled.project(slot)[j + 1], 2) < least) {
        String term = whole.data().schema().slotNames().get(kept[j]);
        throw ALIASED
            .error(
                "'"
                    + term
                    + "' varies almost only between the consortium's sites, so it cannot be told from their intercepts. Leave it out of the formula, or use a common intercept.")
            .with("terms", List.of(term));
      }
    }
  }

  /**
   * Alignment mends a column by adding some of the earlier ones. So with a rare level first, its
   * people get their real means of the other columns. With it last, everyone else would get a
   * little of the level.
   */
  private static int[] rarestFirst(SiteModel whole) {
    Schema schema = whole.data().schema();
    return Arrays.stream(whole.design().basisSlots())
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                slot ->
                    Combination.indicators(schema, schema.columnOfSlot(slot)).isEmpty()
                        ? 1
                        : whole.data().moments().covariance(slot, slot)))
        .mapToInt(slot -> slot)
        .toArray();
  }

  /** One site for each stratum. */
  List<SiteModel> sites(Family family) {
    double stretch = family.link().upperLimit() == 1 ? stretch() : 1;
    return IntStream.range(0, samples.size())
        .mapToObj(
            k ->
                SiteModel.ofStratum(
                    new SiteData(strata.all().get(k).name(), moments.get(k), samples.get(k)),
                    whole.design(),
                    within.slots(),
                    stretch,
                    new SiteModel.Aligned(() -> whitened().get(k), () -> outcomes().get(k))))
        .toList();
  }

  /**
   * Within a site, a risk's covariance with the columns grows with p(1 − p). Small sites with
   * different risks have less of that than one stratum with their mean risk, and so one intercept
   * would shrink the slopes. This factor undoes it. The spread that chance alone gives the sites'
   * risks does not count.
   */
  private double stretch() {
    Combination outcome = whole.design().outcome();
    double[] risks = moments.stream().mapToDouble(outcome::mean).toArray();
    double ofStrata =
        IntStream.range(0, risks.length)
            .mapToDouble(k -> (double) moments.get(k).n() * risks[k] * (1 - risks[k]))
            .sum();
    double shared = risks[risks.length - 1];
    double ofSites =
        means.between().stream().mapToDouble(root -> Math.pow(outcome.shift(root), 2)).sum()
            - strata.between().map(some -> some.sites() - 1).orElse(0) * shared * (1 - shared);
    return ofSites > 0 && ofSites < ofStrata ? ofStrata / (ofStrata - ofSites) : 1;
  }

  private List<double[][]> whitened() {
    if (whitened == null) {
      whitened = within.alignStrata(samples, weights);
    }
    return whitened;
  }

  /** ỹ, aligned as a last column, as {@link SiteModel#outcome} does for one site. */
  private List<double[]> outcomes() {
    if (outcomes == null) {
      Combination outcome = whole.design().outcome();
      List<double[]> values = samples.stream().map(outcome::values).toList();
      double[] slopes = new double[within.size()];
      for (int k = 0; k < weights.length; k++) {
        Kernels.shift(values.get(k), -Kernels.mean(values.get(k)));
        Kernels.addScaled(
            slopes, weights[k], Kernels.weightedMean(whitened().get(k), values.get(k)));
      }
      double own = 0;
      for (int k = 0; k < weights.length; k++) {
        Kernels.addScaled(values.get(k), -1, Kernels.combine(whitened().get(k), slopes));
        own += weights[k] * Kernels.dot(values.get(k), values.get(k)) / values.get(k).length;
      }
      if (own <= Cholesky.ROUNDING * within.residualVariance(outcome)) {
        throw SiteModel.constantOutcome(whole.name());
      }
      double[] real = within.project(outcome);
      for (int k = 0; k < weights.length; k++) {
        real[0] = outcome.mean(moments.get(k));
        Kernels.scale(values.get(k), Math.sqrt(within.residualVariance(outcome) / own));
        Kernels.addScaled(values.get(k), 1, Kernels.combine(whitened().get(k), real));
      }
      outcomes = values;
    }
    return outcomes;
  }

  /** All that comes from having this release in place of the real rows. */
  VarianceTerm variance(FittedSites fitted, Family family) {
    VarianceTerm rounding = new RoundingVariance(fitted, means, within, whole.design().outcome());
    return family.isLinear()
        ? rounding
        : () -> rounding.perRow().add(new StackVariance(fitted, strata, matchedLevels()).perRow());
  }

  /**
   * The model's rare levels whose count the samples have far more nearly than chance would give.
   */
  private List<Combination> matchedLevels() {
    Schema schema = whole.data().schema();
    Moments pooled = whole.data().moments();
    return Arrays.stream(within.slots())
        .map(schema::columnOfSlot)
        .distinct()
        .boxed()
        .flatMap(column -> Combination.indicators(schema, column).stream())
        .filter(
            level -> {
              double share =
                  IntStream.range(0, weights.length)
                      .mapToDouble(k -> weights[k] * Kernels.mean(level.values(samples.get(k))))
                      .sum();
              return level.mean(pooled) < Strata.RARE
                  && whole.n() * Math.pow(share - level.mean(pooled), 2)
                      < MATCHED * level.mean(pooled);
            })
        .toList();
  }
}
