package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.LEVELS_MERGED;
import static org.gramshare.shared.WarningReason.LEVEL_NOWHERE_APART;

import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.plan.PlannedColumn;

/**
 * Rewrites a variable from the plan's levels into the levels that the sites released.
 *
 * <p>A merged level whose members the variable does not tell apart is simply part of one of its
 * levels. One that it would split stands by itself: as an ordinary level if no site splits it, and
 * otherwise with a coefficient of each such site's own.
 */
final class Merging {
  private final Catalogue catalogue;
  private final Map<String, Warning> warnings = new LinkedHashMap<>();

  Merging(Catalogue catalogue) {
    this.catalogue = catalogue;
  }

  Variable rewrite(Variable variable, Expression source) {
    List<String> factors = factorsIn(variable.columns().stream());
    if (factors.isEmpty()) {
      return variable;
    }
    return variable.isFactor()
        ? regroup(variable, factors.get(0), source)
        : new Variable(
            false,
            variable.names(),
            variable.columns().stream().map(column -> rewrite(column, source)).toList(),
            Map.of());
  }

  /** A number has no level to set apart, so it must be the same for all the members of a merge. */
  Polynomial rewrite(Polynomial number, Expression source) {
    Polynomial rewritten = number;
    for (String factor : factorsIn(Stream.of(number))) {
      Polynomial whole = rewritten;
      rewritten = Polynomial.constant(0);
      for (String released : catalogue.column(factor).levels()) {
        List<Polynomial> values =
            membersOf(factor, released).stream()
                .map(member -> whole.given(factor, member))
                .toList();
        if (values.stream().map(Polynomial::weights).distinct().count() > 1) {
          throw split(source, factor);
        }
        rewritten = rewritten.plus(1, values.get(0).times(indicator(factor, released)));
      }
    }
    return rewritten;
  }

  private List<String> factorsIn(Stream<Polynomial> columns) {
    return columns
        .flatMap(Polynomial::columns)
        .distinct()
        .filter(
            name ->
                catalogue
                    .planned(name)
                    .filter(planned -> !planned.levels().equals(catalogue.column(name).levels()))
                    .isPresent())
        .toList();
  }

  private Variable regroup(Variable variable, String factor, Expression source) {
    Map<String, List<Integer>> reach = new LinkedHashMap<>();
    for (String released : catalogue.column(factor).levels()) {
      reach.put(
          released,
          IntStream.range(0, variable.names().size())
              .filter(
                  i ->
                      membersOf(factor, released).stream()
                          .anyMatch(
                              member ->
                                  variable.columns().get(i).given(factor, member).constantPart()
                                      != 0))
              .boxed()
              .toList());
    }
    Map<String, Polynomial> ordinary = new LinkedHashMap<>();
    Map<String, Polynomial> own = new LinkedHashMap<>();
    Set<String> nowhereApart = new LinkedHashSet<>();
    reach.entrySet().stream()
        .sorted(Comparator.comparing(entry -> entry.getValue().get(0)))
        .forEach(
            entry -> {
              List<Integer> levels = entry.getValue();
              List<String> names = levels.stream().map(variable.names()::get).toList();
              if (levels.size() == 1
                  || reach.values().stream()
                      .allMatch(
                          other -> other.equals(levels) || Collections.disjoint(other, levels))) {
                ordinary.merge(
                    String.join("+", names),
                    indicator(factor, entry.getKey()),
                    (a, b) -> a.plus(1, b));
              } else {
                own.put(entry.getKey(), indicator(factor, entry.getKey()));
                if (!entry.getKey().equals(PlannedColumn.MISSING)) {
                  nowhereApart.addAll(names);
                }
              }
            });
    if (ordinary.size() < 2 && reach.values().stream().anyMatch(levels -> levels.size() > 1)) {
      throw split(source, factor);
    }
    nowhereApart.removeAll(ordinary.keySet());
    if (!nowhereApart.isEmpty()) {
      warnings.put(
          source.toString(),
          LEVEL_NOWHERE_APART
              .warning(
                  "No site kept %s of %s apart, so the table has no effect for that, and its reference is %s. To use the merged levels, join them with fct_collapse()."
                      .formatted(
                          String.join(", ", nowhereApart),
                          source,
                          ordinary.keySet().iterator().next()))
              .with("column", factor)
              .with("levels", nowhereApart));
    }
    return new Variable(true, List.copyOf(ordinary.keySet()), List.copyOf(ordinary.values()), own);
  }

  private List<String> membersOf(String factor, String released) {
    return catalogue.planned(factor).orElseThrow().membersOf(released);
  }

  private static Polynomial indicator(String factor, String level) {
    return Polynomial.of(Atom.level(factor, level));
  }

  GramshareException split(Expression source, String factor) {
    return LEVELS_MERGED
        .error(
            "%.200s tells apart levels of %s that sites had to merge. The levels are %s. Join them with fct_collapse(), or leave those sites out."
                .formatted(source, factor, catalogue.levelsBySite(factor)))
        .with("column", factor);
  }

  List<Warning> warnings() {
    return List.copyOf(warnings.values());
  }
}
