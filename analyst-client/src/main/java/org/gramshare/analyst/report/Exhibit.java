package org.gramshare.analyst.report;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Results;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;

/**
 * A further table of the results, the same in a terminal and in the report. Its first column holds
 * names.
 */
record Exhibit(String title, List<String> header, List<List<String>> rows) {
  /** Those that the results have. */
  static List<Exhibit> allOf(Results results) {
    return Stream.of(
            results.fit().randomIntercept().map(Exhibit::of).stream(),
            results.ratios().map(RatioTests::exhibit).stream(),
            results.groupFits().stream().flatMap(GroupTables::exhibits))
        .flatMap(Function.identity())
        .toList();
  }

  private static Exhibit of(Fit.RandomIntercept random) {
    return new Exhibit(
        "Random intercepts",
        List.of("Site", "Most likely value"),
        random.bySite().entrySet().stream()
            .map(site -> List.of(site.getKey(), Numbers.significant(site.getValue())))
            .toList());
  }

  String text() {
    TextTable table =
        new TextTable("l" + "r".repeat(header.size() - 1), header.toArray(String[]::new));
    rows.forEach(row -> table.add(row.toArray(String[]::new)));
    return "\n" + Escapes.terminal(title) + ":\n" + table;
  }

  /** For the report's template. */
  Map<String, Object> model() {
    return Map.of(
        "title", title, "header", line(header), "lines", rows.stream().map(Exhibit::line).toList());
  }

  private static Map<String, Object> line(List<String> cells) {
    return Map.of("name", cells.get(0), "figures", cells.subList(1, cells.size()));
  }
}
