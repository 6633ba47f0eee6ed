package org.gramshare.analyst.cli;

import static java.util.stream.Collectors.toMap;
import static org.gramshare.shared.Reason.BAD_PREDICTION;
import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Predictor;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.report.Covariates;
import org.gramshare.analyst.report.ResultsJson;
import org.gramshare.analyst.report.ResultsText;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.JsonFile;

/**
 * A fit, with the arguments that make it again. So a session keeps nothing, and a new one can
 * answer for a fit that was saved long ago.
 *
 * @param files the releases', in their order
 */
record FitAnswer(Results results, String tables, List<Path> files, Path home) implements Answer {
  static FitAnswer of(Results results, List<Path> files, Path home) {
    return new FitAnswer(results, ResultsText.tables(results), files, home);
  }

  @Override
  public JsonElement json(JsonObject request) {
    Fit fit = results.fit();
    if (request.has("releases")) {
      checkUnchanged(JsonFile.strings(request, "releases"));
    }
    Covariates covariates = new Covariates(fit);
    JsonObject json = ResultsJson.of(results);
    json.add("arguments", JsonFile.array(arguments()));
    json.add("releases", JsonFile.array(releaseIds()));
    json.addProperty("text", tables);
    json.addProperty("outcome", fit.outcome());
    json.addProperty("ratio", fit.ratioName().orElse(null));
    fit.events().ifPresent(events -> json.addProperty("events", events));
    json.add("terms", JsonFile.array(fit.design().terms().stream().skip(1).distinct().toList()));
    json.add("effects", JsonFile.array(fit.effects().stream().map(Coefficient::term).toList()));
    json.add(
        "degrees",
        ResultsJson.array(fit.coefficients(), row -> new JsonPrimitive(row.degreesOfFreedom())));
    json.add("covariates", covariates.json());
    json.addProperty("site_column", covariates.siteColumn());
    json.add("intercept_sites", JsonFile.array(interceptSites()));
    if (request.has("test")) {
      json.add("test", ResultsJson.waldTest(fit.waldTest(JsonFile.strings(request, "test"))));
    }
    if (request.has("sum")) {
      Map<String, Double> weights = new LinkedHashMap<>();
      request
          .getAsJsonObject("sum")
          .asMap()
          .forEach((term, weight) -> weights.put(term, weight.getAsDouble()));
      json.addProperty("sum_degrees", fit.contrast("sum", weights).degreesOfFreedom());
    }
    if (request.has("predict")) {
      json.add("predicted", forEach(request.get("predict"), covariates, this::prediction));
    }
    if (request.has("design")) {
      json.add("design", forEach(request.get("design"), covariates, this::designRow));
    }
    return json;
  }

  private List<String> interceptSites() {
    Predictor predictor = results.fit().predictor();
    return predictor.needsSite() ? predictor.intercepts() : List.of();
  }

  private List<String> releaseIds() {
    return results.fit().releases().stream()
        .map(release -> release.provenance().releaseId())
        .toList();
  }

  private void checkUnchanged(List<String> expected) {
    List<String> found = releaseIds();
    for (int k = 0; k < found.size(); k++) {
      if (!expected.contains(found.get(k))) {
        throw WRONG_FILE
            .error(files.get(k) + " now holds another release. Read it again, and fit again.")
            .with("file", files.get(k));
      }
    }
  }

  private List<String> arguments() {
    return Stream.of(
            Stream.of("fit", "--home=" + home.toAbsolutePath()),
            files.stream().map(file -> file.toAbsolutePath().toString()),
            ModelOptions.wordsFor(results.fit().model()).stream())
        .flatMap(Function.identity())
        .toList();
  }

  /** Null for a person who lacks a value, as R gives NA. */
  private JsonArray forEach(
      JsonElement people,
      Covariates covariates,
      BiFunction<Map<String, String>, String, JsonObject> answer) {
    List<String> names = covariates.names();
    List<String> sites = interceptSites();
    String siteColumn = covariates.siteColumn();
    return ResultsJson.array(
        people.getAsJsonArray().asList(),
        element -> {
          JsonObject person = element.getAsJsonObject();
          if (Stream.concat(names.stream(), sites.stream().limit(1).map(unused -> siteColumn))
              .anyMatch(name -> person.get(name) instanceof JsonNull)) {
            return JsonNull.INSTANCE;
          }
          String site =
              person.has(siteColumn) && !sites.isEmpty()
                  ? person.get(siteColumn).getAsString()
                  : "";
          if (!sites.isEmpty() && !sites.contains(site)) {
            throw BAD_PREDICTION
                .error(
                    "Each site has its own intercept, so a prediction needs a column '%s' with one of: %s."
                        .formatted(siteColumn, String.join(", ", sites)))
                .with("column", siteColumn);
          }
          return answer.apply(
              names.stream()
                  .filter(person::has)
                  .collect(toMap(name -> name, name -> text(name, person.get(name)))),
              site);
        });
  }

  /**
   * A logical value is a flag's 0 or 1, or R's spelling of a level. The number 2.0 is the level 2,
   * as pandas has it beside a missing value.
   */
  private String text(String column, JsonElement value) {
    JsonPrimitive given = value.getAsJsonPrimitive();
    boolean isFactor = results.fit().design().catalogue().column(column).isFactor();
    if (given.isBoolean()) {
      return isFactor
          ? given.getAsString().toUpperCase(Locale.ROOT)
          : given.getAsBoolean() ? "1" : "0";
    }
    return isFactor && given.isNumber() ? Levels.plain(given.getAsDouble()) : given.getAsString();
  }

  private JsonObject prediction(Map<String, String> values, String site) {

    Fit.Prediction found = results.fit().predictor().predict(values, site);
    JsonObject json = new JsonObject();
    json.addProperty("mean", found.mean());
    json.addProperty(
        "mean_std_error",
        Math.abs(results.fit().model().family().link().slope(found.linear().estimate()))
            * found.linear().standardError());
    json.addProperty("conf_low", found.low());
    json.addProperty("conf_high", found.high());
    json.addProperty("link", found.linear().estimate());
    json.addProperty("link_std_error", found.linear().standardError());
    json.addProperty("link_low", found.linear().low());
    json.addProperty("link_high", found.linear().high());
    return json;
  }

  private JsonObject designRow(Map<String, String> values, String site) {

    Predictor.Sum found = results.fit().predictor().sum(values, site);
    JsonObject json = new JsonObject();
    json.add(
        "weights",
        ResultsJson.array(Arrays.stream(found.weights()).boxed().toList(), JsonPrimitive::new));
    json.addProperty("offset", found.offset());
    return json;
  }
}
