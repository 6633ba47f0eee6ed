package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.UNKNOWN_LEVEL;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Levels;

/**
 * A column as a condition sees it: recoded and converted, but not capped, filled or merged. It
 * notices the values that the condition names and no row has.
 */
final class TestedColumn {
  private static final int MOST_QUOTED = 12;

  /**
   * A cell that is not missing.
   *
   * @param number NaN if it is none
   * @param text empty if it is only a number
   */
  record Cell(double number, String text) {
    String label() {
      return text.isEmpty() ? Levels.plain(number) : text;
    }
  }

  private final String name;
  private final String title;
  private final ColumnSpec spec;
  private final Notation notation;
  private final Recoding recoding;
  private final Conversion conversion;
  private final SourceRow row;
  private final transient DoubleSupplier number;
  private final transient Supplier<String> text;

  /** Each level that is named, as it would be spelled if the source held it as a number. */
  private final Map<String, String> levels = new HashMap<>();

  private final Set<String> unmetLevels = new LinkedHashSet<>();
  private final Set<Double> unmetNumbers = new LinkedHashSet<>();
  private final Set<Cell> seen = new LinkedHashSet<>();
  private long readAt = -1;
  private transient Optional<Cell> current = Optional.empty();
  private transient String label = "";
  private transient String unpadded = "";

  /** The row's cell is {@code number}, or {@code text} where that is NaN. */
  TestedColumn(
      String name, DatasetSpec table, SourceRow row, DoubleSupplier number, Supplier<String> text) {
    this.name = name;
    this.title = table.title(name);
    this.spec = table.column(name);
    this.notation = new Notation(spec, table.source());
    this.recoding = new Recoding(spec);
    this.conversion = spec.conversion();
    this.row = row;
    this.number = number;
    this.text = text;
  }

  String title() {
    return title;
  }

  void expectLevel(String level) {
    levels.put(level, Recoding.asNumber(level));
    unmetLevels.add(level);
  }

  void expectNumber(double value) {
    unmetNumbers.add(value);
  }

  /** The cell of this row, unless it is missing. */
  Optional<Cell> cell() {
    if (readAt != row.earlier()) {
      readAt = row.earlier();
      double given = number.getAsDouble();
      current = Double.isFinite(given) ? ofNumber(given) : ofText(text.get());
      current.ifPresent(this::observe);
    }
    return current;
  }

  private Optional<Cell> ofNumber(double given) {
    if (notation.isMissingCode(given)) {
      return Optional.empty();
    }
    return spec.needsFactor()
        ? ofLabel(Levels.plain(given))
        : Optional.of(new Cell(conversion.apply(notation.recode(given + 0.0)), ""));
  }

  private Optional<Cell> ofText(String given) {
    double plain = Notation.plain(given);
    if (notation.meansMissing(given, plain)) {
      return Optional.empty();
    }
    if (!spec.needsNumber()) {
      return ofLabel(Normalizer.normalize(given, Normalizer.Form.NFC));
    }
    if (Double.isFinite(plain)) {
      return ofNumber(plain);
    }
    double meant = notation.parse(given);
    return notation.isMissingCode(meant)
        ? Optional.empty()
        : Optional.of(new Cell(conversion.apply(meant), Double.isNaN(meant) ? given : ""));
  }

  private Optional<Cell> ofLabel(String given) {
    String level = recoding.level(given);
    double value = level.contains(",") ? notation.number(level, level) : Notation.plain(level);
    return recoding.isMissingLevel(level) ? Optional.empty() : Optional.of(new Cell(value, level));
  }

  private void observe(Cell cell) {
    if (!levels.isEmpty()) {
      label = cell.label();
      unpadded = Recoding.unpadded(label);
    }
    if ((!levels.isEmpty() || !unmetNumbers.isEmpty())
        && (seen.size() > Tally.CAPACITY || seen.add(cell))) {
      unmetLevels.removeIf(this::isLevel);
      unmetNumbers.remove(cell.number());
    }
  }

  /** Whether the cell that was last read is one of the expected levels. */
  boolean isLevel(String level) {
    return label.equals(level) || unpadded.equals(level) || label.equals(levels.get(level));
  }

  /** Adds what was seen in later rows. */
  void absorb(TestedColumn later) {
    later.seen.stream().takeWhile(unused -> seen.size() <= Tally.CAPACITY).forEach(seen::add);
    unmetLevels.retainAll(later.unmetLevels);
    unmetNumbers.retainAll(later.unmetNumbers);
  }

  /**
   * Once every row is read: what the steward should know.
   *
   * @throws GramshareException if a level that the condition names is plainly not how the column
   *     spells it
   */
  Optional<String> finish() {
    List<String> labels = seen.stream().map(Cell::label).distinct().sorted(Levels.ORDER).toList();
    String values =
        Remedy.list(labels.subList(0, Math.min(labels.size(), MOST_QUOTED)))
            + (labels.size() > MOST_QUOTED ? " and more" : "");
    boolean numbers =
        !seen.isEmpty() && seen.stream().noneMatch(cell -> Double.isNaN(cell.number()));
    boolean answers = labels.stream().allMatch(other -> Levels.truth(other).isPresent());
    for (String level : levels.keySet()) {
      boolean unmet = unmetLevels.contains(level);
      List<String> respellings =
          labels.stream()
              .filter(
                  other ->
                      !levels.containsKey(other) && !levels.containsKey(Recoding.unpadded(other)))
              .filter(
                  other ->
                      Labels.gist(other).equals(Labels.gist(level))
                          || (answers && Levels.truth(other).equals(Levels.truth(level))))
              .toList();
      if (!respellings.isEmpty()) {
        throw unknown(
            level,
            "the column %s it %s. Name each spelling with %%in%%, or make them one with 'recode'"
                .formatted(unmet ? "spells" : "also spells", Remedy.list(respellings)));
      }
      if (unmet && numbers && Double.isNaN(Notation.plain(level))) {
        throw unknown(
            level,
            "the column holds numbers: " + values + ". Compare it with one, or 'recode' them");
      }
    }
    List<String> unmet =
        Stream.concat(unmetLevels.stream(), unmetNumbers.stream().map(Levels::plain)).toList();
    return unmet.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "A condition looks for %s in %s, which no row has. Before any merging, it has %s."
                .formatted(Remedy.list(unmet), title, values));
  }

  private GramshareException unknown(String level, String problem) {
    return UNKNOWN_LEVEL
        .error("A condition compares %s with \"%s\", but %s.".formatted(title, level, problem))
        .with("column", name)
        .with("level", level);
  }
}
