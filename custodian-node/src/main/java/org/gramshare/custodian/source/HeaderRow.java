package org.gramshare.custodian.source;

import static org.gramshare.shared.Reason.MALFORMED_TABLE;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.source.Grid.Line;
import org.jspecify.annotations.Nullable;

/**
 * The row that names the columns, which may stand under a title.
 *
 * @param index its place among the first rows
 */
record HeaderRow(int index, List<String> names) {
  /**
   * Finds it among the first rows, unless the spec gives its number. The delimiter is 0 for a
   * worksheet.
   */
  static HeaderRow find(Path file, List<Line> preview, char delimiter, @Nullable String declared) {
    int index = index(file, preview, declared);
    List<String> names = new ArrayList<>(preview.get(index).cells());
    if (delimiter != 0 && hasRowNames(names.size(), preview.subList(index + 1, preview.size()))) {
      names.add(0, "");
    }
    return new HeaderRow(index, List.copyOf(names));
  }

  private static int index(Path file, List<Line> preview, @Nullable String declared) {
    long widest = preview.stream().mapToLong(Line::filled).max().orElse(0);
    if (widest == 0) {
      throw MALFORMED_TABLE
          .error(file + " is empty. It needs a header and rows.")
          .with("file", file);
    }
    for (int i = 0; i < preview.size(); i++) {
      Line line = preview.get(i);
      if (declared != null) {
        if (declared.equals(String.valueOf(line.number()))) {
          return i;
        }
      } else if (line.filled() > 0
          && !isTitle(line, widest, preview.subList(i + 1, preview.size()))) {
        if (line.cells().stream()
                    .filter(cell -> !Double.isNaN(DecimalMark.POINT.parse(cell)))
                    .count()
                * 2
            > line.filled()) {
          throw MALFORMED_TABLE
              .error(
                  "Row %d of %s looks like data, not a header. Add a row of names, or set 'source: {header-row: N}' in the spec."
                      .formatted(line.number(), file))
              .with("file", file);
        }
        return i;
      }
    }
    throw MALFORMED_TABLE
        .error(
            file
                + " has no header row where one is expected. Check 'source: {header-row: N}' in the spec.")
        .with("file", file);
  }

  /** A title is much narrower than the table, or narrower than a row of words that follows it. */
  private static boolean isTitle(Line line, long widest, List<Line> after) {
    if (widest > 2 && line.filled() * 2 <= widest) {
      return true;
    }
    return after.stream()
        .filter(next -> next.filled() > 0)
        .findFirst()
        .filter(next -> next.filled() > line.filled() + (widest > 2 ? 1 : 0))
        .filter(
            next ->
                next.cells().stream().allMatch(cell -> Double.isNaN(DecimalMark.POINT.parse(cell))))
        .isPresent();
  }

  /** R's write.table gives its row numbers no name at all, so the header is one cell short. */
  private static boolean hasRowNames(int width, List<Line> body) {
    return !body.isEmpty()
        && body.stream().allMatch(line -> line.cells().size() == width + 1)
        && body.stream().anyMatch(line -> !line.cells().get(width).isEmpty())
        && IntStream.range(0, body.size())
            .allMatch(i -> body.get(i).cells().get(0).equals(String.valueOf(i + 1)));
  }
}
