package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.UNKNOWN_LEVEL;

import java.util.List;
import java.util.Map;

/**
 * One variable of a formula, as columns.
 *
 * @param isFactor whether the columns are the indicators of its levels, the reference first
 * @param names for a factor its levels, and otherwise its coefficients' names
 */
record Variable(boolean isFactor, List<String> names, List<Polynomial> columns) {
  static Variable number(String name, Polynomial column) {
    return new Variable(false, List.of(name), List.of(column));
  }

  static Variable factor(Map<String, Polynomial> levels) {
    return new Variable(true, List.copyOf(levels.keySet()), List.copyOf(levels.values()));
  }

  /** The factor that is TRUE where an indicator is 1. */
  static Variable logical(Polynomial indicator) {
    return new Variable(
        true,
        List.of("FALSE", "TRUE"),
        List.of(Polynomial.constant(1).plus(-1, indicator), indicator));
  }

  Polynomial level(String level, Expression source) {
    if (!names.contains(level)) {
      throw UNKNOWN_LEVEL
          .error(
              "In %.200s there is no level '%s'. The levels are: %s."
                  .formatted(source, level, String.join(", ", names)))
          .with("level", level);
    }
    return columns.get(names.indexOf(level));
  }
}
