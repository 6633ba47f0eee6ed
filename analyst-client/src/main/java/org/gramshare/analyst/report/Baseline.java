package org.gramshare.analyst.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.formula.Catalogue;
import org.gramshare.analyst.formula.PlannedLevels;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.release.Descriptions;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Numbers;

/**
 * The real means, standard deviations and counts of a model's columns at each site, from the Gram
 * matrices.
 */
final class Baseline {
  private Baseline() {}

  static List<Map<String, Object>> rows(Fit fit) {
    List<Map<String, Object>> rows = new ArrayList<>();
    rows.add(row("People", false, fit, site -> Numbers.count(site.moments().n())));
    Catalogue catalogue = fit.design().catalogue();
    for (String name : fit.design().measuredColumns()) {
      Column column = catalogue.column(name);
      String title =
          (column.label().isEmpty() ? name : column.label())
              + (column.unit().isEmpty() ? "" : " (" + column.unit() + ")");
      if (column.isFactor()) {
        rows.add(row(title + ", n (%)", false, fit, site -> ""));
        for (String level : levelsInOrder(catalogue, column)) {
          rows.add(row(level, true, fit, site -> countOrDash(site, name, level, catalogue)));
        }
      } else if (column.type() == Column.Type.FLAG) {
        rows.add(row(title + ", n (%)", false, fit, site -> count(site, name, 1)));
      } else {
        rows.add(row(title + ", mean (SD)", false, fit, site -> meanAndDeviation(site, name)));
      }
    }
    return rows;
  }

  /** Under a plan, its levels come first, and then those that sites made by merging. */
  private static List<String> levelsInOrder(Catalogue catalogue, Column factor) {
    List<String> planned =
        catalogue.planned(factor.name()).map(PlannedLevels::levels).orElse(List.of());
    return Stream.concat(
            planned.stream().filter(factor.levels()::contains), factor.levels().stream())
        .distinct()
        .toList();
  }

  private static Map<String, Object> row(
      String name, boolean isLevel, Fit fit, Function<SiteData, String> cell) {
    return Map.of(
        "name",
        name,
        "level",
        isLevel,
        "cells",
        fit.sites().stream().map(site -> marked(site, cell.apply(site))).toList());
  }

  private static String marked(SiteData site, String figure) {
    return site.moments().guarantee().isPresent() && figure.matches("-?\\d.*")
        ? "≈ " + figure
        : figure;
  }

  /**
   * A site that groups these people in another way has no count of them, which is not a count of
   * zero.
   */
  private static String countOrDash(
      SiteData site, String column, String level, Catalogue catalogue) {
    Column own = site.schema().find(column).orElseThrow();
    int index = catalogue.levelAt(own, level);
    boolean elsewhere =
        index < 0
            && !level.equals(PlannedColumn.MISSING)
            && catalogue
                .planned(column)
                .filter(
                    planned ->
                        own.levels().stream()
                            .anyMatch(
                                other ->
                                    !other.equals(PlannedColumn.MISSING)
                                        && !Collections.disjoint(
                                            planned.membersOf(other), planned.membersOf(level))))
                .isPresent();
    return elsewhere ? "–" : count(site, column, index);
  }

  private static String count(SiteData site, String column, int level) {
    long count =
        level < 0
            ? 0
            : Combination.level(site.schema(), site.schema().indexOf(column), level)
                .count(site.moments());
    count = Math.max(0, Math.min(site.moments().n(), count));
    return Numbers.count(count)
        + " ("
        + Numbers.fixed(100 * (double) count / (double) site.moments().n(), 1)
        + ")";
  }

  private static String meanAndDeviation(SiteData site, String column) {
    int slot = site.schema().firstSlot(site.schema().indexOf(column));
    return Numbers.significant(site.moments().mean(slot))
        + " ("
        + Numbers.significant(Descriptions.deviation(site.moments(), slot), 3)
        + ")";
  }
}
