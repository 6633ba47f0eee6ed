package org.gramshare.analyst.fit;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.WarningReason.FEW_EVENTS;
import static org.gramshare.shared.WarningReason.MUCH_MISSING;
import static org.gramshare.shared.WarningReason.NAIVE_FIT;
import static org.gramshare.shared.WarningReason.OVERDISPERSION;
import static org.gramshare.shared.WarningReason.PROBABILITY_ABOVE_ONE;
import static org.gramshare.shared.WarningReason.SYNTHESIS_DOMINATES;
import static org.gramshare.shared.WarningReason.THIN_LEVELS;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Numbers;

/** What an analyst should know before trusting a fit: warnings of trouble, and plain notes. */
final class Cautions {
  /** With fewer synthetic rows, a level's share of the variance is itself too noisy. */
  private static final int THIN = 10;

  /** The usual rule of thumb for logistic regression. */
  private static final int EVENTS_PER_COEFFICIENT = 10;

  /** Model-based intervals are then about a tenth too narrow. */
  private static final double OVERDISPERSED = 1.2;

  private final Glm model;
  private final Family family;
  private final Sites sites;
  private final Design design;
  private final List<SiteModel> models;
  private final Solution solution;
  private final List<Warning> warnings = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();

  private Cautions(
      Glm model, Sites sites, Design design, List<SiteModel> models, Solution solution) {
    this.model = model;
    this.family = model.family();
    this.sites = sites;
    this.design = design;
    this.models = models;
    this.solution = solution;
  }

  /**
   * @throws GramshareException if the fit leaves little doubt that the real rows are separated
   */
  static Cautions of(
      Glm model,
      Sites sites,
      Design design,
      List<SiteModel> models,
      SiteColumns own,
      Solution solution) {
    Cautions cautions = new Cautions(model, sites, design, models, solution);
    cautions.ofTheModel();
    cautions.ofTheMerges(own);
    cautions.ofTheEstimates();
    return cautions;
  }

  private void ofTheModel() {
    if (model.estimator() == Glm.Estimator.NAIVE) {
      warnings.add(
          NAIVE_FIT.warning(
              "The naive fit takes synthetic rows for real ones. It is biased and its intervals are not valid: use it only for comparison."));
    }
    new Plans(sites).warning().ifPresent(warnings::add);
    warnings.addAll(design.warnings());
    warnings.addAll(solution.remarks());
    Recodings recodings = new Recodings(sites, design);
    warnings.addAll(recodings.warnings());
    sites
        .strata()
        .map(strata -> new ConsortiumLimits(strata, model))
        .ifPresent(
            limits -> {
              warnings.addAll(limits.warnings(models.get(0)));
              notes.addAll(limits.notes());
            });
    if (models.stream().anyMatch(SiteModel::isNoisy)) {
      NoiseAdvice advice = new NoiseAdvice(model, sites, design, models);
      warnings.addAll(advice.warnings());
      notes.addAll(advice.notes());
    }
    sites.subset().flatMap(Subset::note).ifPresent(notes::add);
    notes.addAll(design.notes());
    notes.addAll(recodings.notes());
  }

  private void ofTheMerges(SiteColumns own) {
    if (!own.merged().isEmpty()) {
      notes.add(
          "A level that a site merged has a coefficient of that site's own. Those are no effects of the plan's levels, and are not shown ("
              + own.merged().size()
              + " in all).");
    }
    own.absorbing()
        .forEach(
            site ->
                notes.add(
                    site
                        + " kept no level of some factor apart, so its intercept includes a merged level's effect, and it has no predictions."));
  }

  private void ofTheEstimates() {
    missingInformation();
    if (!family.isLinear()) {
      fidelity();
      thinLevels();
      fewEvents();
      if (family.isCox()) {
        warnings.addAll(new CoxLimits(model, sites, design).warnings());
      } else {
        overdispersion();
        extremeMeans();
      }
      synthesisShare();
    }
    if (!family.isCanonical()) {
      notes.add(
          "With the %s link this solves sum((y - mu) x) = 0. That is consistent, but it is not the maximum-likelihood fit that R's glm prints."
              .formatted(family.link()));
    }
  }

  List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  List<String> notes() {
    return List.copyOf(notes);
  }

  private void fidelity() {
    for (int k = 0;
        k < sites.releases().size()
            && model.estimator() != Glm.Estimator.NAIVE
            && sites.strata().isEmpty();
        k++) {
      if (sites.subset().isPresent()
          && sites.declared(k).isEmpty()
          && !sites.releases().get(k).disclosure().outcomes().isEmpty()) {
        notes.add(
            models.get(k).name()
                + " measured its fidelity in each group and in all, but not in these together.");
        continue;
      }
      if (models.get(k).isNoisy()) {
        continue;
      }
      FidelityAdvice advice =
          FidelityAdvice.of(models.get(k), sites.declared(k), declarableOutcome(k), family);
      warnings.addAll(advice.warnings());
      notes.addAll(advice.notes());
    }
  }

  /** Either level of a yes/no column, however it is written, has that column's fidelity. */
  private String declarableOutcome(int site) {
    if (family.isCox()) {
      return design.survival().orElseThrow().term();
    }
    List<String> columns = design.outcomeColumns();
    boolean yesNo =
        design.outcome().event().isPresent()
            && columns.size() == 1
            && Combination.indicators(
                        sites.data().get(site).schema(),
                        sites.data().get(site).schema().indexOf(columns.get(0)))
                    .size()
                == 2;
    return yesNo ? columns.get(0) : design.outcome().column().name();
  }

  private void thinLevels() {
    for (SiteModel site : models) {
      Map<String, Long> thin = new LinkedHashMap<>();
      site.design()
          .cells()
          .forEach(
              (cell, indicator) -> {
                long rows =
                    Math.round(Kernels.mean(indicator.values(site.data().sample())) * site.m());
                if (rows < THIN && indicator.count(site.data().moments()) > 0) {
                  thin.put(cell, rows);
                }
              });
      if (!thin.isEmpty()) {
        warnings.add(
            THIN_LEVELS
                .warning(
                    "Rare levels are thin in the sample of %s: %s. Their intervals are rough; consider merging them."
                        .formatted(
                            site.name(),
                            thin.entrySet().stream()
                                .map(cell -> cell.getKey() + " (" + cell.getValue() + " rows)")
                                .collect(joining(", "))))
                .with("site", site.name())
                .with("levels", thin.keySet()));
      }
    }
  }

  private void fewEvents() {
    boolean yesNo = design.outcome().event().isPresent();
    if (!yesNo && family.distribution() != Family.Distribution.POISSON) {
      return;
    }
    long events =
        models.stream()
            .mapToLong(site -> site.design().outcome().count(site.data().moments()))
            .sum();
    long rarer =
        yesNo && !family.isCox()
            ? Math.min(
                events, models.stream().mapToLong(site -> site.data().moments().n()).sum() - events)
            : events;
    int coefficients = Math.max(1, solution.estimates().names().size() - (family.isCox() ? 0 : 1));
    if (rarer < (long) EVENTS_PER_COEFFICIENT * coefficients) {
      warnings.add(
          FEW_EVENTS
              .warning(
                  "Few events: %d for %d coefficients, under %d for each. Estimates may be biased away from zero; consider a smaller model."
                      .formatted(rarer, coefficients, EVENTS_PER_COEFFICIENT))
              .with("events", rarer)
              .with("coefficients", coefficients));
    }
  }

  private void overdispersion() {
    if (model.standardErrors() != Glm.StandardErrors.MODEL
        || family.hasDispersion()
        || design.outcome().event().isPresent()) {
      return;
    }
    if (isOverdispersed(solution.means())) {
      double dispersion = solution.means().pearson();
      warnings.add(
          OVERDISPERSION
              .warning(
                  "Overdispersion: Pearson's dispersion is %s, so model-based intervals are too narrow. Use robust standard errors."
                      .formatted(Numbers.significant(dispersion, 3)))
              .with("dispersion", dispersion));
    }
  }

  static boolean isOverdispersed(FittedSites fitted) {
    return fitted.pearson()
        > Math.max(OVERDISPERSED, 1 + 3 * Math.sqrt(2 / fitted.residualDegrees()));
  }

  private void extremeMeans() {
    if (family.distribution() != Family.Distribution.BINOMIAL) {
      return;
    }
    if (solution.means().shareOfMeans(mean -> mean > 1) > 0) {
      warnings.add(
          PROBABILITY_ABOVE_ONE.warning(
              "Some fitted probabilities are above 1, so the log link does not describe everyone. For risk ratios, prefer the poisson family."));
    } else {
      boolean refusable = !sites.releases().isEmpty() && model.conventions() == Conventions.CURRENT;
      new SteepFit(solution, models)
          .check(
              refusable, IntStream.range(0, sites.releases().size()).allMatch(this::stewardFailed))
          .ifPresent(warnings::add);
    }
  }

  private boolean stewardFailed(int site) {
    return sites.strata().isEmpty()
        && !models.get(site).isNoisy()
        && sites.declared(site).stream()
            .anyMatch(
                outcome ->
                    outcome.column().equals(declarableOutcome(site))
                        && outcome.fidelity().isEmpty());
  }

  private void synthesisShare() {
    List<Coefficient> dominated =
        solution.estimates().coefficients(model.level()).stream()
            .filter(coefficient -> coefficient.synthesisShare() > 1.0 / 3)
            .toList();
    if (!dominated.isEmpty()) {
      warnings.add(
          SYNTHESIS_DOMINATES
              .warning(
                  "Synthesis is over a third of the variance of "
                      + dominated.stream()
                          .map(
                              one ->
                                  one.term() + " (" + Math.round(100 * one.synthesisShare()) + "%)")
                          .collect(joining(", "))
                      + ". The intervals allow for it; a larger sample, or less skewed columns, would narrow them.")
              .with("terms", dominated.stream().map(Coefficient::term).toList()));
    }
  }

  private void missingInformation() {
    List<String> terms =
        solution.estimates().coefficients(model.level()).stream()
            .filter(coefficient -> coefficient.missingInformation() > 0.5)
            .map(Coefficient::term)
            .toList();
    if (!terms.isEmpty()) {
      warnings.add(
          MUCH_MISSING
              .warning(
                  "Over half of the information on %s is missing. That rests mostly on the imputation model, and on values being missing at random."
                      .formatted(String.join(", ", terms)))
              .with("terms", terms));
    }
  }
}
