package org.gramshare.analyst.report;

import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.release.Descriptions;
import org.gramshare.shared.release.PlanText;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Csv;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;

/** A release for people to read, and as plain files. */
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
            noisy ? "In the weighted rows, with noise" : "In the real rows",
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

  /**
   * Writes sample.csv, gram.csv and schema.json to a new folder. A private release's Gram matrix is
   * noisy-gram.csv, so that no script takes it for exact.
   */
  public static void export(Release release, Path folder) {
    WholeFile.writeFolder(
        folder,
        draft -> {
          WholeFile.write(
              draft.resolve("sample.csv"), out -> Csv.write(sample(release.sample()), out));
          WholeFile.write(
              draft.resolve(release.kind() == ReleaseKind.PRIVATE ? "noisy-gram.csv" : "gram.csv"),
              gram(release));
          WholeFile.write(draft.resolve("schema.json"), JsonFile.format(schema(release)));
        });
  }

  /** The header, then the rows with their levels by name. */
  private static Stream<List<String>> sample(Rows rows) {
    List<Column> columns = rows.schema().columns();
    return Stream.concat(
        Stream.of(columns.stream().map(Column::name).toList()),
        IntStream.range(0, rows.count())
            .mapToObj(
                i ->
                    IntStream.range(0, columns.size())
                        .mapToObj(j -> cell(columns.get(j), rows.value(i, j)))
                        .toList()));
  }

  private static String cell(Column column, double value) {
    return column.isFactor() ? column.levels().get((int) value) : number(value);
  }

  /** X'X with the intercept, as R's crossprod of the model matrix gives it. */
  private static String gram(Release release) {
    List<String> names =
        Stream.concat(Stream.of(Design.INTERCEPT), release.schema().slotNames().stream()).toList();
    List<Combination> columns =
        Stream.concat(
                Stream.of(Combination.constant(1)),
                IntStream.range(0, release.schema().width()).mapToObj(Combination::slot))
            .toList();
    List<List<String>> records = new ArrayList<>();
    records.add(Stream.concat(Stream.of("term"), names.stream()).toList());
    for (int j = 0; j < columns.size(); j++) {
      Combination row = columns.get(j);
      Stream<String> sums =
          columns.stream().map(column -> number(row.productSum(column, release.moments())));
      records.add(Stream.concat(Stream.of(names.get(j)), sums).toList());
    }
    return Csv.text(records);
  }

  private static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  private static JsonObject schema(Release release) {
    JsonObject json = JsonFile.versioned(VERSION);
    json.addProperty("n", release.moments().n());
    json.addProperty("m", release.sample().count());
    json.add("columns", ResultsJson.array(release.schema().columns(), ReleaseText::column));
    json.addProperty("generator", release.disclosure().generator());
    json.add("changes", JsonFile.array(release.disclosure().changes()));
    json.add("outcomes", ResultsJson.array(release.disclosure().outcomes(), ReleaseText::outcome));
    json.add("provenance", json(release.provenance()));
    ConsortiumText.addTo(json, release);
    addGuarantee(json, release.moments());
    release.plan().ifPresent(use -> json.addProperty("plan", Sha256.hex(use.signed().id())));
    return json;
  }

  private static JsonObject column(Column column) {
    JsonObject json = new JsonObject();
    json.addProperty("name", column.name());
    json.addProperty("type", column.type().name().toLowerCase(Locale.ROOT));
    json.add("levels", JsonFile.array(column.levels()));
    json.addProperty("event", column.event().isEmpty() ? null : column.event());
    json.addProperty("label", column.label());
    json.addProperty("unit", column.unit());
    json.addProperty("term", column.derivation() == null ? null : column.derivation().term());
    if (column.derivation() instanceof Derivation.Spline spline) {
      json.add("knots", ResultsJson.array(spline.knots(), JsonPrimitive::new));
    }
    return json;
  }

  private static JsonObject outcome(Disclosure.Outcome outcome) {
    JsonObject json = new JsonObject();
    json.addProperty("column", outcome.column());
    json.addProperty("family", outcome.family());
    json.addProperty("fidelity", outcome.fidelity().orElse(Double.NaN));
    json.addProperty("smaller_fidelity", outcome.smallerFidelity().orElse(Double.NaN));
    return json;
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
