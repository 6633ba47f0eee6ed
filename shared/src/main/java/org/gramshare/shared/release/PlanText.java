package org.gramshare.shared.release;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.text.Escapes;

/** A plan in words, the same for the analyst who signs it and the steward who is asked. */
public final class PlanText {
  private PlanText() {}

  /** Who asks, and under which key, by label. */
  public static Map<String, String> origin(SignedPlan signed) {
    Plan plan = signed.plan();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Plan", Sha256.hex(signed.id()));
    facts.put(
        "Asked by",
        "%s, for study %s; signed %s"
            .formatted(plan.analyst().name(), plan.study(), plan.signedAt()));
    facts.put("Their card", plan.analyst().fingerprint());
    return facts;
  }

  /** All that it asks for, as labelled facts. A label may come several times. */
  public static List<Map.Entry<String, String>> facts(SignedPlan signed) {
    PlannedData data = signed.plan().data();
    List<Map.Entry<String, String>> facts = new ArrayList<>(origin(signed).entrySet());
    facts.add(
        Map.entry(
            "Dataset",
            data.dataset()
                + (data.where().isEmpty() ? "" : ", the rows where " + data.where())
                + data.by().map(by -> ", in groups by " + by).orElse("")));
    data.columns()
        .forEach(column -> facts.add(Map.entry("Column", column.name() + ": " + coding(column))));
    data.terms().forEach(term -> facts.add(Map.entry("Derived", term.term() + knots(term))));
    data.outcomes()
        .forEach(
            (column, family) ->
                facts.add(
                    Map.entry(
                        "Outcome",
                        Derivation.Hazard.asOutcome(column)
                            + (family.isEmpty() ? "" : " (" + family + ")"))));
    signed.plan().models().forEach(model -> facts.add(Map.entry("Model", model(model))));
    return facts;
  }

  /** The same, aligned for a terminal. */
  public static List<String> lines(SignedPlan signed) {
    return facts(signed).stream()
        .map(fact -> "%-14s%s".formatted(fact.getKey() + ":", Escapes.terminal(fact.getValue())))
        .toList();
  }

  /** A column's type, unit, bounds or levels, and label. */
  public static String coding(PlannedColumn column) {
    return Stream.of(
            column.isFactor()
                ? (column.ordered() ? "ordered levels " : "levels ") + column.levels()
                : number(column),
            column.event().isEmpty() ? "" : "event " + column.event(),
            !column.keepsMissing()
                ? ""
                : column.isFactor() ? "missing as a level" : "missing filled",
            column.imputed() ? "missing imputed" : "",
            column.essential() ? "essential" : "",
            column.label().isEmpty() ? "" : '"' + column.label() + '"')
        .filter(part -> !part.isEmpty())
        .collect(joining(", "));
  }

  private static String number(PlannedColumn column) {
    return "a number"
        + (column.unit().isEmpty() ? "" : " in " + column.unit())
        + (Double.isFinite(column.bottom()) ? " from " + Levels.plain(column.bottom()) : "")
        + (Double.isFinite(column.top()) ? " up to " + Levels.plain(column.top()) : "");
  }

  private static String knots(DerivedTerm term) {
    return term.columns().isEmpty() && term.transforms().get(0) instanceof Derivation.Spline spline
        ? ", with knots at " + spline.knots().stream().map(Levels::plain).collect(joining(", "))
        : "";
  }

  private static String model(PlannedModel model) {
    return "%s: %s (%s)%s"
        .formatted(
            model.name(),
            model.formula(),
            Stream.concat(Stream.of(model.family()), model.options().stream())
                .collect(joining("; ")),
            model.sites().isEmpty() ? "" : ", at " + String.join(", ", model.sites()));
  }
}
