package org.gramshare.custodian.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.gramshare.shared.text.Setting;
import org.jspecify.annotations.Nullable;

/** What the spec says about one column. A remedy's settings are read over the column's own. */
public final class ColumnSpec {
  static final List<String> KEYS =
      List.of(
          "release",
          "type",
          "label",
          "unit",
          "levels",
          "merge",
          "bottom",
          "top",
          "missing",
          "fill",
          "missing-codes",
          "constant",
          "ordered",
          "event",
          "recode",
          "strip",
          "accounting",
          "person",
          "essential");

  /** A declared type. */
  public enum Type {
    NUMBER,
    FACTOR
  }

  /** What to do with a missing value. */
  public enum Missing {
    /** Leave the row out. */
    DROP,
    /** Make it a level of the factor. */
    LEVEL,
    /** Put in a fixed number, and release a flag that says so. */
    FILL
  }

  private Optional<Boolean> released = Optional.empty();
  private Optional<Boolean> ordered = Optional.empty();
  private boolean mayBePerson = true;
  private boolean essential;
  private boolean accounting;
  private String event = "";
  private final Map<String, Double> recodes = new LinkedHashMap<>();
  private final Set<String> stripped = new LinkedHashSet<>();
  private boolean mayBeConstant;
  private @Nullable Type type;
  private String label = "";
  private String unit = "";
  private List<String> levels = List.of();
  private final List<Map<String, String>> merges = new ArrayList<>();
  private double bottom = Double.NEGATIVE_INFINITY;
  private double top = Double.POSITIVE_INFINITY;
  private Missing missing = Missing.DROP;
  private OptionalDouble fill = OptionalDouble.empty();
  private final Set<String> missingCodes = new LinkedHashSet<>();

  ColumnSpec() {}

  void read(Setting settings) {
    settings.find("release").ifPresent(value -> released = Optional.of(value.flag()));
    settings.find("ordered").ifPresent(value -> ordered = Optional.of(value.flag()));
    settings.find("person").ifPresent(this::readPerson);
    settings.find("essential").ifPresent(value -> essential = value.flag());
    settings.find("accounting").ifPresent(value -> accounting = value.flag());
    settings.find("event").ifPresent(value -> event = value.text());
    settings.find("strip").ifPresent(value -> stripped.addAll(value.texts()));
    settings
        .find("recode")
        .ifPresent(
            value -> value.entries().forEach((cell, number) -> recodes.put(cell, number.number())));
    settings.find("constant").ifPresent(value -> mayBeConstant = value.flag());
    settings.find("type").ifPresent(value -> type = value.choice(Type.class));
    settings.find("label").ifPresent(value -> label = value.text());
    settings.find("unit").ifPresent(value -> unit = value.text());
    settings.find("levels").ifPresent(value -> levels = value.texts());
    settings.find("merge").ifPresent(this::readMerge);
    settings.find("bottom").ifPresent(value -> bottom = value.number());
    settings.find("top").ifPresent(value -> top = value.number());
    settings.find("missing").ifPresent(value -> missing = value.choice(Missing.class));
    settings.find("fill").ifPresent(value -> fill = OptionalDouble.of(value.number()));
    settings.find("missing-codes").ifPresent(value -> missingCodes.addAll(value.texts()));
    if (bottom >= top) {
      throw settings.error("'bottom' must be below 'top'.");
    }
    if (settings.find("fill").isPresent() && missing != Missing.FILL) {
      throw settings.error("'fill' needs 'missing: fill'.");
    }
    if (needsFactor() && needsNumber()) {
      throw settings.error(
          "'levels', 'merge', 'ordered', 'event' and 'missing: level' are for a factor, and 'top', 'bottom',"
              + " 'recode', 'strip', 'accounting' and 'missing: fill' for a number. Check the column's 'type'.");
    }
  }

  private void readPerson(Setting value) {
    if (value.flag()) {
      throw value.error("name the person's column with 'id', at the top of the spec.");
    }
    mayBePerson = false;
  }

  private void readMerge(Setting groups) {
    Map<String, String> step = new LinkedHashMap<>();
    groups
        .entries()
        .forEach(
            (merged, members) -> {
              for (String member : members.texts()) {
                if (step.put(member, merged) != null) {
                  throw members.error("level '" + member + "' is merged twice.");
                }
              }
            });
    merges.add(step);
  }

  /** Whether it is to be released. */
  public boolean released() {
    return released.orElse(true);
  }

  /**
   * Whether the steward wrote {@code release: true}. A type alone is no proof that anyone looked at
   * the column, because a proposed spec has one for nearly all.
   */
  public boolean isInsistedOn() {
    return released.orElse(false);
  }

  /** False if the steward says that rows which share a value are not one person's. */
  public boolean mayBePerson() {
    return mayBePerson;
  }

  /** Whether no remedy may leave it out. */
  public boolean isEssential() {
    return essential;
  }

  /** Whether its levels have an order, if the spec says. */
  public Optional<Boolean> ordered() {
    return ordered;
  }

  /** The level that counts as the event, or empty. */
  public String event() {
    return event;
  }

  /** The numbers that some cells stand for. */
  public Map<String, Double> recodes() {
    return Collections.unmodifiableMap(recodes);
  }

  /** The currency signs or units to take off a number. */
  public Set<String> stripped() {
    return Collections.unmodifiableSet(stripped);
  }

  /** Whether {@code (0.8)} and {@code 0.8-} are negative numbers. */
  public boolean isAccounting() {
    return accounting;
  }

  /** Whether it is released even if every row has the same value. */
  public boolean mayBeConstant() {
    return mayBeConstant;
  }

  /** Whether it is declared a factor, or has a setting that only a factor takes. */
  public boolean needsFactor() {
    return type == Type.FACTOR
        || !levels.isEmpty()
        || !merges.isEmpty()
        || !event.isEmpty()
        || ordered.orElse(false)
        || missing == Missing.LEVEL;
  }

  /** Whether it is declared a number, or has a setting that only a number takes. */
  public boolean needsNumber() {
    return type == Type.NUMBER
        || Double.isFinite(bottom)
        || Double.isFinite(top)
        || !recodes.isEmpty()
        || !stripped.isEmpty()
        || accounting
        || missing == Missing.FILL;
  }

  /** A description for people, or empty. */
  public String label() {
    return label;
  }

  /** The unit, or empty. */
  public String unit() {
    return unit;
  }

  /** The order of the levels, or empty to sort them. */
  public List<String> levels() {
    return levels;
  }

  /** A level's names as each merge in turn renames it: first its own, last the released one. */
  public List<String> lineage(String level) {
    List<String> names = new ArrayList<>(List.of(level));
    merges.forEach(
        step ->
            names.add(step.getOrDefault(names.get(names.size() - 1), names.get(names.size() - 1))));
    return names;
  }

  /** Every level that a merge names as a member. */
  public List<String> mergedLevels() {
    return merges.stream().flatMap(step -> step.keySet().stream()).toList();
  }

  /** The value that lower ones are raised to, or −∞. */
  public double bottom() {
    return bottom;
  }

  /** The value that higher ones are lowered to, or ∞. */
  public double top() {
    return top;
  }

  /** What to do with a missing value. */
  public Missing missing() {
    return missing;
  }

  /** The number to fill with, if it is not the rounded mean. */
  public OptionalDouble fill() {
    return fill;
  }

  /** Further cells that mean missing. */
  public Set<String> missingCodes() {
    return Collections.unmodifiableSet(missingCodes);
  }
}
