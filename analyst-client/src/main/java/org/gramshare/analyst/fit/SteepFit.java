package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.SEPARATION;
import static org.gramshare.shared.WarningReason.POSSIBLE_SEPARATION;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.solver.Combination;

/**
 * Where a number separates the real rows, the sample's slightly different shape can still leave a
 * root. Its fitted probabilities run from 0 to 1, and nearly all of its variance comes from
 * synthesis.
 */
record SteepFit(Solution solution, List<SiteModel> sites) {
  /** A probability this near to 0 or 1 is certain, as far as a clinical table can tell. */
  private static final double CERTAIN = 0.01;

  /** One this near is settled: it takes a linear predictor beyond ±18. */
  private static final double SETTLED = 1e-8;

  /** With this share of its variance from synthesis, a standard error is twice the real rows'. */
  private static final double NEARLY_ALL = 0.75;

  /**
   * The warning, if the fit looks so.
   *
   * @param refusable whether the samples are known to be synthetic, and today's rules apply
   * @param stewardsFailed whether every steward's own model of this outcome had no solution
   * @throws GramshareException if that, or the fit itself, leaves little doubt of separation
   */
  Optional<Warning> check(boolean refusable, boolean stewardsFailed) {
    double settled = solution.means().shareOfMeans(mean -> Math.min(mean, 1 - mean) < SETTLED);
    boolean restsOnTheSample =
        solution.means().shareOfMeans(mean -> mean < CERTAIN) > 0
            && solution.means().shareOfMeans(mean -> mean > 1 - CERTAIN) > 0
            && solution.estimates().coefficients(0.95).stream()
                .anyMatch(coefficient -> coefficient.synthesisShare() > NEARLY_ALL);
    if (settled <= 0.05 && !restsOnTheSample) {
      return Optional.empty();
    }
    if (refusable && (settled > 0.5 || stewardsFailed)) {
      throw SEPARATION
          .error(
              "Separation: '%s' seems to separate the outcome in the real rows, and only the sample's shape keeps its coefficient finite. Leave that term out."
                  .formatted(steepest()))
          .with("terms", List.of(steepest()));
    }
    return Optional.of(
        POSSIBLE_SEPARATION
            .warning(
                "Fitted probabilities run from 0 to 1, mostly through '%s'. The real rows may be separated, and then the estimates mean nothing. Ask the steward."
                    .formatted(steepest()))
            .with("terms", List.of(steepest())));
  }

  /**
   * The term that moves the linear predictor most. The model's columns come first among the names.
   */
  private String steepest() {
    double[] estimates = solution.estimates().values();
    return IntStream.range(0, sites.get(0).design().columns().size())
        .boxed()
        .max(Comparator.comparingDouble(j -> estimates[j] * estimates[j] * scatter(j)))
        .map(solution.estimates().names()::get)
        .orElseThrow();
  }

  private double scatter(int column) {
    return sites.stream()
        .mapToDouble(
            site -> {
              Combination values = site.design().columns().get(column);
              return site.n() * values.covariance(values, site.data().moments());
            })
        .sum();
  }
}
