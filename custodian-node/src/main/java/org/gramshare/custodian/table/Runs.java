package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The signs of repeated people in the order of a table's first rows. Exports list a person's rows
 * together, so their fixed traits come in short runs, and their visit numbers count up within them.
 */
final class Runs {
  /** Fewer runs than this could be groups, or chance. */
  private static final int FEWEST_RUNS = 15;

  /** Longer runs are more likely a hospital's or a ward's. */
  private static final int LONGEST_USUAL_RUN = 30;

  private Runs() {}

  /** A column that counts up within each value of the key, if each value's rows are together. */
  static Optional<RawColumn> counter(RawColumn key, List<RawColumn> columns) {
    int[] repeats = repeats(key.head());
    int runs = key.head().length - repeats.length;
    if (runs < FEWEST_RUNS
        || repeats.length < runs
        || runs
            > Arrays.stream(key.head()).mapToLong(Double::doubleToRawLongBits).distinct().count()) {
      return Optional.empty();
    }
    return columns.stream()
        .filter(column -> column.textCells() == 0 && column.tally().distinct() <= Typing.FEW_LEVELS)
        .filter(
            column ->
                Arrays.stream(repeats)
                        .filter(row -> column.head()[row] > column.head()[row - 1])
                        .count()
                    >= 0.98 * repeats.length)
        .findFirst();
  }

  /**
   * Two columns that come in the same short runs, the first with many values. Sorting a table also
   * makes runs, but those mostly rise.
   */
  static Optional<List<RawColumn>> traits(List<RawColumn> columns) {
    for (RawColumn key : columns) {
      double[] cells = key.head();
      int[] repeats = repeats(cells);
      int runs = cells.length - repeats.length;
      if (key.textCells() > 0
          || key.tally().distinct() <= 10
          || repeats.length < 0.4 * cells.length
          || runs < Math.max(FEWEST_RUNS, cells.length / LONGEST_USUAL_RUN)
          || Echo.chance(cells) > 0.15
          || !isUnsorted(cells, runs)) {
        continue;
      }
      Optional<RawColumn> other =
          columns.stream()
              .filter(
                  column ->
                      !column.equals(key)
                          && Echo.chance(column.head()) < 0.7
                          && isUnsorted(column.head(), runs))
              .filter(
                  column ->
                      Arrays.stream(repeats)
                              .filter(row -> Echo.same(column.head()[row], column.head()[row - 1]))
                              .count()
                          >= 0.9 * repeats.length)
              .findFirst();
      if (other.isPresent()) {
        return Optional.of(List.of(key, other.get()));
      }
    }
    return Optional.empty();
  }

  /** The rows that have a value, and the same one as the row before. */
  private static int[] repeats(double[] cells) {
    return IntStream.range(1, cells.length)
        .filter(row -> !RawColumn.isMissing(cells[row]) && Echo.same(cells[row], cells[row - 1]))
        .toArray();
  }

  private static boolean isUnsorted(double[] cells, int runs) {
    int[] steps = new int[3];
    for (int row = 1; row < cells.length; row++) {
      steps[1 + (int) Math.signum(RawColumn.size(cells[row]) - RawColumn.size(cells[row - 1]))]++;
    }
    return Math.min(steps[0], steps[2]) >= Math.max(runs / 8, Math.max(steps[0], steps[2]) / 2);
  }
}
