package org.gramshare.validation.stroke;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Researcher;
import org.gramshare.validation.harness.Run;

/**
 * Runs the study with the commands that its stewards and its analyst would type, under the default
 * policy.
 */
public final class StrokeTrial {
  private static final String STUDY = "stroke";

  /** The study's model. */
  public static final String MAIN =
      "FDEAD ~ AGE + SEX + RSBP + RCONSC + RATRIAL + STYPE + RXASP + RDELAY";

  private static final String CURVED =
      "FDEAD ~ AGE * RXASP + SEX + ns(RSBP, knots = c(145, 170), Boundary.knots = c(120, 210)) + RCONSC + RATRIAL + STYPE + RDELAY";

  private final Path exports;
  private final Path folder;
  private final Researcher analyst;
  private final Map<Country, Hospital> hospitals = new EnumMap<>(Country.class);

  /**
   * One effect, beside R's on the real rows with the same merges.
   *
   * @param distance in R's standard errors
   * @param errorRatio its standard error over R's
   */
  public record Effect(
      String term,
      double estimate,
      double real,
      double distance,
      double errorRatio,
      List<String> sites) {
    /** {@code real} is R's estimate and standard error. */
    public static Effect of(
        String term, double estimate, double error, List<Double> real, List<String> sites) {
      return new Effect(
          term,
          estimate,
          real.get(0),
          Math.abs(estimate - real.get(0)) / real.get(1),
          error / real.get(1),
          sites);
    }
  }

  /** A model of one round, and when it was fixed. */
  public record Model(
      String name, List<String> sites, long rows, String timing, List<Effect> effects) {}

  private StrokeTrial(Path exports, Path folder) {
    this.exports = exports;
    this.folder = folder;
    this.analyst = Researcher.create(folder, "alice");
  }

  /** Whether the table, R and the packages that write the exports are here. */
  public static boolean canRun() {
    return Files.exists(RealTable.STROKE.file())
        && Programs.run(
                    "Rscript",
                    "-e",
                    "stopifnot(nzchar(sapply(c('haven', 'openxlsx'), function(p) system.file(package = p))))")
                .status()
            == 0;
  }

  /** Writes each country's export into a folder. */
  public static void export(Path exports) {
    r("stroke-exports.R", exports).ok();
  }

  private static Run r(String script, Object... arguments) {
    return Programs.run(
        Programs.with(
            "LC_ALL",
            "C.UTF-8",
            Programs.command(
                "Rscript",
                Programs.inCheckout("validation/peers/" + script),
                RealTable.STROKE.file(),
                Stream.of(arguments)
                    .flatMap(one -> one instanceof List<?> many ? many.stream() : Stream.of(one))
                    .toList())));
  }

  /** Both rounds, in an empty folder: the first plan's model, and then both of the second's. */
  public static List<Model> run(Path exports, Path folder) {
    try {
      StrokeTrial trial = new StrokeTrial(exports, folder);
      return Stream.concat(trial.firstRound().stream(), trial.secondRound().stream()).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Model> firstRound() throws IOException {
    Path plan = plan("first", model("main", MAIN, List.of()));
    for (Country country : Country.values()) {
      Hospital hospital = Hospital.create(folder, country.node());
      hospitals.put(country, hospital);
      hospital
          .run(
              "inspect",
              country.export(exports),
              country.options(exports),
              "--plan",
              plan,
              "--out",
              spec(country))
          .ok();
      Files.writeString(spec(country), country.answers(), StandardOpenOption.APPEND);
      publish(country, plan);
      hospital.run("grant", "--plan", plan).ok();
      analyst.run("trust", hospital.card()).ok();
    }
    gather("first");
    return results("first", model("main", MAIN, List.of()), "main");
  }

  /** The grant stands, so each steward has one command. */
  private List<Model> secondRound() throws IOException {
    Path plan = plan("second", model("main", MAIN, List.of()) + model("curved", CURVED, List.of()));
    hospitals.keySet().forEach(country -> publish(country, plan));
    gather("second");
    List<String> joining =
        hospitals.keySet().stream()
            .filter(
                country -> {
                  Release release = analyst.verify(file("second", country));
                  Plan asked = release.plan().orElseThrow().plan();
                  return asked.joined(asked.data().lackedBy(release.schema())).size()
                      == asked.models().size();
                })
            .map(Country::node)
            .toList();
    return results(
        "second",
        model("main", MAIN, List.of())
            + model("curved", CURVED, joining.size() == hospitals.size() ? List.of() : joining),
        "main",
        "curved");
  }

  /** A logistic model, as a line of a study file. */
  public static String model(String name, String formula, List<String> sites) {
    return "  - {name: %s, formula: '%s', family: binomial%s}\n"
        .formatted(name, formula, sites.isEmpty() ? "" : ", sites: " + sites);
  }

  private Path plan(String round, String models) throws IOException {
    analyst.run("study", "plan", studyFile(round, models)).ok();
    return folder.resolve(round + ".plan");
  }

  private Path studyFile(String round, String rest) throws IOException {
    return Files.writeString(folder.resolve(round + ".yaml"), study(rest));
  }

  /** The study file, with these lines under 'models'. */
  public static String study(String rest) {
    try (InputStream data = requireNonNull(StrokeTrial.class.getResourceAsStream("stroke.yaml"))) {
      return new String(data.readAllBytes(), UTF_8) + "models:\n" + rest;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Each effect's estimate and standard error by R's glm on the real rows of some countries, each
   * with its own intercept and merges.
   */
  public static Map<String, List<Double>> inR(
      String formula, List<String> countries, List<String> merges) {
    return r("stroke.R", formula, String.join(",", countries).toUpperCase(Locale.ROOT), merges)
        .ok()
        .out()
        .lines()
        .map(line -> List.of(line.split("\t", -1)))
        .collect(
            Collectors.toMap(
                cells -> cells.get(0),
                cells -> cells.stream().skip(1).map(Double::valueOf).toList(),
                (first, second) -> first,
                LinkedHashMap::new));
  }

  private Path spec(Country country) {
    return folder.resolve(country.node() + ".yaml");
  }

  private Path file(String round, Country country) {
    return folder.resolve(round + "-" + country.node() + ".gsr");
  }

  private void publish(Country country, Path plan) {
    requireNonNull(hospitals.get(country))
        .run("publish", country.export(exports), "--plan", plan, "--spec", spec(country), "--fix")
        .ok();
  }

  private void gather(String round) {
    hospitals.forEach(
        (country, hospital) ->
            hospital
                .run(
                    "export",
                    "--dataset",
                    STUDY,
                    "--analyst",
                    analyst.name(),
                    "--study",
                    STUDY,
                    "--out",
                    file(round, country))
                .ok());
  }

  private List<Model> results(String round, String models, String... names) throws IOException {
    Path study =
        studyFile(
            round,
            models
                + hospitals.keySet().stream()
                    .map(
                        country ->
                            "  - {node: %s, file: %s}\n"
                                .formatted(country.node(), file(round, country).getFileName()))
                    .collect(joining("", "sites:\n", "")));
    analyst.run("study", "run", study).ok();
    analyst.run("study", "verify", study).ok();
    return Stream.of(names).map(name -> compare(round, name)).toList();
  }

  private Model compare(String round, String name) {
    JsonObject json =
        JsonParser.parseString(
                JsonFile.text(folder.resolve(round + "-results/results/" + name + ".json")))
            .getAsJsonObject();
    List<String> sites =
        objects(json, "sites").map(site -> site.get("site").getAsString()).toList();
    List<Country> countries =
        hospitals.keySet().stream().filter(country -> sites.contains(country.node())).toList();
    Map<String, List<Double>> real =
        inR(
            json.get("formula").getAsString(),
            countries.stream().map(Country::name).toList(),
            countries.stream().flatMap(country -> merges(round, country)).toList());
    List<Effect> effects =
        objects(json, "coefficients")
            .filter(own -> own.has("sites"))
            .map(
                own -> {
                  String term = own.get("term").getAsString();
                  List<Double> known = requireNonNull(real.remove(term), term);
                  return Effect.of(
                      term,
                      own.get("estimate").getAsDouble(),
                      own.get("std_error").getAsDouble(),
                      known,
                      own.getAsJsonArray("sites").asList().stream()
                          .map(JsonElement::getAsString)
                          .toList());
                })
            .toList();
    if (!real.isEmpty()) {
      throw new IllegalStateException("Only R has " + real.keySet());
    }
    return new Model(
        round + " plan, " + name,
        sites,
        json.get("n").getAsLong(),
        json.getAsJsonObject("plan").get("timing").getAsString(),
        effects);
  }

  private Stream<String> merges(String round, Country country) {
    return analyst.verify(file(round, country)).disclosure().specChanges().all().stream()
        .flatMap(
            change ->
                change instanceof Change.Merged merge
                    ? Stream.of(
                        country + ":" + merge.column() + ":" + String.join(":", merge.members()))
                    : Stream.empty());
  }

  private static Stream<JsonObject> objects(JsonObject json, String field) {
    return json.getAsJsonArray(field).asList().stream().map(JsonElement::getAsJsonObject);
  }
}
