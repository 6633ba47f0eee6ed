package org.gramshare.custodian.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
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
          "constant");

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

  private boolean released = true;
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
    settings.find("release").ifPresent(value -> released = value.flag());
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
    if (fill.isPresent() && missing != Missing.FILL) {
      throw settings.error("'fill' needs 'missing: fill'.");
    }
    if (needsFactor() && needsNumber()) {
      throw settings.error(
          "'levels', 'merge' and 'missing: level' are for a factor, and 'top', 'bottom' and 'missing: fill' for a number.");
    }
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
    return released;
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
        || missing == Missing.LEVEL;
  }

  /** Whether it is declared a number, or has a setting that only a number takes. */
  public boolean needsNumber() {
    return type == Type.NUMBER
        || Double.isFinite(bottom)
        || Double.isFinite(top)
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
