package org.gramshare.validation.clinical;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.simulation.Performance;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/validation.md on Cox, imputed, subgroup and mixed models. */
@Command(
    name = "clinical",
    description =
        "Compares Cox and imputed fits with R's on real tables, and simulates the coverage of those, of a subgroup and of a random intercept.")
public final class ClinicalCommand extends Subcommand {
  private static final int RELEASES = 5;
  private static final int IMPUTATIONS_IN_R = 40;

  enum Part {
    TABLES,
    SEPSIS,
    COX,
    IMPUTED,
    SUBGROUP,
    MIXED
  }

  @Parameters(
      paramLabel = "PART",
      description = "tables, sepsis, cox, imputed, subgroup or mixed (default: all).")
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--repetitions",
      paramLabel = "R",
      description = "For each simulation (default: ${DEFAULT-VALUE}).")
  private int repetitions = 500;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the simulations, and of the halves (default: ${DEFAULT-VALUE}).")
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
                case TABLES -> tables();
                case SEPSIS -> sepsis();
                case COX ->
                    coverage(
                        Stream.of(0.3, 0.9)
                            .flatMap(
                                censored ->
                                    Stream.of(List.of(2_000), List.of(1_500, 900, 600))
                                        .map(rows -> new Scenario.Survival(rows, censored))));
                case IMPUTED -> coverage(Stream.of(new Scenario.Missing(2_000)));
                case SUBGROUP -> coverage(Stream.of(new Scenario.Subgroup(3_000)));
                case MIXED -> coverage(Stream.of(new Scenario.Mixed(15)));
              });
      out().flush();
    }
  }

  private Markdown tables() {
    if (!Peer.has("survival")) {
      throw badInput("This needs Rscript, with R's package survival.");
    }
    Markdown table =
        new Markdown(
            "table",
            "n",
            "declared model: mean (worst)",
            "half the covariates",
            "SE / real SE",
            "rare times");
    for (SurvivalTable real : SurvivalTable.values()) {
      SurvivalTable.Result result = real.run(RELEASES, seed);
      table.add(
          real.name().toLowerCase(Locale.ROOT).replace("_", ", "),
          Numbers.count(result.rows()),
          meanAndWorst(result.declared()),
          meanAndWorst(result.halves()),
          meanAndWorst(result.errorRatios()),
          result.rareTimes());
    }
    return table;
  }

  private static String meanAndWorst(DoubleSummaryStatistics figures) {
    return Numbers.fixed(figures.getAverage(), 2) + " (" + Numbers.fixed(figures.getMax(), 2) + ")";
  }

  private Markdown sepsis() {
    if (!Peer.has("mice") || !Files.exists(RealTable.SEPSIS_A.file())) {
      throw badInput(
          "This needs Rscript, with R's package mice, and " + RealTable.SEPSIS_A.file() + ".");
    }
    ImputedSepsis result =
        ImputedSepsis.run(
            List.of((RealTable.SEPSIS + ",lactate").split(",", -1)), IMPUTATIONS_IN_R);
    DoubleSummaryStatistics ratios = result.mice().errorRatios(result.fit()).summaryStatistics();
    Markdown table =
        new Markdown(
            "n", "largest distance", "SE / mice's SE", "missing information on lactate", "mice's");
    table.add(
        Numbers.count(result.fit().n()),
        result.mice().distance(result.fit()),
        Numbers.fixed(ratios.getMin(), 2) + " to " + Numbers.fixed(ratios.getMax(), 2),
        result.fit().coefficient("lactate").missingInformation(),
        requireNonNull(result.mice().terms().get("lactate")).get(2));
    return table;
  }

  private Markdown coverage(Stream<? extends Scenario> scenarios) {
    Markdown table =
        new Markdown(
            "model",
            "coverage (range)",
            "largest bias",
            "complete real rows: coverage",
            "largest bias",
            "refused");
    scenarios.forEach(
        scenario -> {
          note(scenario.titles().get(0));
          List<List<Performance>> results = scenario.run(repetitions, seed);
          for (int model = 0; model < results.size(); model++) {
            Performance own = results.get(model).get(0);
            Performance real = results.get(model).get(1);
            DoubleSummaryStatistics each =
                IntStream.range(0, scenario.truth().length)
                    .mapToDouble(own::coverage)
                    .summaryStatistics();
            table.add(
                scenario.titles().get(model),
                "%s (%s to %s)"
                    .formatted(
                        Numbers.fixed(own.coverage(), 3),
                        Numbers.fixed(each.getMin(), 3),
                        Numbers.fixed(each.getMax(), 3)),
                Numbers.fixed(own.largestBias(), 2),
                real.coverage(),
                Numbers.fixed(real.largestBias(), 2),
                own.failures());
          }
        });
    return table;
  }
}
