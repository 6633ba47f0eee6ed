package org.gramshare.analyst.formula;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.CODINGS_DIFFER;
import static org.gramshare.shared.Reason.COLUMN_NOT_EVERYWHERE;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Schema;

/** The sites' columns as one table's: matched by name, with their levels united. */
public final class Catalogue {
  private final List<Site> sites;
  private final Map<String, PlannedLevels> plans;
  private final Optional<String> outcome;
  private final Conventions conventions;
  private final Map<String, Column> matched = new ConcurrentHashMap<>();
  private final Map<String, UnitedLevels> united = new ConcurrentHashMap<>();

  /** The columns that a site released, or that a plan asks of each. */
  record Site(String site, Schema schema) {}

  /** {@code outcome} is the column that stands alone on the left of the formula, if one does. */
  Catalogue(
      List<Site> sites,
      Map<String, PlannedLevels> plans,
      Optional<String> outcome,
      Conventions conventions) {
    this.sites = sites;
    this.plans = plans;
    this.outcome = outcome;
    this.conventions = conventions;
  }

  /**
   * The column that every site has under this name, with one type and one unit. It is a factor if
   * it is 0/1 at some sites, and no/yes at the others.
   *
   * @throws GramshareException if a site lacks it, or the sites differ in its type or unit
   */
  public Column column(String name) {
    return matched.computeIfAbsent(name, this::match);
  }

  /** A factor's levels in the plan, if every released one is among them or is a merge of them. */
  public Optional<PlannedLevels> planned(String name) {
    return Optional.ofNullable(plans.get(name))
        .filter(
            planned ->
                column(name).isFactor()
                    && column(name).levels().stream()
                        .allMatch(level -> planned.levels().containsAll(planned.membersOf(level))));
  }

  /** Each site's own column of a name that all have. */
  List<Column> atEachSite(String name) {
    return sites.stream().map(site -> site.schema().find(name).orElseThrow()).toList();
  }

  List<Column> firstSitesColumns() {
    return sites.get(0).schema().columns();
  }

  boolean isEverywhere(String name) {
    return sites.stream().allMatch(site -> site.schema().find(name).isPresent());
  }

  /** A product's columns depend on a site's levels, so a derived column is matched by its term. */
  boolean isTermEverywhere(Column column) {
    Derivation own = column.derivation();
    return own == null
        ? isEverywhere(column.name())
        : sites.stream()
            .allMatch(
                site ->
                    site.schema().columns().stream()
                        .map(Column::derivation)
                        .anyMatch(other -> other != null && other.term().equals(own.term())));
  }

  boolean isAnywhere(String name) {
    return sites.stream().anyMatch(site -> site.schema().find(name).isPresent());
  }

  List<String> notEverywhere() {
    return sites.stream()
        .flatMap(site -> site.schema().columns().stream())
        .filter(column -> !isTermEverywhere(column))
        .map(Column::name)
        .distinct()
        .toList();
  }

  private Column match(String name) {
    List<Site> lacking = sites.stream().filter(site -> site.schema().find(name).isEmpty()).toList();
    if (lacking.size() == sites.size()) {
      throw UNKNOWN_COLUMN
          .error(
              "There is no column '%s' at %s.%s The columns are: %s."
                  .formatted(
                      name,
                      names(sites),
                      name.equals("site")
                          ? " Each site has an intercept already, unless you ask for a common one or write (1 | site)."
                          : "",
                      firstSitesColumns().stream()
                          .map(column -> Expression.quote(column.name()))
                          .collect(joining(", "))))
          .with("column", name);
    }
    if (!lacking.isEmpty()) {
      throw COLUMN_NOT_EVERYWHERE
          .error(
              "Column '%s' is not released by %s. Leave it out, or ask the custodian for it ('constant: true' releases one that never varies there)."
                  .formatted(name, names(lacking)))
          .with("column", name);
    }
    List<Column> found = atEachSite(name);
    boolean factor = found.stream().anyMatch(Column::isFactor);
    if (factor
        && !found.stream().allMatch(Column::isFactor)
        && !found.stream().allMatch(UnitedLevels::isYesNo)) {
      throw CODINGS_DIFFER
          .error(
              "Column '%s' differs in type: %s. Its values are %s. Ask the custodians to release it alike."
                  .formatted(
                      name,
                      bySite(name, column -> column.isFactor() ? "a factor" : "a number"),
                      levelsBySite(name)))
          .with("column", name);
    }
    List<String> units = found.stream().map(Column::unit).filter(unit -> !unit.isEmpty()).toList();
    if (units.stream()
            .map(unit -> unit.toLowerCase(Locale.ROOT).replace(" ", ""))
            .distinct()
            .count()
        > 1) {
      throw CODINGS_DIFFER
          .error(
              "Column '%s' differs in unit: %s. Ask the custodians to release it alike."
                  .formatted(
                      name,
                      bySite(
                          name, column -> column.unit().isEmpty() ? "undeclared" : column.unit())))
          .with("column", name);
    }
    Column first = found.get(0);
    String unit = units.isEmpty() ? "" : units.get(0);
    if (factor) {
      UnitedLevels levels = levels(name);
      return new Column(
          name,
          Column.Type.FACTOR,
          levels.names(),
          Column.Sign.ANY,
          first.label(),
          unit,
          null,
          levels.event());
    }
    return new Column(
        name,
        found.stream().map(Column::type).min(Comparator.naturalOrder()).orElseThrow(),
        List.of(),
        found.stream().map(Column::sign).min(Comparator.naturalOrder()).orElseThrow(),
        first.label(),
        unit,
        first.derivation());
  }

  private UnitedLevels levels(String name) {
    return united.computeIfAbsent(
        name,
        unused ->
            UnitedLevels.of(atEachSite(name), outcome.equals(Optional.of(name)), conventions));
  }

  /** Whether a column is 0/1 at some sites, and no/yes at the others. */
  boolean isFlagAmongFactors(String name) {
    List<Column> found = sites.stream().flatMap(site -> site.schema().find(name).stream()).toList();
    return found.stream().allMatch(UnitedLevels::isYesNo)
        && found.stream().map(Column::isFactor).distinct().count() > 1;
  }

  boolean isMatchedByEvent(String name) {
    return column(name).isFactor() && levels(name).matching() == UnitedLevels.Matching.EVENT;
  }

  /** The index of a united level among one site's, or −1 if the site lacks it. */
  public int levelAt(Column local, String level) {
    return levels(local.name()).indexAt(local, level);
  }

  /** Each site's levels of a column, in words. */
  public String levelsBySite(String name) {
    return bySite(
        name,
        column ->
            UnitedLevels.levelsOf(column).isEmpty()
                ? "numbers"
                : "[" + String.join(", ", UnitedLevels.levelsOf(column)) + "]");
  }

  String bySite(String name, Function<Column, String> describe) {
    List<Column> found = atEachSite(name);
    Map<String, List<Site>> alike = new LinkedHashMap<>();
    for (int k = 0; k < found.size(); k++) {
      alike
          .computeIfAbsent(describe.apply(found.get(k)), unused -> new ArrayList<>())
          .add(sites.get(k));
    }
    return alike.entrySet().stream()
        .map(
            group ->
                group.getKey()
                    + " at "
                    + group.getValue().stream().map(Site::site).collect(joining(" and ")))
        .collect(joining(", "));
  }

  private static String names(List<Site> sites) {
    return sites.stream().map(Site::site).collect(joining(", "));
  }
}
