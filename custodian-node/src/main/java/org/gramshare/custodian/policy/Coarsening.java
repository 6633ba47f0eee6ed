package org.gramshare.custodian.policy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Column;

/**
 * Plans merges and omissions that leave no small level or cell, by trying them on a copy of the
 * tables. It merges the rarest levels first, and leaves a column out only when it cannot merge.
 */
final class Coarsening {
  private final List<Categorical> columns;
  private final CountTables original;
  private final CountTables tables;
  private final Set<String> outcomes;
  private final Set<String> ignored;
  private final Policy policy;

  /** For each column still in play, the members of each of its merged levels. */
  private final Map<Integer, Map<Integer, List<Integer>>> groups = new TreeMap<>();

  private record Level(int column, int level) {}

  Coarsening(
      List<Categorical> columns,
      CountTables tables,
      Set<String> ignored,
      Set<String> outcomes,
      Policy policy) {
    this.columns = columns;
    this.original = tables;
    this.tables = new CountTables(tables);
    this.outcomes = outcomes;
    this.ignored = ignored;
    this.policy = policy;
    for (int a = 0; a < columns.size(); a++) {
      if (!ignored.contains(columns.get(a).column().name())) {
        Map<Integer, List<Integer>> own = new TreeMap<>();
        IntStream.range(0, columns.get(a).levels().size())
            .forEach(i -> own.put(i, new ArrayList<>(List.of(i))));
        groups.put(a, own);
      }
    }
  }

  /** At most one remedy for each column. */
  Map<String, Remedy> remedies() {
    for (Optional<Level> next = nextToFix(); next.isPresent(); next = nextToFix()) {
      fix(next.get());
    }
    Map<String, Remedy> remedies = new LinkedHashMap<>();
    for (int a = 0; a < columns.size(); a++) {
      Column column = columns.get(a).column();
      if (!groups.containsKey(a) && !ignored.contains(column.name()) && !isOutcome(a)) {
        remedies.put(column.name(), Remedy.leaveOut(column));
      } else if (groups.containsKey(a) && groupsOf(a).size() < columns.get(a).levels().size()) {
        remedies.put(column.name(), Remedy.merge(column.name(), merges(a)));
      }
    }
    return remedies;
  }

  private Optional<Level> nextToFix() {
    List<Level> rarestFirst =
        groups.keySet().stream()
            .flatMap(a -> groupsOf(a).keySet().stream().map(i -> new Level(a, i)))
            .sorted(Comparator.comparingLong(this::count))
            .toList();
    for (Level level : rarestFirst) {
      if (!policy.allows(Limit.MIN_LEVEL_COUNT, (double) count(level))) {
        return Optional.of(level);
      }
      for (Level other : rarestFirst) {
        long cell = tables.count(level.column(), level.level(), other.column(), other.level());
        if (other.column() != level.column()
            && cell > 0
            && !policy.allows(Limit.MIN_CELL_COUNT, (double) cell)) {
          return Optional.of(cost(other) < cost(level) ? other : level);
        }
      }
    }
    return Optional.empty();
  }

  /**
   * Roughly the rows whose information is lost. Losing a whole column counts several times over.
   */
  private double cost(Level level) {
    return isOutcome(level.column())
        ? Double.POSITIVE_INFINITY
        : (double) count(level) * (groupsOf(level.column()).size() > 2 ? 1 : 4);
  }

  private void fix(Level level) {
    Map<Integer, List<Integer>> own = groupsOf(level.column());
    if (own.size() <= 2) {
      groups.remove(level.column());
      return;
    }
    int into =
        own.keySet().stream()
            .filter(i -> i != level.level())
            .min(Comparator.comparingLong(i -> tables.count(level.column(), i)))
            .orElseThrow();
    tables.merge(level.column(), level.level(), into);
    requireNonNull(own.get(into)).addAll(requireNonNull(own.remove(level.level())));
  }

  /** A merged level is named for its largest member, unless even that one is too rare to name. */
  private Map<String, List<String>> merges(int column) {
    List<String> levels = columns.get(column).levels();
    Map<String, List<String>> merges = new LinkedHashMap<>();
    for (List<Integer> members : groupsOf(column).values()) {
      if (members.size() > 1) {
        int largest =
            Collections.max(members, Comparator.comparingLong(i -> original.count(column, i)));
        boolean nameable =
            policy.allows(Limit.MIN_LEVEL_COUNT, (double) original.count(column, largest));
        String name =
            nameable ? levels.get(largest).replaceFirst("\\+other$", "") + "+other" : "other";
        while (merges.containsKey(name)
            || (levels.contains(name) && !members.contains(levels.indexOf(name)))) {
          name += "+";
        }
        merges.put(name, members.stream().sorted().map(levels::get).toList());
      }
    }
    return merges;
  }

  private Map<Integer, List<Integer>> groupsOf(int column) {
    return requireNonNull(groups.get(column));
  }

  private long count(Level level) {
    return tables.count(level.column(), level.level());
  }

  private boolean isOutcome(int column) {
    return outcomes.contains(columns.get(column).column().name());
  }
}
