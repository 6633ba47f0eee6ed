package org.gramshare.validation.privacy;

import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.privacy.NoisyExperiment.Result;
import org.gramshare.validation.privacy.NoisyExperiment.Terms;
import org.gramshare.validation.simulation.Covariates;
import org.gramshare.validation.simulation.Performance;
import org.gramshare.validation.simulation.Population;
import org.gramshare.validation.simulation.Response;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the private release's tables of docs/validation.md. */
@Command(
    name = "privacy",
    description =
        "Measures private releases: their standard errors on a real table, their coverage, and their empirical epsilon.")
public final class PrivacyCommand extends Subcommand {
  private static final List<Double> EPSILONS = List.of(1.0, 2.0, 4.0);

  enum Part {
    SEPSIS,
    COVERAGE,
    SITES,
    SMALL,
    AUDIT
  }

  @Parameters(
      paramLabel = "PART",
      description = "sepsis, coverage, sites, small or audit (default: all).")
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--repetitions",
      paramLabel = "R",
      description =
          "Releases for each figure (default: ${DEFAULT-VALUE}). The audit makes five times as many.")
  private int repetitions = 200;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the tables and the noise (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public void run() {
    if (repetitions < 10) {
      throw badInput("Give at least 10 repetitions.");
    }
    for (Part part : parts.isEmpty() ? List.of(Part.values()) : parts) {
      out()
          .println(
              switch (part) {
                case SEPSIS -> sepsis();
                case COVERAGE -> coverage();
                case SITES -> sites();
                case SMALL -> small();
                case AUDIT -> audit();
              });
      out().flush();
    }
  }

  private Markdown sepsis() {
    if (!Files.exists(RealTable.SEPSIS_A.file())) {
      throw badInput("This needs " + RealTable.SEPSIS_A.file() + ".");
    }
    Map<String, String> models = new LinkedHashMap<>();
    models.put("all 13", "sepsis ~ .");
    models.put("six", "sepsis ~ age + hr + temp + resp + creatinine + wbc");
    models.put("creatinine alone", "sepsis ~ creatinine");
    Markdown table =
        new Markdown(
            "covariates",
            "ε",
            "median SE / real SE",
            "noise, estimated / observed: mean (range)",
            "coverage",
            "largest bias",
            "refused");
    for (double epsilon : EPSILONS) {
      Iterator<SepsisTrial> trials =
          SepsisTrial.run(List.copyOf(models.values()), epsilon, repetitions, seed).iterator();
      for (String model : models.keySet()) {
        SepsisTrial trial = trials.next();
        Performance performance = trial.noisy().against(trial.estimates());
        DoubleSummaryStatistics noise = trial.noiseRatio();
        table.add(
            model,
            Levels.plain(epsilon),
            Numbers.fixed(trial.errorRatio(), 2),
            "%.2f (%.2f to %.2f)".formatted(noise.getAverage(), noise.getMin(), noise.getMax()),
            trial.coverage(),
            Numbers.fixed(performance.largestBias(), 2),
            performance.failures());
      }
    }
    return table;
  }

  private static Markdown headings(String first) {
    return new Markdown(
        first,
        "covariates",
        "coverage at ε = 1, 2, 4",
        "worst coefficient",
        "without the noise",
        "SE / real SE",
        "refused");
  }

  private Markdown coverage() {
    Markdown table = headings("population");
    for (Response response : List.of(Response.LOGISTIC, Response.POISSON, Response.LINEAR)) {
      for (Covariates covariates : Covariates.values()) {
        Population population = new Population(response, covariates);
        add(
            table,
            population.toString(),
            population,
            List.of(20_000),
            List.of(),
            List.of(Terms.values()));
      }
    }
    return table;
  }

  private Markdown sites() {
    Markdown table = headings("sites");
    add(
        table,
        "logistic, A: 20,000, 15,000 and 10,000, all private",
        new Population(Response.LOGISTIC, Covariates.A),
        List.of(20_000, 15_000, 10_000),
        List.of(),
        List.of(Terms.ALL));
    add(
        table,
        "Poisson, B: 20,000 and 15,000 private, 2,000 exact",
        new Population(Response.POISSON, Covariates.B),
        List.of(20_000, 15_000),
        List.of(2_000),
        List.of(Terms.ALL));
    return table;
  }

  /** Around the size at which fits begin to be refused. */
  private Markdown small() {
    Markdown table = headings("table");
    for (Population population :
        List.of(
            new Population(Response.LOGISTIC, Covariates.A),
            new Population(Response.POISSON, Covariates.B),
            new Population(Response.LINEAR, Covariates.B))) {
      add(
          table,
          population + ", n = 4,000",
          population,
          List.of(4_000),
          List.of(),
          List.of(Terms.ALL, Terms.FIRST_HALF));
    }
    return table;
  }

  private void add(
      Markdown table,
      String title,
      Population population,
      List<Integer> privateRows,
      List<Integer> exactRows,
      List<Terms> models) {
    note(title);
    List<Result> all =
        new NoisyExperiment(population, privateRows, exactRows, PrivateSite.USUAL_SAMPLE)
            .run(EPSILONS, models, repetitions, seed);
    for (Terms terms : models) {
      Function<Function<Result, String>, String> each =
          figure ->
              all.stream()
                  .filter(result -> result.terms() == terms)
                  .map(figure)
                  .collect(Collectors.joining(", "));
      Function<Result, Performance> own = result -> result.noisy().against(result.truth());
      table.add(
          title,
          terms.name().toLowerCase(Locale.ROOT).replace('_', ' '),
          each.apply(result -> fixed(own.apply(result).coverage(), 3)),
          each.apply(
              result ->
                  fixed(
                      IntStream.range(0, result.truth().length)
                          .mapToDouble(own.apply(result)::coverage)
                          .min()
                          .orElseThrow(),
                      2)),
          each.apply(
              result -> fixed(result.noisy().withoutNoise().against(result.truth()).coverage(), 2)),
          each.apply(result -> fixed(own.apply(result).errorRatio(result.real()), 1)),
          each.apply(result -> String.valueOf(own.apply(result).failures())));
    }
  }

  private static String fixed(double figure, int decimals) {
    return Double.isFinite(figure) ? Numbers.fixed(figure, decimals) : "–";
  }

  private Markdown audit() {
    Markdown table =
        new Markdown(
            "added row", "stated ε", "noise", "true positives", "false positives", "empirical ε");
    for (PrivacyAudit.Added added : PrivacyAudit.Added.values()) {
      audit(table, added, 1, 1);
      audit(table, added, 4, 1);
      audit(table, added, 1, 0.1);
    }
    return table;
  }

  private void audit(Markdown table, PrivacyAudit.Added added, double epsilon, double noise) {
    PrivacyAudit.Finding found =
        new PrivacyAudit(added, 5 * repetitions, seed)
            .run(Accounting.guarantee(epsilon, Accounting.USUAL_DELTA), noise);
    table.add(
        added.name().toLowerCase(Locale.ROOT).replace('_', ' '),
        Levels.plain(epsilon),
        noise == 1 ? "as built" : "a tenth",
        found.truePositives(),
        found.falsePositives(),
        Numbers.fixed(found.epsilon(), 2));
  }
}
