package org.gramshare.analyst.formula;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.GramshareException.badInput;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.SiteData;

/** The sites' columns as one table's: matched by name, with their levels united. */
public final class Catalogue {
  private final List<SiteData> sites;
  private final Map<String, Column> matched = new ConcurrentHashMap<>();

  Catalogue(List<SiteData> sites) {
    this.sites = sites;
  }

  /** The column that every site has under this name, with one type and one unit. */
  public Column column(String name) {
    return matched.computeIfAbsent(name, this::match);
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
    List<SiteData> lacking =
        sites.stream().filter(site -> site.schema().find(name).isEmpty()).toList();
    if (lacking.size() == sites.size()) {
      throw badInput(
          "There is no column '%s' at %s. The columns are: %s."
              .formatted(
                  name,
                  names(sites),
                  firstSitesColumns().stream()
                      .map(column -> Expression.quote(column.name()))
                      .collect(joining(", "))));
    }
    if (!lacking.isEmpty()) {
      throw badInput(
          "Column '%s' is not released by %s. Leave it out, or ask the custodian for it ('constant: true' releases one that never varies there)."
              .formatted(name, names(lacking)));
    }
    List<Column> found =
        sites.stream().map(site -> site.schema().find(name).orElseThrow()).toList();
    if (found.stream().map(Column::isFactor).distinct().count() > 1) {
      throw mismatch(name, "type", found, column -> column.isFactor() ? "a factor" : "a number");
    }
    List<String> units = found.stream().map(Column::unit).filter(unit -> !unit.isEmpty()).toList();
    if (units.stream()
            .map(unit -> unit.toLowerCase(Locale.ROOT).replace(" ", ""))
            .distinct()
            .count()
        > 1) {
      throw mismatch(
          name, "unit", found, column -> column.unit().isEmpty() ? "undeclared" : column.unit());
    }
    Column first = found.get(0);
    return new Column(
        name,
        found.stream().map(Column::type).min(Comparator.naturalOrder()).orElseThrow(),
        uniteLevels(found),
        found.stream().map(Column::sign).min(Comparator.naturalOrder()).orElseThrow(),
        first.label(),
        units.isEmpty() ? "" : units.get(0),
        first.derivation());
  }

  private GramshareException mismatch(
      String name, String what, List<Column> found, Function<Column, String> describe) {
    return badInput(
        "Column '%s' differs in %s: %s. Ask the custodians to release it alike."
            .formatted(
                name,
                what,
                IntStream.range(0, found.size())
                    .mapToObj(k -> describe.apply(found.get(k)) + " at " + sites.get(k).site())
                    .collect(joining(", "))));
  }

  /**
   * Keeps every site's order where they agree, and sorts what that leaves open. No and yes match in
   * any spelling.
   */
  private static List<String> uniteLevels(List<Column> columns) {
    List<String> all =
        columns.stream().flatMap(column -> column.levels().stream()).distinct().toList();
    if (columns.stream().allMatch(Catalogue::isYesNo)) {
      Map<Boolean, String> spellings = new LinkedHashMap<>();
      columns.stream()
          .sorted(Comparator.comparingInt(Column::width).reversed())
          .flatMap(column -> column.levels().stream())
          .forEach(level -> spellings.putIfAbsent(Levels.truth(level).orElseThrow(), level));
      boolean ordered = columns.stream().anyMatch(column -> column.width() > 0);
      return List.copyOf((ordered ? spellings : new TreeMap<>(spellings)).values());
    }
    List<List<String>> waiting =
        columns.stream()
            .<List<String>>map(column -> new ArrayList<>(column.levels()))
            .collect(Collectors.toCollection(ArrayList::new));
    List<String> united = new ArrayList<>();
    while (united.size() < all.size()) {
      waiting.removeIf(List::isEmpty);
      String next =
          waiting.stream()
              .map(levels -> levels.get(0))
              .filter(level -> waiting.stream().allMatch(levels -> levels.indexOf(level) <= 0))
              .min(Levels.ORDER)
              .orElse(waiting.get(0).get(0));
      united.add(next);
      waiting.forEach(levels -> levels.remove(next));
    }
    return united;
  }

  private static boolean isYesNo(Column column) {
    return column.levels().stream()
            .map(Levels::truth)
            .filter(Optional::isPresent)
            .distinct()
            .count()
        == column.levels().size();
  }

  /** The index of a united level among one site's, or −1 if the site lacks it. */
  public int levelAt(Column local, String level) {
    int index = local.levels().indexOf(level);
    if (index >= 0 || Levels.truth(level).isEmpty() || !isYesNo(column(local.name()))) {
      return index;
    }
    return local.levels().stream().map(Levels::truth).toList().indexOf(Levels.truth(level));
  }

  private static String names(List<SiteData> sites) {
    return sites.stream().map(SiteData::site).collect(joining(", "));
  }
}
