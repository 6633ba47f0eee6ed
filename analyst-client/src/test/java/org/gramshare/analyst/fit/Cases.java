package org.gramshare.analyst.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.text.JsonFile;

/** The three simulated sites in testdata/cases, and the known answers beside them. */
final class Cases {
  private static final Path FOLDER = Path.of(System.getProperty("gramshare.root"), "testdata");

  private Cases() {}

  /** The real rows' moments, with the synthetic sample. */
  static SiteData site(String name) {
    return new SiteData(name, Moments.of(rows(name + "-real")), rows(name + "-synthetic"));
  }

  static List<SiteData> all() {
    return List.of(site("site1"), site("site2"), site("site3"));
  }

  /** The rows as their own sample. */
  static SiteData real(String name, Rows rows) {
    return new SiteData(name, Moments.of(rows), rows);
  }

  static Rows rows(String name) {
    return read("cases/" + name + ".csv");
  }

  static Rows read(String file) {
    List<List<String>> lines =
        JsonFile.text(FOLDER.resolve(file))
            .lines()
            .map(line -> List.of(line.split(",", -1)))
            .toList();
    List<Column> columns = new ArrayList<>();
    double[][] values = new double[lines.get(0).size()][];
    for (String name : lines.get(0)) {
      int j = columns.size();
      List<String> cells = lines.stream().skip(1).map(line -> line.get(j)).toList();
      List<String> levels = cells.stream().distinct().sorted().toList();
      boolean factor = cells.stream().anyMatch(cell -> !cell.matches("-?[\\d.]+([eE][-+]?\\d+)?"));
      values[j] =
          cells.stream()
              .mapToDouble(cell -> factor ? levels.indexOf(cell) : Double.parseDouble(cell))
              .toArray();
      columns.add(factor ? Column.factor(name, levels) : Column.describing(name, values[j]));
    }
    return Rows.of(new Schema(columns), values);
  }

  /** The rows with a column replaced, or added at the end. */
  static Rows with(Rows rows, Column column, IntToDoubleFunction value) {
    List<Column> columns = new ArrayList<>(rows.schema().columns());
    if (rows.schema().find(column.name()).isEmpty()) {
      columns.add(column);
    }
    columns.replaceAll(old -> old.name().equals(column.name()) ? column : old);
    double[][] values = new double[columns.size()][];
    Arrays.setAll(
        values,
        j ->
            columns.get(j).equals(column)
                ? IntStream.range(0, rows.count()).mapToDouble(value).toArray()
                : rows.column(j));
    return Rows.deriving(new Schema(columns), values);
  }

  static Rows with(Rows rows, String name, IntToDoubleFunction value) {
    return with(
        rows,
        Column.describing(name, IntStream.range(0, rows.count()).mapToDouble(value).toArray()),
        value);
  }

  static Rows derived(Rows rows, Derivation derivation) {
    return with(
        rows,
        new Column(
            derivation.coefficient(),
            Column.Type.NUMBER,
            List.of(),
            Column.Sign.ANY,
            "",
            "",
            derivation),
        i -> 0);
  }

  static JsonElement json(String file) {
    return JsonParser.parseString(JsonFile.text(FOLDER.resolve(file)));
  }

  static double[] numbers(JsonObject json, String field) {
    return json.getAsJsonArray(field).asList().stream()
        .mapToDouble(JsonElement::getAsDouble)
        .toArray();
  }

  static double[] of(Fit fit, ToDoubleFunction<Coefficient> part) {
    return fit.coefficients().stream().mapToDouble(part).toArray();
  }

  static void assertRelative(double[] actual, double[] expected, double tolerance) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int j = 0; j < actual.length; j++) {
      assertThat(actual[j])
          .as("value %d", j)
          .isCloseTo(expected[j], within(tolerance * Math.abs(expected[j])));
    }
  }
}
