package org.gramshare.analyst.fit;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.COLUMN_NOT_EVERYWHERE;
import static org.gramshare.shared.Reason.PLANS_DIFFER;
import static org.gramshare.shared.Reason.TERM_NOT_RELEASED;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;
import static org.gramshare.shared.WarningReason.MIXED_PLANS;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.formula.PlannedLevels;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.SignedPlan;

/** What the plans that the releases were made under mean for one model. */
record Plans(Sites sites) {
  /** The sites of each plan. Those with none are left out. */
  private Map<SignedPlan, List<String>> sitesByPlan() {
    Map<SignedPlan, List<String>> byPlan = new LinkedHashMap<>();
    for (int k = 0; k < sites.releases().size(); k++) {
      String site = sites.data().get(k).site();
      sites
          .releases()
          .get(k)
          .plan()
          .ifPresent(
              use -> byPlan.computeIfAbsent(use.signed(), unused -> new ArrayList<>()).add(site));
    }
    return byPlan;
  }

  /**
   * The plan's levels of each factor that the formula may read.
   *
   * @throws GramshareException if two plans choose other rows, or code one of its columns
   *     differently
   */
  Map<String, PlannedLevels> levels(Formula formula) {
    List<String> names = formula.names();
    Map<String, PlannedColumn> columns = new LinkedHashMap<>();
    Set<SignedPlan> plans = sitesByPlan().keySet();
    if (plans.stream().map(signed -> signed.plan().data().where()).distinct().count() > 1) {
      throw differ("choose different rows");
    }
    for (SignedPlan signed : plans) {
      for (PlannedColumn column : signed.plan().data().columns()) {
        if ((names.contains(column.name()) || names.contains("."))
            && !columns.computeIfAbsent(column.name(), unused -> column).codesLike(column)) {
          throw differ(
                  "code '%s' differently (%s; %s)"
                      .formatted(
                          column.name(),
                          PlanText.coding(requireNonNull(columns.get(column.name()))),
                          PlanText.coding(column)))
              .with("column", column.name());
        }
      }
    }
    return columns.values().stream()
        .filter(PlannedColumn::isFactor)
        .collect(Collectors.toMap(PlannedColumn::name, this::levels));
  }

  /** A site's own level for missing values may hold people of any level. */
  private PlannedLevels levels(PlannedColumn column) {
    Map<String, List<String>> merges = new HashMap<>();
    if (!column.keepsMissing()) {
      merges.put(PlannedColumn.MISSING, column.levels());
    }
    for (Release release : sites.releases()) {
      release.schema().find(column.name()).stream()
          .flatMap(own -> release.disclosure().specChanges().merges(own).stream())
          .filter(merge -> !merge.members().isEmpty())
          .forEach(
              merge ->
                  merges.put(
                      merge.level(),
                      column.allLevels().containsAll(merge.members())
                          ? merge.members()
                          : column.allLevels()));
    }
    return new PlannedLevels(column.allLevels(), merges);
  }

  private GramshareException differ(String how) {
    return PLANS_DIFFER.error(
        "The releases were made under different plans, which %s: %s. Ask the stewards to publish under one, or fit each plan's sites apart."
            .formatted(how, whichWhere()));
  }

  private String whichWhere() {
    Map<SignedPlan, List<String>> byPlan = sitesByPlan();
    List<String> unplanned =
        sites.data().stream()
            .map(SiteData::site)
            .filter(site -> byPlan.values().stream().noneMatch(some -> some.contains(site)))
            .toList();
    return Stream.concat(
            byPlan.entrySet().stream()
                .map(
                    entry ->
                        "plan %s of study %s at %s"
                            .formatted(
                                entry.getKey().shortId(),
                                entry.getKey().plan().study(),
                                String.join(", ", entry.getValue()))),
            Stream.of("no plan at " + String.join(", ", unplanned))
                .filter(unused -> !unplanned.isEmpty()))
        .collect(joining("; "));
  }

  Optional<Warning> warning() {
    Map<SignedPlan, List<String>> byPlan = sitesByPlan();
    int planned = byPlan.values().stream().mapToInt(List::size).sum();
    if (byPlan.isEmpty() || (byPlan.size() == 1 && planned == sites.data().size())) {
      return Optional.empty();
    }
    return Optional.of(
        MIXED_PLANS.warning(
            "The releases were made under different plans: %s. %s"
                .formatted(
                    whichWhere(),
                    planned == sites.data().size()
                        ? "They code this model's columns alike, so they are pooled."
                        : "Columns are matched by name: check that they mean the same where there was no plan.")));
  }

  /**
   * Adds to the failure of a model that only some sites can join which those are, and what the
   * others can join.
   */
  GramshareException withWayForward(GramshareException failure, Formula formula) {
    if (sites.releases().size() < 2
        || (failure.reason() != COLUMN_NOT_EVERYWHERE && failure.reason() != TERM_NOT_RELEASED)) {
      return failure;
    }
    List<Integer> able = able(formula);
    if (able.isEmpty() || able.size() == sites.data().size()) {
      return failure;
    }
    List<String> nodes =
        able.stream().map(k -> sites.releases().get(k).provenance().node()).distinct().toList();
    StringBuilder message =
        new StringBuilder(
            failure.reason() == TERM_NOT_RELEASED && sites.arePlanned()
                ? "Not every site released %s."
                        .formatted(failure.fields().getOrDefault("term", "the model's terms"))
                    + (sitesByPlan().size() > 1
                        ? " Some may still be on an older plan: " + whichWhere() + "."
                        : "")
                : failure.getMessage());
    for (int k = 0; k < sites.data().size(); k++) {
      SiteData site = sites.data().get(k);
      Optional<Plan> plan = sites.releases().get(k).plan().map(PlanUse::plan);
      if (plan.isPresent() && !able.contains(k)) {
        message.append(
            "\n%s %s."
                .formatted(
                    site.site(), plan.get().joining(plan.get().data().lackedBy(site.schema()))));
      }
    }
    return failure
        .restated(
            message
                + "\nTo fit it without them, give only the others' releases, or in a study file give the model 'sites: "
                + nodes
                + "'.")
        .with("nodes", nodes);
  }

  /**
   * The sites that released all that the formula needs. Any other trouble of one site alone is no
   * lack.
   */
  private List<Integer> able(Formula formula) {
    List<Integer> able = new ArrayList<>();
    for (int k = 0; k < sites.data().size(); k++) {
      SiteData site = sites.data().get(k);
      try {
        Design.of(formula, List.of(site), levels(formula), Conventions.CURRENT).at(site);
        able.add(k);
      } catch (GramshareException e) {
        if (e.reason() != UNKNOWN_COLUMN && e.reason() != TERM_NOT_RELEASED) {
          able.add(k);
        }
      }
    }
    return able;
  }
}
