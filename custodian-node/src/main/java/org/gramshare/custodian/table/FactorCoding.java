package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.UNKNOWN_LEVEL;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.gramshare.custodian.source.DecimalMark;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;

/** A factor: its yes/no spellings unified, its levels merged and put in order. */
final class FactorCoding implements Coding {
  private final RawColumn column;
  private final ColumnSpec spec;
  private final Set<String> labels;
  private final Recoding recoding;
  private final Map<Boolean, String> spellings = new HashMap<>();
  private final Map<String, Set<String>> members = new HashMap<>();
  private final List<String> levels;
  private final double[] levelOfSlot;
  private final double levelOfMissing;

  FactorCoding(RawColumn column) {
    this.column = column;
    this.spec = column.spec();
    Map<String, Long> counts = column.labelCounts();
    this.labels = counts.keySet();
    this.recoding = new Recoding(spec);
    if (spec.planned().isEmpty()
        && labels.stream().allMatch(label -> Levels.truth(written(label)).isPresent())) {
      counts.entrySet().stream()
          .sorted(Map.Entry.comparingByValue())
          .map(entry -> written(entry.getKey()))
          .forEach(label -> spellings.put(Levels.truth(label).orElseThrow(), label));
    }
    boolean missingIsLevel = spec.missing() == ColumnSpec.Missing.LEVEL;
    Stream.concat(
            labels.stream().filter(this::isKnown),
            missingIsLevel ? Stream.of(Labels.MISSING) : Stream.empty())
        .forEach(
            label ->
                members
                    .computeIfAbsent(release(label), unused -> new HashSet<>())
                    .addAll(lineage(label)));
    members.forEach((level, names) -> names.addAll(spec.plannedMembers(level)));
    this.levels =
        members.keySet().stream()
            .sorted(
                Comparator.<String, Boolean>comparing(spec.event()::equals)
                    .thenComparingInt(this::rank)
                    .thenComparing(Levels.orderOf(labels.stream().map(recoding::level).toList())))
            .toList();
    this.levelOfMissing = missingIsLevel ? levels.indexOf(release(Labels.MISSING)) : Double.NaN;
    this.levelOfSlot = new double[column.tally().slots()];
    for (double cell : column.tally().cells()) {
      String label = column.label(cell);
      levelOfSlot[column.tally().slotOf(cell)] =
          isKnown(label) ? levels.indexOf(release(label)) : levelOfMissing;
    }
  }

  /**
   * A label that is not recoded keeps its text, with two exceptions for one whose plain number is
   * no other cell's: 2.0, as pandas writes it, is 2, and the spec may name 1.50 as 1.5.
   */
  private String written(String label) {
    if (recoding.covers(label)) {
      return recoding.level(label);
    }
    double number = DecimalMark.POINT.parse(label.replace(',', '.'));
    if (!Double.isFinite(number) || label.matches("0\\d.*") || isInSpec(label)) {
      return label;
    }
    String plain = Levels.plain(number);
    boolean padded = label.equals(plain + ".0") && column.hint() != NameHint.CODE;
    return !labels.contains(plain) && (padded || isInSpec(plain)) ? plain : label;
  }

  private boolean isInSpec(String level) {
    return spec.levels().contains(level) || spec.mergedLevels().contains(level);
  }

  /** A code for missing may also name a level that a merge or a recoding made. */
  private boolean isKnown(String label) {
    return recoding.covers(label)
        ? lineage(label).stream().noneMatch(recoding::isMissingLevel)
        : Collections.disjoint(lineage(label), spec.missingCodes());
  }

  /** A merged level takes its own place in the spec's order, or else its first member's. */
  private int rank(String level) {
    List<String> order = spec.levels();
    if (order.contains(level)) {
      return order.indexOf(level);
    }
    if (level.equals(Labels.MISSING)) {
      return Integer.MAX_VALUE;
    }
    if (order.isEmpty()) {
      return areAnswers() && Levels.truth(level).orElse(false) ? 1 : 0;
    }
    return firstPlace(level, order)
        .orElseGet(
            () -> {
              if (spec.planned().isPresent()) {
                return Integer.MAX_VALUE;
              } // It is among the unplanned ones, which are all told at once.
              throw UNKNOWN_LEVEL
                  .error(
                      "Column %s has a level '%s' that the spec's 'levels' does not list. Add it, recode it, or merge it."
                          .formatted(column.title(), level))
                  .with("column", name())
                  .with("level", level);
            });
  }

  private boolean areAnswers() {
    return members.keySet().stream()
        .allMatch(level -> level.equals(Labels.MISSING) || Levels.truth(level).isPresent());
  }

  private OptionalInt firstPlace(String level, List<String> order) {
    return requireNonNull(members.get(level)).stream()
        .mapToInt(order::indexOf)
        .filter(index -> index >= 0)
        .min();
  }

  /**
   * The order in which its levels are neighbours, if the spec declares one or the labels show one.
   */
  Optional<Scale> scale() {
    boolean declared = spec.ordered().orElse(false);
    if (!spec.ordered().orElse(true)) {
      return Optional.empty();
    }
    Optional<Scale> shown =
        Scale.shownBy(labels.stream().filter(this::isKnown).map(this::written).distinct().toList());
    // 'levels' may only be there to choose the reference, so it gives way to a plain order.
    Optional<Scale> order =
        !spec.levels().isEmpty() && (declared || (shown.isEmpty() && spec.planned().isEmpty()))
            ? Optional.of(new Scale(spec.levels(), false))
            : shown;
    if (declared && order.isEmpty()) {
      throw BAD_SETTING
          .error(
              "Column '%s' is ordered, but its levels do not show how. List them, from low to high, under 'levels'."
                  .formatted(name()))
          .with("column", name());
    }
    return order.map(
        scale ->
            new Scale(
                levels.stream()
                    .filter(
                        level ->
                            !Labels.meansUnknown(level)
                                && firstPlace(level, scale.levels()).isPresent())
                    .sorted(
                        Comparator.comparingInt(
                            level -> firstPlace(level, scale.levels()).orElseThrow()))
                    .toList(),
                declared || scale.certain()));
  }

  List<String> lineage(String label) {
    return lineageOfWritten(written(label));
  }

  private List<String> lineageOfWritten(String written) {
    return spec.lineage(Levels.truth(written).map(spellings::get).orElse(written));
  }

  /**
   * The same for a sample made elsewhere, where a label is first taken for an already recoded one.
   */
  String releaseGiven(String label) {
    if (spec.recodedLevels().isEmpty()) {
      return release(label);
    }
    return Stream.of(label, Recoding.unpadded(label))
        .map(this::lineageOfWritten)
        .map(names -> names.get(names.size() - 1))
        .filter(levels::contains)
        .findFirst()
        .orElseGet(() -> release(label));
  }

  /** The released level of a cell's label. */
  String release(String label) {
    List<String> names = lineage(label);
    return names.get(names.size() - 1);
  }

  /** The source's labels in each of these levels, spelled alike whatever the file's format. */
  Map<String, List<String>> labelsIn(List<String> present) {
    Map<String, Set<String>> held = new HashMap<>();
    present.forEach(level -> held.put(level, new TreeSet<>()));
    Set<String> missing = new TreeSet<>();
    if (spec.missing() == ColumnSpec.Missing.LEVEL) {
      missing = held.getOrDefault(release(Labels.MISSING), missing);
    }
    missing.add(Labels.MISSING);
    missing.addAll(spec.missingCodes());
    for (String label : labels) {
      (isKnown(label) ? held.getOrDefault(release(label), new TreeSet<>()) : missing)
          .add(Recoding.unpadded(label));
    }
    return present.stream()
        .collect(toMap(level -> level, level -> List.copyOf(requireNonNull(held.get(level)))));
  }

  boolean respells() {
    return !spellings.isEmpty()
        && labels.stream().map(recoding::level).distinct().count() > spellings.size();
  }

  /** Whether missing values share a level with observed ones, which is filling by another name. */
  boolean fillsMissing() {
    String level = release(Labels.MISSING);
    return spec.missing() == ColumnSpec.Missing.LEVEL
        && labels.stream()
            .anyMatch(
                label ->
                    isKnown(label)
                        && !Labels.meansUnknown(written(label))
                        && release(label).equals(level));
  }

  List<String> levels() {
    return levels;
  }

  /** The levels that the plan does not know, with their rows. */
  Map<String, Long> unplanned() {
    Map<String, Long> unplanned = new LinkedHashMap<>();
    column
        .labelCounts()
        .forEach(
            (label, rows) -> {
              if (isKnown(label) && spec.plannedMembers(release(label)).isEmpty()) {
                unplanned.put(label, rows);
              }
            });
    return unplanned;
  }

  /** The released column, given the levels that have rows. */
  Column column(List<String> present) {
    String event = present.size() == 2 && present.contains(spec.event()) ? spec.event() : "";
    if (!event.equals(spec.event()) && present.size() > 1) {
      throw UNKNOWN_LEVEL
          .error(
              "Column '%s' has the levels %s, and the spec names the event '%s'. It must be one of exactly two: mend its spelling, or use 'merge' or 'missing-codes'."
                  .formatted(name(), Remedy.list(present), spec.event()))
          .with("column", name());
    }
    return new Column(
        name(),
        Column.Type.FACTOR,
        present,
        Column.Sign.ANY,
        spec.label(),
        spec.unit(),
        null,
        event);
  }

  List<Change> changes(List<String> present) {
    List<Change> changes = new ArrayList<>();
    if (present.contains(Labels.MISSING)) {
      changes.add(new Change.MissingAsLevel(name(), Labels.MISSING));
    }
    present.stream()
        .filter(
            level ->
                (spec.planned().isPresent()
                            ? spec.plannedMembers(level)
                            : requireNonNull(members.get(level)))
                        .size()
                    > 1)
        .forEach(
            level -> changes.add(new Change.Merged(name(), level, spec.plannedMembers(level))));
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
