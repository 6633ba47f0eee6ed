package org.gramshare.analyst.fit;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.shared.Internal;
import org.gramshare.shared.Warning;

/**
 * The answer to a {@link FitRequest}: a fit, and whatever else the analyst asked of it.
 *
 * @param predictions by the values that they are for
 * @param standing when the model was fixed, if the releases were made under a plan
 */
@Internal
public record Results(
    Fit fit,
    Optional<SiteFits> siteFits,
    Optional<GroupFits> groupFits,
    Optional<LikelihoodRatios> ratios,
    MetaAnalysis.Method meta,
    List<Coefficient> contrasts,
    Map<String, List<Fit.Prediction>> predictions,
    Optional<PlanStanding> standing) {

  /** The fit's warnings, then those of the further fits. */
  public List<Warning> warnings() {
    return Stream.of(
            fit.warningDetails().stream(),
            groupFits.stream()
                .flatMap(fits -> fits.warningDetails().stream())
                .filter(own -> fit.warnings().stream().noneMatch(own.message()::endsWith)),
            ratios.stream().flatMap(tests -> tests.warnings().stream()),
            siteFits.stream().flatMap(fits -> fits.warningDetails().stream()))
        .flatMap(Function.identity())
        .distinct()
        .toList();
  }

  /** The same, as if no site had been fitted alone. */
  public Results withoutSiteFits() {
    return new Results(
        fit, Optional.empty(), groupFits, ratios, meta, contrasts, predictions, standing);
  }

  /** The same, for a model of a study, which may have more sites than it is fitted on. */
  public Results within(Optional<PlanStanding> study) {
    return new Results(fit, siteFits, groupFits, ratios, meta, contrasts, predictions, study);
  }

  /** The meta-analysis of each term, if the sites were fitted alone. */
  public List<MetaAnalysis> metaAnalyses() {
    return siteFits.map(fits -> fits.metaAnalyses(meta)).orElse(List.of());
  }
}
