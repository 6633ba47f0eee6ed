package org.gramshare.analyst.report;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.release.Descriptions;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;

/** A release for people to read. */
public final class ReleaseText {
  private static final int VERSION = 1;

  private ReleaseText() {}

  /** What the signatures prove, by label. */
  public static Map<String, String> provenance(Provenance provenance) {
    Provenance.Receipt receipt = provenance.receipt();
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Dataset",
        "%s at %s, version %d, published %s"
            .formatted(
                provenance.dataset(),
                provenance.node(),
                provenance.version(),
                provenance.publishedAt()));
    facts.put("Release", provenance.releaseId());
    facts.put("Pinned card", provenance.cardFingerprint());
    facts.put("Signing key", provenance.signingKey());
    facts.put(
        "Receipt",
        "%s for %s, study %s, at %s; log entry %d"
            .formatted(
                receipt.event(),
                receipt.analyst(),
                receipt.study(),
                receipt.time(),
                receipt.logIndex()));
    facts.put("Receipt key", receipt.signingKey());
    facts.put("Analyst card", receipt.analystKey());
    return facts;
  }

  /** Labelled facts, aligned. */
  public static String lines(Map<String, String> facts) {
    return facts.entrySet().stream()
        .map(fact -> "%-14s%s\n".formatted(fact.getKey() + ":", Escapes.terminal(fact.getValue())))
        .collect(joining());
  }

  /** Provenance, making and columns. */
  public static String describe(Release release) {
    Disclosure disclosure = release.disclosure();
    StringBuilder text = new StringBuilder(lines(provenance(release.provenance())));
    BiConsumer<String, String> line = (label, fact) -> text.append(lines(Map.of(label, fact)));
    release.plan().ifPresent(use -> text.append(lines(PlanText.origin(use.signed()))));
    ConsortiumText.facts(release).forEach(fact -> line.accept(fact.getKey(), fact.getValue()));
    privacy(release).ifPresent(fact -> line.accept(fact.getKey(), fact.getValue()));
    boolean noisy = release.kind() == ReleaseKind.PRIVATE;
    line.accept("Real rows", (noisy ? "about " : "") + Numbers.count(release.moments().n()));
    line.accept(
        "Sample", Numbers.count(release.sample().count()) + " rows; " + disclosure.generator());
    outcomes(release).forEach(outcome -> line.accept("Outcome", outcome));
    groups(release).forEach(group -> line.accept("Group", group));
    disclosure.changes().forEach(change -> line.accept("Change", change));
    line.accept(
        "Policy",
        disclosure.policy().entrySet().stream()
            .map(limit -> limit.getKey() + " " + limit.getValue())
            .collect(joining(", ")));
    TextTable table =
        new TextTable(
            "llll",
            "Column",
            "Type",
            release.kind() == ReleaseKind.IMPUTED
                ? "In the mean of %d imputations".formatted(release.moments().imputations().size())
                : noisy ? "In the weighted rows, with noise" : "In the real rows",
            "");
    for (int j = 0; j < release.schema().columns().size(); j++) {
      Column column = release.schema().column(j);
      table.add(
          column.name(),
          Descriptions.type(column),
          Descriptions.summary(release.schema(), release.moments(), j),
          column.label());
    }
    return text + "\n" + table;
  }

  /** A private release's guarantee, with its label. */
  public static Optional<Map.Entry<String, String>> privacy(Release release) {
    return release
        .moments()
        .guarantee()
        .map(
            guarantee ->
                Map.entry(
                    "Privacy",
                    "differentially private, with %s (zCDP with rho = %s). That covers this release, and no exact one of the same people"
                        .formatted(guarantee, Numbers.significant(guarantee.rho()))));
  }

  /** Measuring fidelity takes the real rows, so a private release has none. */
  static Stream<String> outcomes(Release release) {
    return release.disclosure().outcomes().stream()
        .map(
            outcome ->
                release.kind() == ReleaseKind.PRIVATE
                    ? outcome.column() + " (" + outcome.family() + ")"
                    : Descriptions.outcome(outcome));
  }

  /** Each group's size and fidelity. */
  static Stream<String> groups(Release release) {
    return release.groups().stream()
        .flatMap(
            groups ->
                groups.all().stream()
                    .map(
                        group ->
                            "%s: %s rows, %s synthetic%s"
                                .formatted(
                                    Groups.title(groups.column(), group.level()),
                                    Numbers.count(group.moments().n()),
                                    Numbers.count(group.sampleRows()),
                                    group.outcomes().stream()
                                        .map(outcome -> "; " + Descriptions.outcome(outcome))
                                        .collect(joining()))));
  }

  /** Nothing, unless the moments are a private release's. */
  static void addGuarantee(JsonObject json, Moments moments) {
    moments
        .guarantee()
        .ifPresent(
            guarantee -> {
              JsonObject privacy = new JsonObject();
              privacy.addProperty("epsilon", guarantee.epsilon());
              privacy.addProperty("delta", guarantee.delta());
              privacy.addProperty("rho", guarantee.rho());
              json.add("privacy", privacy);
            });
  }

  /** The signed facts of a release and its receipt. */
  public static JsonObject json(Provenance provenance) {
    Provenance.Receipt receipt = provenance.receipt();
    JsonObject json = JsonFile.versioned(VERSION);
    json.addProperty("node", provenance.node());
    json.addProperty("dataset", provenance.dataset());
    json.addProperty("dataset_version", provenance.version());
    json.addProperty("release", provenance.releaseId());
    json.addProperty("published", provenance.publishedAt().toString());
    json.addProperty("signing_key", provenance.signingKey());
    json.addProperty("event", receipt.event());
    json.addProperty("analyst", receipt.analyst());
    json.addProperty("analyst_key", receipt.analystKey());
    json.addProperty("study", receipt.study());
    json.addProperty("nonce", receipt.nonce());
    json.addProperty("time", receipt.time().toString());
    json.addProperty("log_index", receipt.logIndex());
    json.addProperty("receipt_key", receipt.signingKey());
    json.addProperty("checkpoint", receipt.checkpoint());
    return json;
  }
}
