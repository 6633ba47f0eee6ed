package org.gramshare.custodian.policy;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.gramshare.custodian.spec.Remedy;

/**
 * Plans changes that leave no small level or cell, by trying them on a copy of the tables. It takes
 * the rarest level first, and where two levels meet in a small cell, changes the one that costs
 * less.
 */
final class Coarsening {
  private final CountTables tables;
  private final Policy policy;

  /** The columns still in play, by their place in the tables. */
  private final Map<Integer, Grouping> columns = new TreeMap<>();

  private final Map<String, Remedy> remedies = new LinkedHashMap<>();

  private record Level(int column, int level) {}

  /** {@code ignored} names the columns that are being left out. */
  Coarsening(
      Proposal proposal,
      List<Categorical> all,
      CountTables original,
      Set<String> ignored,
      Policy policy) {
    this.tables = new CountTables(original);
    this.policy = policy;
    for (int a = 0; a < all.size(); a++) {
      int place = a;
      if (!ignored.contains(all.get(a).column().name())) {
        columns.put(
            a, new Grouping(proposal, all.get(a), level -> original.count(place, level), policy));
      }
    }
  }

  /** At most one remedy for each column, by its name. */
  Map<String, Remedy> remedies() {
    for (Optional<Level> next = nextToFix(); next.isPresent(); next = nextToFix()) {
      fix(next.get());
    }
    columns
        .values()
        .forEach(
            column -> column.remedy().ifPresent(remedy -> remedies.put(column.name(), remedy)));
    return remedies;
  }

  private Optional<Level> nextToFix() {
    List<Level> rarestFirst =
        columns.keySet().stream()
            .flatMap(a -> grouping(a).groups().stream().map(i -> new Level(a, i)))
            .sorted(Comparator.comparingLong(this::count))
            .toList();
    for (Level level : rarestFirst) {
      if (!policy.allows(Limit.MIN_LEVEL_COUNT, (double) count(level))) {
        return Optional.of(level);
      }
    }
    for (Level level : rarestFirst) {
      for (Level other : rarestFirst) {
        long cell = tables.count(level.column(), level.level(), other.column(), other.level());
        if (other.column() != level.column()
            && cell > 0
            && !policy.allows(Limit.MIN_CELL_COUNT, (double) cell)) {
          return Optional.of(step(other).cost() < step(level).cost() ? other : level);
        }
      }
    }
    return Optional.empty();
  }

  private void fix(Level level) {
    Grouping column = grouping(level.column());
    Grouping.Step step = step(level);
    switch (step.action()) {
      case MERGE -> tables.merge(level.column(), level.level(), step.into());
      case FORGET -> {
        // Its rows stay in the other columns' tables, which cannot tell them apart.
      }
      case LEAVE_OUT -> {
        columns.remove(level.column());
        column.leavingOut().ifPresent(remedy -> remedies.put(column.name(), remedy));
        return;
      }
    }
    column.take(level.level(), step);
  }

  private Grouping.Step step(Level level) {
    return grouping(level.column()).step(level.level());
  }

  private Grouping grouping(int column) {
    return requireNonNull(columns.get(column));
  }

  private long count(Level level) {
    return tables.count(level.column(), level.level());
  }
}
