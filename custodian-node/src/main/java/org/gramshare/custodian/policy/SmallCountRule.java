package org.gramshare.custodian.policy;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;

/**
 * A level's row of the Gram matrix is the sum of its members' records, so for a level of one it is
 * that person's record. A cell of one or two shows that such people exist, and what they are.
 */
final class SmallCountRule {
  private SmallCountRule() {}

  /** Takes the remedies that columns already have, by name, and returns them with its own. */
  static Map<String, Remedy> check(
      Proposal proposal, Map<String, Remedy> earlier, Findings findings) {
    Map<String, Remedy> plan = new LinkedHashMap<>(earlier);
    List<Categorical> columns = new ArrayList<>();
    for (Categorical candidate : Categorical.allOf(proposal)) {
      Column column = candidate.column();
      if (column.isFactor() && findings.recordsBreach(Limit.MAX_LEVELS, column.levels().size())) {
        proposal
            .leaveOut(column, "it has too many levels")
            .forEach(remedy -> plan.putIfAbsent(column.name(), remedy));
        findings.addViolation(
            Limit.MAX_LEVELS,
            "'%s' has %,d levels, over the limit of %s. Merge them, or leave it out."
                .formatted(
                    column.name(), column.levels().size(), findings.limitText(Limit.MAX_LEVELS)),
            remedies(plan, candidate));
      }
      columns.add(candidate);
    }
    Categorical.intervalsOf(proposal.schema()).stream()
        .filter(
            interval ->
                interval.indicators().stream()
                    .allMatch(side -> side.count(proposal.table().moments()) > 0))
        .forEach(columns::add);
    CountTables tables = new CountTables(columns, proposal.table().moments());
    plan.putAll(
        new Coarsening(proposal, columns, tables, plan.keySet(), findings.policy()).remedies());
    for (int a = 0; a < columns.size(); a++) {
      checkLevels(columns, a, tables, plan, findings);
    }
    for (int a = 0; a < columns.size(); a++) {
      for (int b = a + 1; b < columns.size(); b++) {
        checkCells(columns, a, b, tables, plan, findings);
      }
    }
    return plan;
  }

  private static void checkLevels(
      List<Categorical> columns,
      int a,
      CountTables tables,
      Map<String, Remedy> plan,
      Findings findings) {
    List<String> small = new ArrayList<>();
    for (int i = 0; i < columns.get(a).levels().size(); i++) {
      if (findings.recordsBreach(Limit.MIN_LEVEL_COUNT, (double) tables.count(a, i))) {
        small.add(columns.get(a).describe(i) + " has " + rows(tables.count(a, i)));
      }
    }
    if (!small.isEmpty()) {
      findings.addViolation(
          Limit.MIN_LEVEL_COUNT,
          "%s. Each level needs %s."
              .formatted(some(small), findings.limitText(Limit.MIN_LEVEL_COUNT)),
          remedies(plan, columns.get(a)));
    }
  }

  private static void checkCells(
      List<Categorical> columns,
      int a,
      int b,
      CountTables tables,
      Map<String, Remedy> plan,
      Findings findings) {
    List<String> small = new ArrayList<>();
    for (int i = 0; i < columns.get(a).levels().size(); i++) {
      for (int k = 0; k < columns.get(b).levels().size(); k++) {
        long count = tables.count(a, i, b, k);
        if (count > 0 && findings.recordsBreach(Limit.MIN_CELL_COUNT, (double) count)) {
          small.add(
              columns.get(a).describe(i)
                  + " with "
                  + columns.get(b).describe(k)
                  + " has "
                  + rows(count));
        }
      }
    }
    if (!small.isEmpty()) {
      findings.addViolation(
          Limit.MIN_CELL_COUNT,
          "%s. A cell needs none, or %s."
              .formatted(some(small), findings.limitText(Limit.MIN_CELL_COUNT)),
          remedies(plan, columns.get(a), columns.get(b)));
    }
  }

  private static List<Remedy> remedies(Map<String, Remedy> plan, Categorical... columns) {
    return Arrays.stream(columns)
        .map(categorical -> plan.get(categorical.column().name()))
        .filter(Objects::nonNull)
        .toList();
  }

  private static String some(List<String> items) {
    return items.stream().limit(4).collect(joining("; "))
        + (items.size() > 4 ? "; and " + (items.size() - 4) + " more" : "");
  }

  private static String rows(long count) {
    return count + (count == 1 ? " row" : " rows");
  }
}
