package org.gramshare.analyst.report;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.MetaAnalysis;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.fit.Summary;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.Templates;

/** The analyst's report: one HTML file that needs nothing else. */
public final class AnalystReport {
  private AnalystReport() {}

  /** The page. */
  public static String html(Results results) {
    Fit fit = results.fit();
    Map<String, Object> model = new HashMap<>();
    model.put("outcome", fit.outcome());
    Map<String, String> facts = new LinkedHashMap<>(Summary.facts(fit));
    results
        .standing()
        .ifPresent(standing -> facts.put("Plan", "This model " + standing.predicate() + "."));
    Map<String, List<String>> informing = Summary.informing(fit);
    model.put("informed", !informing.isEmpty());
    model.put("imputed", fit.imputations() > 1);
    model.put(
        "averaged", fit.sites().stream().anyMatch(site -> !site.moments().imputations().isEmpty()));
    model.put("intercepts", fit.coefficients().size() > fit.design().names().size());
    model.put("noisy", !fit.guarantees().isEmpty());
    model.put("facts", facts.entrySet().stream().map(AnalystReport::fact).toList());
    model.put("warnings", results.warnings());
    model.put(
        "notes", Stream.concat(Summary.goodness(fit).stream(), fit.notes().stream()).toList());
    model.put("heading", ForestPlot.heading(fit));
    model.put("caption", ForestPlot.caption(fit));
    model.put("panels", ForestPlot.panels(results));
    model.put("intervalName", fit.ratioName().orElse("Estimate") + " (" + percent(fit) + " CI)");
    model.put(
        "coefficients",
        Stream.concat(fit.coefficients().stream(), results.contrasts().stream())
            .map(row -> coefficient(fit, row, informing.getOrDefault(row.term(), List.of())))
            .toList());
    model.put(
        "tests",
        fit.waldTests().stream()
            .filter(test -> test.degreesOfFreedom() > 1)
            .map(AnalystReport::test)
            .toList());
    model.put(
        "meta",
        fit.sites().size() == 1
            ? List.of()
            : results.metaAnalyses().stream()
                .filter(meta -> !meta.fixed().term().equals(Design.INTERCEPT))
                .map(meta -> meta(fit, meta))
                .toList());
    model.put(
        "sites",
        fit.strata().isPresent()
            ? List.of("All sites")
            : fit.sites().stream().map(SiteData::site).toList());
    model.put("exhibits", Exhibit.allOf(results).stream().map(Exhibit::model).toList());
    model.put("baseline", Baseline.rows(fit));
    model.put("methods", Methods.paragraph(results));
    model.put("releases", fit.releases().stream().map(AnalystReport::release).toList());
    return Templates.render(AnalystReport.class, "analyst.html", model);
  }

  static String percent(Fit fit) {
    return Levels.plain(Math.round(1e6 * fit.model().level()) / 1e4) + "%";
  }

  /** "1.20 (1.05 to 1.38)", as a ratio where the link has one. */
  static String interval(Fit fit, Coefficient row) {
    DoubleFunction<String> show =
        value ->
            fit.ratioName().isPresent() ? Summary.ratio(value, row) : Numbers.significant(value, 3);
    return show.apply(row.estimate())
        + " ("
        + show.apply(row.low())
        + " to "
        + show.apply(row.high())
        + ")";
  }

  private static Map<String, String> fact(Map.Entry<String, String> fact) {
    return Map.of("label", fact.getKey(), "fact", fact.getValue());
  }

  private static Map<String, String> coefficient(Fit fit, Coefficient row, List<String> informing) {
    return Map.of(
        "informing",
        informing.size() == fit.sites().size()
            ? "all " + informing.size()
            : String.join(", ", informing),
        "term",
        row.term(),
        "estimate",
        Numbers.significant(row.estimate()),
        "error",
        Numbers.significant(row.standardError()),
        "interval",
        row.term().equals(Design.INTERCEPT) && fit.ratioName().isPresent()
            ? ""
            : interval(fit, row),
        "p",
        Summary.probability(row.pValue()),
        "share",
        Numbers.fixed(100 * row.synthesisShare(), 1) + "%",
        "fmi",
        Numbers.fixed(100 * row.missingInformation(), 1) + "%",
        "noise",
        Numbers.fixed(100 * row.noiseShare(), 1) + "%");
  }

  private static Map<String, Object> test(Fit.WaldTest test) {
    return Map.of(
        "term",
        test.term(),
        "chi",
        Numbers.fixed(test.chiSquare(), 2),
        "df",
        test.degreesOfFreedom(),
        "p",
        Summary.probability(test.pValue()));
  }

  private static Map<String, Object> meta(Fit fit, MetaAnalysis meta) {
    return Map.of(
        "term",
        meta.fixed().term(),
        "count",
        meta.sites(),
        "fixed",
        interval(fit, meta.fixed()),
        "random",
        interval(fit, meta.random()),
        "q",
        Numbers.fixed(meta.q(), 2),
        "p",
        Summary.probability(meta.qPValue()),
        "i",
        Math.round(100 * meta.iSquared()) + "%",
        "tau",
        Numbers.significant(meta.tauSquared(), 2));
  }

  private static Map<String, Object> release(Release release) {
    Disclosure disclosure = release.disclosure();
    Stream<Map.Entry<String, String>> making =
        Stream.of(
                release.plan().stream()
                    .flatMap(use -> PlanText.origin(use.signed()).entrySet().stream()),
                ReleaseText.privacy(release).stream(),
                ConsortiumText.facts(release),
                ConsortiumText.cards(release),
                Stream.of(Map.entry("Sample", disclosure.generator())),
                ReleaseText.outcomes(release).map(outcome -> Map.entry("Outcome", outcome)),
                ReleaseText.groups(release).map(group -> Map.entry("Group", group)),
                disclosure.changes().stream().map(change -> Map.entry("Change", change)))
            .flatMap(Function.identity());
    return Map.of(
        "node", release.provenance().node(),
        "proofs",
            Stream.concat(ReleaseText.provenance(release.provenance()).entrySet().stream(), making)
                .map(AnalystReport::fact)
                .toList());
  }
}
