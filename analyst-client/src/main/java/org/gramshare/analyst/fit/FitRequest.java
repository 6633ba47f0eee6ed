package org.gramshare.analyst.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * All that an analyst asks of one model, from the command line or in a study. It says nothing of
 * how the results are shown.
 *
 * @param model its estimator may be the naive one, for comparison
 * @param bySite whether each site is also fitted alone, for a meta-analysis
 * @param meta how that meta-analysis estimates τ²
 * @param contrasts sums of coefficients, such as {@code stageIII - stageII}
 * @param predictions values at which the mean is wanted, such as {@code age=60,sex=male}
 */
@Internal
public record FitRequest(
    Glm model,
    List<Release> releases,
    boolean bySite,
    MetaAnalysis.Method meta,
    List<String> contrasts,
    List<String> predictions) {

  /** Copies the lists. */
  public FitRequest {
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
        bySite ? Optional.of(estimation.fitEachSite()) : Optional.empty(),
        meta,
        contrasted,
        predicted,
        PlanStanding.of(model.asPlanned("fit", List.of(), List.of()), releases));
  }
}
