package org.gramshare.analyst.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.verify.Provenance;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.release.Descriptions;
import org.gramshare.shared.solver.Combination;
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
    line.accept("Real rows", Numbers.count(release.moments().n()));
    line.accept(
        "Sample", Numbers.count(release.sample().count()) + " rows; " + disclosure.generator());
    disclosure.outcomes().forEach(outcome -> line.accept("Outcome", Descriptions.outcome(outcome)));
    disclosure.changes().forEach(change -> line.accept("Change", change));
    line.accept(
        "Policy",
        disclosure.policy().entrySet().stream()
            .map(limit -> limit.getKey() + " " + limit.getValue())
            .collect(joining(", ")));
    TextTable table = new TextTable("llll", "Column", "Type", "In the real rows", "");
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

  /** Writes sample.csv, gram.csv and schema.json to a new folder. */
  public static void export(Release release, Path folder) {
    WholeFile.writeFolder(
        folder,
        draft -> {
          WholeFile.write(
              draft.resolve("sample.csv"),
              out -> writeSample(release.sample(), new OutputStreamWriter(out, UTF_8)));
          WholeFile.write(draft.resolve("gram.csv"), gram(release));
          WholeFile.write(draft.resolve("schema.json"), JsonFile.format(schema(release)));
        });
  }

  /** Writes rows as CSV, with their levels by name. */
  public static void writeSample(Rows rows, Writer out) throws IOException {
    List<Column> columns = rows.schema().columns();
    out.write(Escapes.csvRecord(columns.stream().map(Column::name).toList()) + "\n");
    for (int i = 0; i < rows.count(); i++) {
      for (int j = 0; j < columns.size(); j++) {
        double value = rows.value(i, j);
        out.write(
            columns.get(j).isFactor()
                ? Escapes.csvRecord(List.of(columns.get(j).levels().get((int) value)))
                : number(value));
        out.write(j + 1 < columns.size() ? ',' : '\n');
      }
    }
    out.flush();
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
    StringBuilder csv = new StringBuilder("term," + Escapes.csvRecord(names) + "\n");
    for (int j = 0; j < columns.size(); j++) {
      Combination row = columns.get(j);
      csv.append(Escapes.csvRecord(List.of(names.get(j))));
      columns.forEach(
          column -> csv.append(',').append(number(row.productSum(column, release.moments()))));
      csv.append('\n');
    }
    return csv.toString();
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
