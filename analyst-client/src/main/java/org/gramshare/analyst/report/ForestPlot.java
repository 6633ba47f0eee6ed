package org.gramshare.analyst.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Results;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.Templates;

/**
 * A panel for each term, pooled and by site. Terms have different units, so each panel has its own
 * scale, with no effect at the centre line. Names are in a fixed-width font, so their width is
 * known.
 */
public final class ForestPlot {
  private static final int ROW = 16;
  private static final int NAME_CHARACTERS = 32;
  private static final int SITE_CHARACTERS = 17;
  private static final double CENTRE = 555;
  private static final double HALF_WIDTH = 165;

  private ForestPlot() {}

  /** The plot as an SVG file. */
  public static String svg(Results results) {
    List<Map<String, Object>> panels = panels(results);
    int top = 3 * ROW;
    for (Map<String, Object> panel : panels) {
      panel.put("top", top);
      top += (Integer) requireNonNull(panel.get("height"));
    }
    return Templates.render(
        ForestPlot.class,
        "forest.svg",
        Map.of(
            "panels",
            panels,
            "total",
            top,
            "heading",
            heading(results.fit()),
            "caption",
            caption(results.fit())));
  }

  static String heading(Fit fit) {
    return fit.ratioName().orElse("Coefficient")
        + " with "
        + AnalystReport.percent(fit)
        + " confidence interval";
  }

  static String caption(Fit fit) {
    return "Each term has its own "
        + (fit.ratioName().isPresent() ? "logarithmic " : "")
        + "scale. The vertical line is no effect.";
  }

  static List<Map<String, Object>> panels(Results results) {
    Fit fit = results.fit();
    List<Map<String, Object>> panels = new ArrayList<>();
    for (Coefficient pooled :
        fit.effects().isEmpty() ? fit.coefficients().subList(0, 1) : fit.effects()) {
      Map<String, Coefficient> sites =
          fit.sites().size() > 1
              ? results.siteFits().map(fits -> fits.ofTerm(pooled.term())).orElse(Map.of())
              : Map.of();
      double reach =
          Stream.concat(sites.values().stream(), Stream.of(pooled))
              .mapToDouble(row -> Math.max(-row.low(), row.high()))
              .max()
              .orElseThrow();
      List<Map<String, Object>> rows =
          new ArrayList<>(
              List.of(
                  row(
                      fit,
                      fit.sites().size() > 1 || fit.strata().isPresent()
                          ? "Pooled"
                          : fit.sites().get(0).site(),
                      pooled,
                      reach,
                      0)));
      sites.forEach((site, own) -> rows.add(row(fit, site, own, reach, rows.size())));
      List<Map<String, Object>> lines = lines(pooled.term());
      panels.add(
          new HashMap<>(
              Map.of(
                  "term",
                  pooled.term(),
                  "lines",
                  lines,
                  "rows",
                  rows,
                  "height",
                  ROW * Math.max(rows.size(), lines.size()) + 8,
                  "shaded",
                  panels.size() % 2 == 0)));
    }
    return panels;
  }

  private static Map<String, Object> row(
      Fit fit, String site, Coefficient row, double reach, int index) {
    DoubleFunction<String> x = value -> Numbers.fixed(CENTRE + HALF_WIDTH * value / reach, 1);
    int[] letters = site.codePoints().toArray();
    int half = SITE_CHARACTERS / 2;
    String label =
        letters.length <= SITE_CHARACTERS
            ? site
            : new String(letters, 0, half) + "…" + new String(letters, letters.length - half, half);
    return Map.of(
        "label",
        label,
        "site",
        site,
        "pooled",
        index == 0,
        "y",
        ROW * index + 12,
        "low",
        x.apply(row.low()),
        "estimate",
        x.apply(row.estimate()),
        "high",
        x.apply(row.high()),
        "text",
        AnalystReport.interval(fit, row));
  }

  private static List<Map<String, Object>> lines(String term) {
    List<Map<String, Object>> lines = new ArrayList<>();
    StringBuilder line = new StringBuilder();
    int width = 0;
    for (int letter : Escapes.terminal(term).codePoints().toArray()) {
      int own = letter >= 0x2e80 ? 2 : 1; // East Asian letters are twice as wide.
      if (width + own > NAME_CHARACTERS) {
        lines.add(Map.of("line", line.toString(), "y", ROW * lines.size() + 16));
        line.setLength(0);
        width = 0;
      }
      line.appendCodePoint(letter);
      width += own;
    }
    lines.add(Map.of("line", line.toString(), "y", ROW * lines.size() + 16));
    return lines;
  }
}
