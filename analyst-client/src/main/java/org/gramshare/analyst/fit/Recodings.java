package org.gramshare.analyst.fit;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.FILLED_OUTCOME;
import static org.gramshare.shared.WarningReason.FILLED_TWO_VALUES;
import static org.gramshare.shared.WarningReason.FILLED_WITHOUT_FLAG;
import static org.gramshare.shared.WarningReason.IMPUTED_ONCE;
import static org.gramshare.shared.WarningReason.MERGES_DIFFER;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Catalogue;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.release.PlanUse;

/** What the stewards' filling, merging and top coding mean for one model. */
final class Recodings {

  private final List<Site> sites;
  private final Design design;

  private record Site(String title, SiteData data, Changes changes, Optional<Plan> plan) {
    /** Whether any value was filled. A flag that is never 1 shows that none was. */
    boolean filled(String column) {
      Schema schema = data.schema();
      String flag = Change.Filled.flagOf(column);
      return changes.fills(column)
          && (!has(flag) || data.moments().mean(schema.firstSlot(schema.indexOf(flag))) > 0);
    }

    /** Then every number has bounds, whether or not any value is beyond them. */
    boolean isPrivate() {
      return data.moments().noise().isPresent();
    }

    /** Whether any slot of a column is the same in every imputation. */
    boolean isSteady(String column) {
      int first = data.schema().firstSlot(data.schema().indexOf(column));
      return !IntStream.range(first, first + column(column).width())
          .allMatch(data.moments()::varies);
    }

    boolean has(String column) {
      return data.schema().find(column).isPresent();
    }

    Column column(String name) {
      return data.schema().find(name).orElseThrow();
    }

    boolean isTwoValued(String column) {
      return Arrays.stream(data.sample().column(data.schema().indexOf(column)))
              .distinct()
              .limit(3)
              .count()
          <= 2;
    }
  }

  Recodings(Sites sites, Design design) {
    this.sites =
        IntStream.range(0, sites.releases().size())
            .mapToObj(
                k ->
                    new Site(
                        sites.strata().isPresent() ? "the consortium" : sites.data().get(k).site(),
                        sites.data().get(k),
                        sites.releases().get(k).disclosure().specChanges(),
                        sites.releases().get(k).plan().map(PlanUse::plan)))
            .toList();
    this.design = design;
  }

  /** Refuses an outcome with invented values, which no model can undo. */
  void checkOutcome() {
    for (String column : design.outcomeColumns()) {
      List<Site> imputing =
          sites.stream().filter(site -> site.changes().imputedShare(column) > 0).toList();
      if (!imputing.isEmpty()) {
        throw FILLED_OUTCOME
            .error(
                "At %s, missing values of '%s' were imputed, so it cannot be an outcome. That takes a release which drops those rows."
                    .formatted(names(imputing), column))
            .with("column", column);
      }
      List<Site> filling = filling(column);
      if (!filling.isEmpty()) {
        throw FILLED_OUTCOME
            .error(
                ("At %s, missing values of the outcome '%s' were filled in. Invented outcomes can make an effect"
                        + " out of nothing. Ask the steward to publish again, with 'missing: drop' for that column.")
                    .formatted(names(filling), column))
            .with("column", column);
      }
    }
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    for (String column : design.measuredColumns()) {
      filled(column).ifPresent(warnings::add);
      merged(column).ifPresent(warnings::add);
      imputedOnce(column).ifPresent(warnings::add);
    }
    return warnings;
  }

  /** A change alters what a coefficient means, so those of the model's columns are repeated. */
  List<String> notes() {
    Map<Change, List<Site>> changed = new LinkedHashMap<>();
    for (String column : design.measuredColumns()) {
      for (Site site : sites) {
        site.changes().about(column).stream()
            .filter(
                change ->
                    !(site.isPrivate()
                        && (change instanceof Change.BottomCoded
                            || change instanceof Change.TopCoded)))
            .filter(change -> !(change instanceof Change.Imputed))
            .filter(change -> site.plan().map(plan -> plan.data().isDeparture(change)).orElse(true))
            .forEach(
                change -> changed.computeIfAbsent(change, unused -> new ArrayList<>()).add(site));
      }
    }
    for (Site site : sites) {
      site.changes().about("").stream()
          .filter(Change.RowsSelected.class::isInstance)
          .forEach(
              change -> changed.computeIfAbsent(change, unused -> new ArrayList<>()).add(site));
    }
    return Stream.concat(
            changed.entrySet().stream()
                .map(entry -> "At " + names(entry.getValue()) + ", " + entry.getKey().sentence()),
            Stream.concat(
                sites.stream().flatMap(site -> imputed(site).stream()),
                lostToOtherColumns().stream()))
        .toList();
  }

  private Optional<String> imputed(Site site) {
    String columns =
        design.measuredColumns().stream()
            .filter(column -> site.changes().imputedShare(column) > 0)
            .map(
                column ->
                    "%s (%d%%)"
                        .formatted(column, Math.round(100 * site.changes().imputedShare(column))))
            .collect(joining(", "));
    return Optional.of(columns)
        .filter(some -> !some.isEmpty())
        .map(
            some ->
                "At "
                    + site.title()
                    + ", missing values were imputed, in at most these shares of the rows: "
                    + some
                    + ".");
  }

  /** R would keep the rows that lack only a column which the model does not use. */
  private Optional<String> lostToOtherColumns() {
    List<Site> dropping =
        sites.stream()
            .filter(
                site ->
                    site.plan().isPresent()
                        && site.changes().all().contains(new Change.IncompleteRowsDropped())
                        && !unused(site).isEmpty())
            .toList();
    return Optional.of(dropping)
        .filter(some -> !some.isEmpty())
        .map(
            some ->
                "At %s, incomplete rows were dropped. That includes any which lack only %s, though this model does not need that. The stewards know how many."
                    .formatted(
                        names(some),
                        some.stream()
                            .flatMap(site -> unused(site).stream())
                            .distinct()
                            .collect(joining(" or "))));
  }

  private List<String> unused(Site site) {
    return site.plan().orElseThrow().data().columns().stream()
        .filter(column -> !column.keepsMissing() && !column.imputed())
        .map(PlannedColumn::name)
        .filter(name -> site.has(name) && !design.measuredColumns().contains(name))
        .toList();
  }

  private Optional<Warning> filled(String column) {
    List<Site> filling = filling(column);
    String flag = Change.Filled.flagOf(column);
    boolean flagged = design.measuredColumns().contains(flag);
    List<Site> twoValued = filling.stream().filter(site -> site.isTwoValued(column)).toList();
    if (!twoValued.isEmpty()) {
      return Optional.of(
          FILLED_TWO_VALUES
              .warning(
                  ("Invented values: at %s, '%s' has two values, and everyone whose value is unknown was given one"
                          + " of them. %s Ask the steward to publish it again, as a factor with 'missing: level'.")
                      .formatted(
                          names(twoValued),
                          column,
                          flagged
                              ? flag
                                  + " sets them apart in this model, but the column's counts are wrong."
                              : "Do not rely on its coefficient, or on those adjusted for it."))
              .with("column", column)
              .with("sites", sites(twoValued)));
    }
    if (filling.isEmpty() || flagged) {
      return Optional.empty();
    }
    List<Site> lacking = sites.stream().filter(site -> !site.has(flag)).toList();
    return Optional.of(
        FILLED_WITHOUT_FLAG
            .warning(
                "Filled values: at %s, missing values of '%s' were filled in, and this model takes them for measured ones. %s"
                    .formatted(
                        names(filling),
                        column,
                        lacking.isEmpty()
                            ? "Add " + flag + " to the formula."
                            : "It needs %s, which is not released by %s: ask for it, or leave '%s' out."
                                .formatted(flag, names(lacking), column)))
            .with("column", column)
            .with("flag", flag)
            .with("sites", sites(filling)));
  }

  /** A value that is the same in every imputation is taken for a measured one. */
  private Optional<Warning> imputedOnce(String column) {
    List<Site> once =
        sites.stream()
            .filter(site -> site.changes().imputedShare(column) > 0 && site.isSteady(column))
            .toList();
    double share =
        once.stream()
                .mapToDouble(
                    site ->
                        site.changes().imputedShare(column) * (double) site.data().moments().n())
                .sum()
            / (double) sites.stream().mapToLong(site -> site.data().moments().n()).sum();
    return Optional.of(share)
        .filter(own -> own > Change.Imputed.FEW + 1e-9)
        .map(
            own ->
                IMPUTED_ONCE
                    .warning(
                        "At %s, '%s', or a rare level of it, has the same imputed values in every imputation, since too few people's values would vary. That is up to %.0f%% of all the rows, and its intervals can be about that much too narrow."
                            .formatted(names(once), column, 100 * own))
                    .with("column", column)
                    .with("sites", sites(once)));
  }

  /** Where all sites have the same levels, a merge has made no second name for a group. */
  private Optional<Warning> merged(String column) {
    Catalogue catalogue = design.catalogue();
    List<String> levels = catalogue.column(column).levels();
    List<String> merges = new ArrayList<>();
    boolean differ = false;
    for (Site site : sites) {
      Column own = site.column(column);
      differ |= levels.stream().anyMatch(level -> catalogue.levelAt(own, level) < 0);
      site.changes()
          .merges(own)
          .forEach(merge -> merges.add("'" + merge.level() + "' at " + site.data().site()));
    }
    return differ && !merges.isEmpty() && catalogue.planned(column).isEmpty()
        ? Optional.of(
            MERGES_DIFFER
                .warning(
                    ("Merges may differ: the levels of %s are %s. Merging made %s, and a release does not say from"
                            + " what. One group may have two coefficients, or one coefficient two meanings. Ask the"
                            + " stewards, and join levels with fct_collapse().")
                        .formatted(
                            column, catalogue.levelsBySite(column), String.join(" and ", merges)))
                .with("column", column))
        : Optional.empty();
  }

  private List<Site> filling(String column) {
    return sites.stream().filter(site -> site.filled(column)).toList();
  }

  private static String names(List<Site> sites) {
    return sites.stream().map(Site::title).collect(joining(", "));
  }

  private static List<String> sites(List<Site> sites) {
    return sites.stream().map(site -> site.data().site()).toList();
  }
}
