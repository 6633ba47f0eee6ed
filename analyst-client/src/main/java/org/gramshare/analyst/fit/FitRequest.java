package org.gramshare.analyst.fit;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * All that an analyst asks of one model, from the command line or in a study. It says nothing of
 * how the results are shown.
 *
 * @param model its estimator may be the naive one, for comparison
 * @param extras what else is fitted
 * @param meta how that meta-analysis estimates τ²
 * @param contrasts sums of coefficients, such as {@code stageIII - stageII}
 * @param predictions values at which the mean is wanted, such as {@code age=60,sex=male}
 */
@Internal
public record FitRequest(
    Glm model,
    List<Release> releases,
    Set<Extra> extras,
    MetaAnalysis.Method meta,
    List<String> contrasts,
    List<String> predictions) {

  /** Further fits, beside the model's own. */
  public enum Extra {
    /** Each site alone, for a meta-analysis. */
    BY_SITE,
    /** Each group of the releases' {@code by}, for a test of their differences. */
    BY_GROUP,
    /** The model without each term, for its likelihood-ratio test. */
    DROP1;

    /** Those that pass a test. */
    public static Set<Extra> those(Predicate<Extra> asked) {
      return Arrays.stream(values()).filter(asked).collect(Collectors.toUnmodifiableSet());
    }
  }

  /** Copies the collections. */
  public FitRequest {
    extras = Set.copyOf(extras);
    releases = List.copyOf(releases);
    contrasts = List.copyOf(contrasts);
    predictions = List.copyOf(predictions);
  }

  /**
   * Fits the model, and computes the rest.
   *
   * @throws GramshareException as {@link Glm#fit(List)} does, or if a contrast or a prediction is
   *     malformed or does not suit the model
   */
  public Results run() {
    Estimation estimation = Estimation.of(model, Sites.of(releases));
    Fit fit = estimation.fit();
    Map<String, List<Fit.Prediction>> predicted = new LinkedHashMap<>();
    predictions.forEach(values -> predicted.put(values, fit.predict(Formula.parseValues(values))));
    List<Coefficient> contrasted = contrasts.stream().map(fit::contrast).toList();
    return new Results(
        fit,
        ifAsked(Extra.BY_SITE, estimation::fitEachSite),
        ifAsked(Extra.BY_GROUP, () -> model.fitEachGroup(releases)),
        ifAsked(Extra.DROP1, fit::drop1),
        meta,
        contrasted,
        predicted,
        PlanStanding.of(model.asPlanned("fit", List.of(), List.of()), releases));
  }

  private <T> Optional<T> ifAsked(Extra extra, Supplier<T> fit) {
    return extras.contains(extra) ? Optional.of(fit.get()) : Optional.empty();
  }
}
