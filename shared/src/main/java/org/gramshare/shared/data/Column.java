package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.HashSet;
import java.util.List;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/**
 * One released variable.
 *
 * @param name the name that formulas use
 * @param type what its values are
 * @param levels for a factor, the levels present at the site, in order; otherwise empty
 * @param sign for a number, the sign that every real value has
 * @param label a description for people, or empty
 * @param unit the declared unit, or empty
 * @param derivation how it is computed from earlier columns, or null if it was measured
 * @param event for a factor of two levels, the one that the steward named as the event, which is
 *     always the last; otherwise empty
 */
public record Column(
    String name,
    Type type,
    List<String> levels,
    Sign sign,
    String label,
    String unit,
    @Nullable Derivation derivation,
    String event) {

  /** What a column's values are. */
  public enum Type {
    /** Any finite number. */
    NUMBER,
    /** A whole number. */
    WHOLE,
    /** Zero or one. */
    FLAG,
    /** A level, held as its index in the column's levels. */
    FACTOR
  }

  /** The sign of a column's real values, which decides the families it can be an outcome of. */
  public enum Sign {
    /** No promise. */
    ANY,
    /** Zero or more. */
    NON_NEGATIVE,
    /** More than zero. */
    POSITIVE
  }

  /**
   * Checks that only a factor has levels, that they are distinct, and that an event is the last.
   *
   * @throws GramshareException if not, or if the name is empty
   */
  public Column {
    levels = List.copyOf(levels);
    if (name.isEmpty()) {
      throw INVALID_DATA.error("A column has no name. Give every column a name.");
    }
    if ((type == Type.FACTOR) == levels.isEmpty()) {
      throw INVALID_DATA.error(
          "Column '" + name + "' must have levels if, and only if, it is a factor.");
    }
    if (new HashSet<>(levels).size() != levels.size()) {
      throw INVALID_DATA.error("Column '" + name + "' lists a level twice.");
    }
    if (type == Type.FACTOR && derivation != null) {
      throw INVALID_DATA.error("Column '" + name + "' is derived, so it cannot be a factor.");
    }
    if (!event.isEmpty() && (levels.size() != 2 || !levels.get(1).equals(event))) {
      throw INVALID_DATA.error(
          "Column '%s' names the event '%s', so it must have two levels, with that one last."
              .formatted(name, event));
    }
  }

  /** A column that names no event. */
  public Column(
      String name,
      Type type,
      List<String> levels,
      Sign sign,
      String label,
      String unit,
      @Nullable Derivation derivation) {
    this(name, type, levels, sign, label, unit, derivation, "");
  }

  /**
   * A factor whose first level is the reference.
   *
   * @throws GramshareException if the name is empty, or the levels are none or not distinct
   */
  public static Column factor(String name, List<String> levels) {
    return new Column(name, Type.FACTOR, levels, Sign.ANY, "", "", null);
  }

  /**
   * A numeric column, with the narrowest type and sign that hold for the given values.
   *
   * @throws GramshareException if the name is empty
   */
  public static Column describing(String name, double[] values) {
    double least = Double.POSITIVE_INFINITY;
    boolean whole = true;
    boolean flag = true;
    for (double value : values) {
      least = Math.min(least, value);
      whole &= value == Math.rint(value);
      flag &= value == 0 || value == 1;
    }
    Type type = flag ? Type.FLAG : whole ? Type.WHOLE : Type.NUMBER;
    Sign sign = least > 0 ? Sign.POSITIVE : least == 0 ? Sign.NON_NEGATIVE : Sign.ANY;
    return new Column(name, type, List.of(), sign, "", "", null);
  }

  /** Whether the values are levels. */
  public boolean isFactor() {
    return type == Type.FACTOR;
  }

  /** The measured columns that its values come from: those that it is derived from, or itself. */
  public List<String> origins() {
    return derivation == null ? List.of(name) : derivation.inputs();
  }

  /** Its slots in the Gram matrix: one for a number, and one for each level after the first. */
  public int width() {
    return isFactor() ? levels.size() - 1 : 1;
  }
}
