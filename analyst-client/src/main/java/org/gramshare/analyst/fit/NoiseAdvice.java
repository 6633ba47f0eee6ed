package org.gramshare.analyst.fit;

import static org.gramshare.shared.WarningReason.ASSUMED_SPREAD;
import static org.gramshare.shared.WarningReason.EXTREMES_WEIGHTED;
import static org.gramshare.shared.WarningReason.MAY_SHARE_PEOPLE;
import static org.gramshare.shared.WarningReason.OUTCOME_NOT_DECLARED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Noise;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Weighting;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.text.Numbers;

/** What an analyst should know of a fit on private releases. */
record NoiseAdvice(Glm model, Sites sites, Design design, List<SiteModel> models) {
  /**
   * On a real table, a slope that the weights moved by half a standard error or more had lost 6% to
   * 10% of its column's variance.
   */
  private static final double MUCH_LOST = 0.05;

  private static final String SPREAD =
      "A private release does not show how the residuals' size changes with the covariates. Robust standard errors allow only for the variance that its sample assumes.";

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    for (int k = 0; k < sites.releases().size(); k++) {
      if (models.get(k).isNoisy()) {
        Release release = sites.releases().get(k);
        int[] covariates =
            release
                .schema()
                .slotsApartFrom(
                    release.disclosure().outcomes().stream()
                        .map(Disclosure.Outcome::column)
                        .toList());
        undeclared(models.get(k), covariates).ifPresent(warnings::add);
        weighted(models.get(k), covariates).ifPresent(warnings::add);
      }
    }
    sites.releases().stream()
        .filter(release -> release.kind() == ReleaseKind.PRIVATE)
        .map(release -> release.provenance().node())
        .distinct()
        .filter(
            node ->
                sites.releases().stream()
                        .filter(release -> release.provenance().node().equals(node))
                        .count()
                    > 1)
        .forEach(
            node ->
                warnings.add(
                    MAY_SHARE_PEOPLE
                        .warning(
                            "Two of the releases are from %s, and noise hides whether they hold the same people. If they do, the intervals are too narrow. Ask the steward."
                                .formatted(node))
                        .with("node", node)));
    if (isRobust() && !model.family().isRobustByDefault()) {
      warnings.add(ASSUMED_SPREAD.warning(SPREAD));
    }
    return warnings;
  }

  /**
   * A covariate of the release decides its rows' weights, and weighting by the outcome flattens
   * slopes.
   */
  private static Optional<Warning> undeclared(SiteModel site, int[] covariates) {
    return Arrays.stream(covariates).noneMatch(site.design().outcome().slots()::contains)
        ? Optional.empty()
        : Optional.of(
            OUTCOME_NOT_DECLARED
                .warning(
                    "At %s, %s is not a declared outcome, so people with extreme values of it count for less. That draws the slopes towards zero, and the intervals do not allow for it."
                        .formatted(site.name(), String.join(", ", site.outcomeColumns())))
                .with("site", site.name()));
  }

  /** The sample is of weighted rows, so each stands for 1/w real ones. */
  private Optional<Warning> weighted(SiteModel site, int[] covariates) {
    Noise noise = site.data().moments().noise().orElseThrow();
    Rows sample = site.data().sample();
    double[] people =
        Arrays.stream(
                Weighting.ofSlots(noise.coordinates(), covariates, noise.radius())
                    .weights(noise.coordinates().of(sample)))
            .map(weight -> 1 / weight)
            .toArray();
    Map<String, Double> lost = new LinkedHashMap<>();
    for (int j = 1; j < design.names().size(); j++) {
      double[] values = site.design().columns().get(j).values(sample);
      boolean isLevel = Arrays.stream(values).distinct().limit(3).count() <= 2;
      Kernels.shift(values, -Kernels.mean(values));
      double share =
          1 - Kernels.dot(values, values) / Kernels.dot(people, Kernels.times(values, values));
      // A level's effect has no shape to get wrong.
      if (share > MUCH_LOST && !isLevel) {
        lost.put(design.names().get(j), share);
      }
    }
    return lost.isEmpty()
        ? Optional.empty()
        : Optional.of(
            EXTREMES_WEIGHTED
                .warning(
                    "At %s, people with extreme values count for less, which takes away part of the variance of %s. If an effect flattens or steepens out there, its estimate can be a standard error from that on the real rows, and the interval does not allow for it. A release with its logarithm, or with tighter bounds, would not have that."
                        .formatted(
                            site.name(),
                            lost.entrySet().stream()
                                .map(
                                    term ->
                                        "%s (%.0f%%)"
                                            .formatted(term.getKey(), 100 * term.getValue()))
                                .collect(Collectors.joining(", "))))
                .with("site", site.name())
                .with("terms", lost.keySet()));
  }

  List<String> notes() {
    List<String> notes = new ArrayList<>();
    notes.add(
        "In a private release n has noise in it, any value beyond the bounds that 'describe' shows was moved to them, and people with extreme covariates count for less. Where the model fits those people badly, it can differ from a fit on the real rows.");
    if (models.stream().anyMatch(site -> site.weight() < 1)) {
      notes.add(
          "Noisier sites count for less, which takes the slopes to be the same at every site. The weight of a row is "
              + models.stream()
                  .map(site -> Numbers.significant(site.weight(), 2) + " at " + site.name())
                  .collect(Collectors.joining(", "))
              + ".");
    }
    if (isRobust() && model.family().isRobustByDefault()) {
      notes.add(SPREAD);
    }
    return notes;
  }

  private boolean isRobust() {
    return model.standardErrors() == Glm.StandardErrors.ROBUST;
  }
}
