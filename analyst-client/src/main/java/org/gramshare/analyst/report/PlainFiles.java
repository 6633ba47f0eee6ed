package org.gramshare.analyst.report;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Csv;
import org.gramshare.shared.text.JsonFile;

/** A release as CSV and JSON files. */
public final class PlainFiles {
  private static final int VERSION = 1;

  private PlainFiles() {}

  /**
   * Writes them to a new folder, and returns their names. Only an exact Gram matrix is gram.csv, so
   * that no script takes another for one. Groups are numbered as schema.json lists them.
   */
  public static List<String> export(Release release, Path folder) {
    Map<String, Rows> samples = new LinkedHashMap<>(Map.of("sample.csv", release.sample()));
    Map<String, Moments> matrices = new LinkedHashMap<>();
    List<Moments> imputations = release.moments().imputations();
    IntStream.range(0, imputations.size())
        .forEach(m -> matrices.put("gram-imputation-" + (m + 1) + ".csv", imputations.get(m)));
    if (imputations.isEmpty()) {
      matrices.put(
          release.kind() == ReleaseKind.PRIVATE ? "noisy-gram.csv" : "gram.csv", release.moments());
    }
    List<Groups.Group> groups = release.groups().map(Groups::all).orElse(List.of());
    for (int k = 0; k < groups.size(); k++) {
      samples.put("sample-group-" + (k + 1) + ".csv", release.sampleOf(List.of(groups.get(k))));
      matrices.put("gram-group-" + (k + 1) + ".csv", groups.get(k).moments());
    }
    WholeFile.writeFolder(
        folder,
        draft -> {
          samples.forEach(
              (name, rows) ->
                  WholeFile.write(draft.resolve(name), out -> Csv.write(sample(rows), out)));
          matrices.forEach(
              (name, moments) ->
                  WholeFile.write(draft.resolve(name), gram(release.schema(), moments)));
          WholeFile.write(draft.resolve("schema.json"), JsonFile.format(schema(release)));
        });
    return Stream.concat(samples.keySet().stream(), matrices.keySet().stream()).toList();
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
  private static String gram(Schema schema, Moments moments) {
    List<String> names =
        Stream.concat(Stream.of(Design.INTERCEPT), schema.slotNames().stream()).toList();
    List<Combination> columns =
        Stream.concat(
                Stream.of(Combination.constant(1)),
                IntStream.range(0, schema.width()).mapToObj(Combination::slot))
            .toList();
    List<List<String>> records = new ArrayList<>();
    records.add(Stream.concat(Stream.of("term"), names.stream()).toList());
    for (int j = 0; j < columns.size(); j++) {
      Combination row = columns.get(j);
      Stream<String> sums = columns.stream().map(column -> number(row.productSum(column, moments)));
      records.add(Stream.concat(Stream.of(names.get(j)), sums).toList());
    }
    return Csv.text(records);
  }

  private static String number(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  /** What schema.json holds. */
  public static JsonObject schema(Release release) {
    JsonObject json = JsonFile.versioned(VERSION);
    json.addProperty("n", release.moments().n());
    json.addProperty("m", release.sample().count());
    json.add("columns", ResultsJson.array(release.schema().columns(), PlainFiles::column));
    json.addProperty("generator", release.disclosure().generator());
    json.add("changes", JsonFile.array(release.disclosure().changes()));
    json.add("outcomes", ResultsJson.array(release.disclosure().outcomes(), PlainFiles::outcome));
    json.add("provenance", ReleaseText.json(release.provenance()));
    ConsortiumText.addTo(json, release);
    release
        .groups()
        .ifPresent(
            groups -> {
              json.addProperty("by", groups.column());
              json.add(
                  "groups",
                  JsonFile.array(groups.all().stream().map(Groups.Group::level).toList()));
            });
    ReleaseText.addGuarantee(json, release.moments());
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
}
