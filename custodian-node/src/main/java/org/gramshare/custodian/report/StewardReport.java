package org.gramshare.custodian.report;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Fidelity;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.release.Descriptions;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.Templates;

/** What a release would disclose, how it stands against each rule, and how faithful it is. */
public final class StewardReport {
  private StewardReport() {}

  /** One self-contained HTML page. */
  public static String html(String node, Preparation prepared, Optional<PlanReview> plan) {
    Draft draft = prepared.draft();
    Table table = draft.proposal().table();
    Findings findings = draft.review().findings();
    long p = table.schema().width();
    Map<String, Object> model = verdict(node, findings, prepared.applied(), plan);
    model.put("dataset", draft.proposal().dataset());

    model.put("n", Numbers.count(table.moments().n()));
    model.put("p", Numbers.count(p));
    model.put("products", Numbers.count(p * (p + 1) / 2));
    model.put("parts", draft.parts());
    model.put("m", Numbers.count(draft.proposal().sampleRows()));
    model.put("generator", draft.disclosure().generator());
    model.put("changes", draft.disclosure().changes());
    model.put(
        "outcomes", draft.disclosure().outcomes().stream().map(Descriptions::outcome).toList());
    model.put(
        "columns",
        IntStream.range(0, table.schema().columns().size())
            .mapToObj(j -> column(table, j))
            .toList());

    model.put("notes", prepared.dataset().notes());
    model.put(
        "warnings",
        Stream.concat(prepared.dataset().warnings().stream(), draft.warnings().stream()).toList());
    model.put("membership", draft.membership());
    model.put("rules", rules(findings));
    model.put("fidelity", draft.fidelity().stream().map(StewardReport::fidelity).toList());
    model.put(
        "panels",
        draft
            .review()
            .sample()
            .map(sample -> Histograms.of(draft.proposal().training(), sample))
            .orElse(List.of()));
    return Templates.render(StewardReport.class, "steward.html", model);
  }

  /** What every steward's report starts with. */
  static Map<String, Object> verdict(
      String node, Findings findings, List<Remedy> applied, Optional<PlanReview> plan) {
    Map<String, Object> model = new HashMap<>();
    model.put("node", node);
    model.put("allowed", findings.violations().isEmpty());
    model.put(
        "violations",
        findings.violations().stream()
            .map(found -> Map.of("rule", found.rule(), "problem", found.problem()))
            .toList());
    model.put("remedies", findings.remedyLines().lines().toList());
    model.put("applied", Remedy.lines(applied).lines().toList());
    model.put("plan", plan.stream().map(StewardReport::plan).toList());
    return model;
  }

  static List<Map<String, Object>> rules(Findings findings) {
    return Arrays.stream(Limit.values()).map(limit -> rule(limit, findings)).toList();
  }

  private static Map<String, Object> plan(PlanReview review) {
    return Map.of(
        "asked",
        PlanText.facts(review.signed()).stream()
            .map(fact -> Map.of("label", fact.getKey(), "fact", fact.getValue()))
            .toList(),
        "mapping",
        review.mapping(),
        "departures",
        review.departures(),
        "models",
        review.models());
  }

  private static Map<String, String> column(Table table, int index) {
    Column column = table.schema().column(index);
    return Map.of(
        "name", column.name(),
        "type", Descriptions.type(column),
        "label", column.label(),
        "summary", Descriptions.summary(table.schema(), table.moments(), index));
  }

  private static Map<String, Object> rule(Limit limit, Findings findings) {
    double bound = findings.policy().limit(limit);
    Optional<Double> measure = findings.measure(limit).filter(Double::isFinite);
    return Map.of(
        "key", limit.key(),
        "meaning", limit.meaning(),
        "limit",
            Double.isInfinite(bound) ? "not set" : (limit.isFloor() ? "≥ " : "≤ ") + figure(bound),
        "measure", measure.map(StewardReport::figure).orElse("none found"),
        "margin",
            measure
                .filter(unused -> Double.isFinite(bound))
                .map(value -> figure(limit.isFloor() ? value - bound : bound - value))
                .orElse(""),
        "broken", findings.isViolated(limit));
  }

  private static String figure(double value) {
    return value == Math.rint(value) || Math.abs(value) >= 100
        ? Numbers.count(Math.round(value))
        : Numbers.fixed(value, 2);
  }

  private static Map<String, Object> fidelity(Fidelity fidelity) {
    return Map.of(
        "summary", fidelity.summary(),
        "known", !fidelity.terms().isEmpty(),
        "terms",
            fidelity.terms().stream()
                .map(
                    term ->
                        Map.of(
                            "term", term.term(),
                            "real", Numbers.significant(term.real()),
                            "corrected", Numbers.significant(term.corrected()),
                            "error", Numbers.significant(term.standardError()),
                            "distance", Numbers.fixed(term.distance(), 2)))
                .toList());
  }
}
