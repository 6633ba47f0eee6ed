package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The sign of a person's id in the values alone: rows that share it agree in other columns, such as
 * sex, and those do not merely follow its size, as an age group follows age. It reads the table's
 * first rows.
 *
 * @param key the column whose values repeat
 * @param followers the columns that agree wherever it does
 * @param distinct its distinct values in those rows
 */
record Echo(RawColumn key, List<RawColumn> followers, int distinct) {
  /** Exports have slips, such as a sex that was corrected at a later visit. */
  private static final double DISAGREEING = 0.02;

  /** The chance below which agreement is no accident, among the many pairs of columns tried. */
  private static final double ACCIDENT = 1e-7;

  static Echo of(RawColumn key, List<RawColumn> columns) {
    double[] cells = key.head();
    Map<Long, Integer> latest = new HashMap<>();
    List<int[]> pairs = new ArrayList<>();
    for (int row = 0; row < cells.length; row++) {
      Integer before =
          RawColumn.isMissing(cells[row])
              ? null
              : latest.put(Double.doubleToRawLongBits(cells[row]), row);
      if (before != null) {
        pairs.add(new int[] {before, row});
      }
    }

    List<RawColumn> agreeing =
        columns.stream()
            .filter(other -> !other.equals(key) && agrees(other.head(), pairs))
            .toList();
    if (agreeing.isEmpty()) {
      return new Echo(key, agreeing, latest.size());
    }
    int[] byKey =
        latest.values().stream()
            .sorted(Comparator.comparingDouble(row -> RawColumn.size(cells[row])))
            .mapToInt(Integer::intValue)
            .toArray();
    return new Echo(
        key,
        agreeing.stream().filter(other -> wanders(other.head(), byKey)).toList(),
        byKey.length);
  }

  private static boolean agrees(double[] cells, List<int[]> pairs) {
    int disagreeing = 0;
    for (int[] pair : pairs) {
      if (!same(cells[pair[0]], cells[pair[1]]) && ++disagreeing > DISAGREEING * pairs.size()) {
        return false;
      }
    }
    return Math.pow(chance(cells), pairs.size()) < ACCIDENT;
  }

  /** How often two rows that are far apart agree. */
  static double chance(double[] cells) {
    int half = cells.length / 2;
    return (IntStream.range(0, half)
                .filter(i -> same(cells[i], cells[cells.length - 1 - i]))
                .count()
            + 1.0)
        / (half + 1);
  }

  /** Whether the cells often change direction as the key rises. */
  private static boolean wanders(double[] cells, int[] byKey) {
    int turns = 0;
    double direction = 0;
    for (int i = 1; i < byKey.length; i++) {
      double step =
          Math.signum(RawColumn.size(cells[byKey[i]]) - RawColumn.size(cells[byKey[i - 1]]));
      turns += step * direction < 0 ? 1 : 0;
      direction = step == 0 ? direction : step;
    }
    return turns > byKey.length / 8;
  }

  static boolean same(double a, double b) {
    return Double.doubleToRawLongBits(a) == Double.doubleToRawLongBits(b);
  }

  /** One category can be a property of a code, as a chapter is of a diagnosis. More is a person. */
  boolean isHeard() {
    return followers.size() > 1
        || followers.stream()
            .anyMatch(column -> column.textCells() == 0 && column.tally().distinct() > 12);
  }

  /** The evidence in words. */
  String evidence() {
    return "rows that share it agree in "
        + followers.stream()
            .limit(3)
            .map(column -> "'" + column.name() + "'")
            .collect(joining(", "));
  }
}
