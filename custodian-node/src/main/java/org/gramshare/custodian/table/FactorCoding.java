package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.GramshareException.badInput;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.shared.data.Levels;

/** A factor: its yes/no spellings unified, its levels merged and put in order. */
final class FactorCoding implements Coding {
  static final String MISSING_LEVEL = "(missing)";

  private final RawColumn column;
  private final Map<Boolean, String> spellings = new HashMap<>();
  private final Map<String, Set<String>> members = new HashMap<>();
  private final List<String> levels;
  private final double[] levelOfSlot;
  private final double levelOfMissing;

  FactorCoding(RawColumn column) {
    this.column = column;
    Map<String, Long> counts = column.labelCounts();
    if (counts.keySet().stream().allMatch(label -> Levels.truth(label).isPresent())) {
      counts.entrySet().stream()
          .sorted(Map.Entry.comparingByValue())
          .forEach(
              entry -> spellings.put(Levels.truth(entry.getKey()).orElseThrow(), entry.getKey()));
    }
    boolean missingIsLevel = column.spec().missing() == ColumnSpec.Missing.LEVEL;
    Stream.concat(
            counts.keySet().stream(), missingIsLevel ? Stream.of(MISSING_LEVEL) : Stream.empty())
        .forEach(
            label ->
                members
                    .computeIfAbsent(release(label), unused -> new HashSet<>())
                    .addAll(lineage(label)));
    this.levels =
        members.keySet().stream()
            .sorted(Comparator.comparingInt(this::rank).thenComparing(Levels.ORDER))
            .toList();
    this.levelOfMissing = missingIsLevel ? levels.indexOf(release(MISSING_LEVEL)) : Double.NaN;
    this.levelOfSlot = new double[column.tally().slots()];
    for (double cell : column.tally().cells()) {
      levelOfSlot[column.tally().slotOf(cell)] = levels.indexOf(release(column.label(cell)));
    }
  }

  /** A merged level takes its own place in the spec's order, or else its first member's. */
  private int rank(String level) {
    List<String> order = column.spec().levels();
    if (order.contains(level)) {
      return order.indexOf(level);
    }
    if (level.equals(MISSING_LEVEL)) {
      return Integer.MAX_VALUE;
    }
    if (order.isEmpty()) {
      return !spellings.isEmpty() && Levels.truth(level).orElse(false) ? 1 : 0;
    }
    return requireNonNull(members.get(level)).stream()
        .mapToInt(order::indexOf)
        .filter(index -> index >= 0)
        .min()
        .orElseThrow(
            () ->
                badInput(
                    "Column '%s' has a level '%s' that the spec's 'levels' does not list. Add it, or merge it."
                        .formatted(name(), level)));
  }

  List<String> lineage(String label) {
    return column.spec().lineage(Levels.truth(label).map(spellings::get).orElse(label));
  }

  /** The released level of a cell's label. */
  String release(String label) {
    List<String> names = lineage(label);
    return names.get(names.size() - 1);
  }

  boolean respells() {
    return !spellings.isEmpty() && column.tally().distinct() > spellings.size();
  }

  List<String> levels() {
    return levels;
  }

  /** A merged level's members are not named: that a rare one exists is itself a disclosure. */
  List<String> changes(List<String> present) {
    List<String> changes = new ArrayList<>();
    if (present.contains(MISSING_LEVEL)) {
      changes.add(name() + ": missing values are the level " + MISSING_LEVEL + ".");
    }
    present.stream()
        .filter(level -> requireNonNull(members.get(level)).size() > 1)
        .forEach(level -> changes.add(name() + ": the level '" + level + "' was made by merging."));
    return changes;
  }

  @Override
  public String source() {
    return column.name();
  }

  @Override
  public String name() {
    return column.name();
  }

  @Override
  public double[] code(double[] cells) {
    double[] values = new double[cells.length];
    for (int i = 0; i < cells.length; i++) {
      values[i] =
          RawColumn.isMissing(cells[i])
              ? levelOfMissing
              : levelOfSlot[column.tally().slotOf(cells[i])];
    }
    return values;
  }
}
