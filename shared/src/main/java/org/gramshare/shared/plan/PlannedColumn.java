package org.gramshare.shared.plan;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;

/**
 * One column, as every site is asked to code it.
 *
 * @param levels a factor's levels, the reference first and any event last; none for a number
 * @param ordered whether the levels run from low to high
 * @param event the level that counts as the event, or empty
 * @param bottom the value that lower ones are raised to, or −∞
 * @param top the value that higher ones are lowered to, or ∞
 * @param keepsMissing whether missing values become a level, or are filled, and do not cost the row
 * @param fill the number to fill with, if it is not each site's mean
 * @param essential whether a site must not leave it out, even to join fewer models
 * @param imputed whether missing values are imputed, and so do not cost the row
 */
public record PlannedColumn(
    String name,
    String label,
    String unit,
    List<String> levels,
    boolean ordered,
    String event,
    double bottom,
    double top,
    boolean keepsMissing,
    OptionalDouble fill,
    boolean essential,
    boolean imputed) {
  /** The level that missing values become. */
  public static final String MISSING = "(missing)";

  /**
   * Checks that the settings agree.
   *
   * @throws GramshareException if they do not
   */
  public PlannedColumn {
    levels = List.copyOf(levels);
    boolean factor = !levels.isEmpty();
    String problem = "";
    if (name.isBlank() || !name.equals(name.strip())) {
      problem = "needs a name, with no space around it";
    } else if (factor
        && (levels.size() < 2
            || new HashSet<>(levels).size() < levels.size()
            || levels.contains("")
            || levels.contains(MISSING))) {
      problem =
          "needs two or more different levels. For missing values as a level, use 'missing: level'";
    } else if (!event.isEmpty()
        && (levels.size() != 2 || !levels.get(1).equals(event) || keepsMissing)) {
      problem = "names an event, so that must be one of exactly two levels";
    } else if (imputed && keepsMissing) {
      problem = "has two ways with missing values";
    } else if (!(bottom < top)) {
      problem = "needs its 'bottom' below its 'top'";
    } else if (factor
        ? Double.isFinite(bottom) || Double.isFinite(top) || fill.isPresent()
        : ordered) {
      problem = "mixes the settings of a factor with those of a number";
    } else if (fill.isPresent() && !(keepsMissing && Double.isFinite(fill.getAsDouble()))) {
      problem = "has a 'fill', which needs 'missing: fill'";
    }
    if (!problem.isEmpty()) {
      throw INVALID_DATA.error("Column '%s' %s.".formatted(name, problem)).with("column", name);
    }
  }

  /**
   * A column that is not imputed.
   *
   * @throws GramshareException if the settings do not agree
   */
  public PlannedColumn(
      String name,
      String label,
      String unit,
      List<String> levels,
      boolean ordered,
      String event,
      double bottom,
      double top,
      boolean keepsMissing,
      OptionalDouble fill,
      boolean essential) {
    this(
        name,
        label,
        unit,
        levels,
        ordered,
        event,
        bottom,
        top,
        keepsMissing,
        fill,
        essential,
        false);
  }

  /** Whether its values are levels. */
  public boolean isFactor() {
    return !levels.isEmpty();
  }

  /** Its levels, and the one for missing values if the plan keeps those. */
  public List<String> allLevels() {
    return isFactor() && keepsMissing
        ? Stream.concat(levels.stream(), Stream.of(MISSING)).toList()
        : levels;
  }

  /** Whether it is a number from 0 to 1, which is how a plan asks for a flag. */
  public boolean isFlag() {
    return bottom == 0 && top == 1;
  }

  /** Whether a value means the same under both, so that their releases can be pooled. */
  public boolean codesLike(PlannedColumn other) {
    return bottom == other.bottom && top == other.top && holds(other);
  }

  /** Whether another codes alike, except that its bounds may be tighter. */
  public boolean holds(PlannedColumn other) {
    return unit.equals(other.unit)
        && levels.equals(other.levels)
        && bottom <= other.bottom
        && top >= other.top
        && keepsMissing == other.keepsMissing
        && fill.equals(other.fill);
  }

  /** The name of a level that a site made of some of these, which is the same at every site. */
  public String nameOfMerge(Collection<String> members) {
    String joined =
        Stream.concat(levels.stream(), Stream.of(MISSING))
            .filter(members::contains)
            .collect(joining("+"));
    return members.size() > 1 && levels.contains(joined) ? "(" + joined + ")" : joined;
  }

  /** What a site releases for it, if every level and a missing value occur there. */
  List<Column> asReleased() {
    if (isFactor()) {
      return List.of(
          new Column(
              name, Column.Type.FACTOR, allLevels(), Column.Sign.ANY, label, unit, null, event));
    }
    Column number =
        new Column(
            name,
            isFlag() ? Column.Type.FLAG : Column.Type.NUMBER,
            List.of(),
            Column.Sign.ANY,
            label,
            unit,
            null);
    return keepsMissing
        ? List.of(number, Column.describing(Change.Filled.flagOf(name), new double[] {0, 1}))
        : List.of(number);
  }
}
