package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.UNKNOWN_LEVEL;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One variable of a formula, as columns.
 *
 * @param isFactor whether the columns are the indicators of its levels, the reference first
 * @param names for a factor its levels, and otherwise its coefficients' names
 * @param merged further levels, which some sites made by merging, and which are no effects of the
 *     model
 */
record Variable(
    boolean isFactor,
    List<String> names,
    List<Polynomial> columns,
    Map<String, Polynomial> merged) {
  /** A level of a factor, or a column of any other variable. */
  record Level(String name, Polynomial column, boolean merged) {}

  static Variable number(String name, Polynomial column) {
    return numbers(List.of(name), List.of(column));
  }

  static Variable numbers(List<String> names, List<Polynomial> columns) {
    return new Variable(false, names, columns, Map.of());
  }

  static Variable factor(Map<String, Polynomial> levels) {
    return new Variable(true, List.copyOf(levels.keySet()), List.copyOf(levels.values()), Map.of());
  }

  /** The factor that is TRUE where an indicator is 1. */
  static Variable logical(Polynomial indicator) {
    return new Variable(
        true,
        List.of("FALSE", "TRUE"),
        List.of(Polynomial.constant(1).plus(-1, indicator), indicator),
        Map.of());
  }

  /** Its own, and then the merged ones. */
  List<Level> levels() {
    return Stream.concat(
            IntStream.range(0, names.size())
                .mapToObj(i -> new Level(names.get(i), columns.get(i), false)),
            merged.entrySet().stream()
                .map(level -> new Level(level.getKey(), level.getValue(), true)))
        .toList();
  }

  /** A number that is 0 or 1, as a factor of those levels. */
  Variable asFlag() {
    return new Variable(true, List.of("0", "1"), logical(columns.get(0)).columns(), Map.of());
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
