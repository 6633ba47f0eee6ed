package org.gramshare.validation.consortium;

import static org.gramshare.shared.GramshareException.badInput;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.harness.Scratch;
import org.gramshare.validation.simulation.Performance;
import org.gramshare.validation.stroke.StrokeTrial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the consortium's tables of docs/validation.md. */
@Command(
    name = "consortium",
    description =
        "Runs the stroke trial's 36 countries as a consortium, attacks its release, and simulates its coverage.")
public final class ConsortiumCommand extends Subcommand {
  enum Part {
    STROKE,
    MEMBERSHIP,
    COVERAGE
  }

  @Parameters(paramLabel = "PART", description = "stroke, membership or coverage (default: all).")
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "Runs of the stroke trial (default: ${DEFAULT-VALUE}).")
  private int runs = 5;

  @Option(
      names = "--repetitions",
      paramLabel = "R",
      description = "Repetitions of each simulation (default: ${DEFAULT-VALUE}).")
  private int repetitions = 500;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The seed of the simulations, and of the halves (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public void run() {
    if (runs < 1 || repetitions < 10) {
      throw badInput("Give at least one run, and 10 repetitions.");
    }
    for (Part part : parts.isEmpty() ? List.of(Part.values()) : parts) {
      if (part != Part.COVERAGE && !StrokeSum.canRun()) {
        throw badInput("This needs " + RealTable.STROKE.file() + " and Rscript.");
      }
      out()
          .println(
              switch (part) {
                case STROKE -> stroke();
                case MEMBERSHIP -> membership();
                case COVERAGE -> coverage();
              });
      out().flush();
    }
  }

  private Markdown stroke() {
    Markdown table =
        new Markdown(
            "run",
            "people",
            "strata",
            "largest distance",
            "mean distance",
            "SE / real SE",
            "Gram matrix's error",
            "asked about an id");
    for (int run = 1; run <= runs; run++) {
      try (Scratch scratch = Scratch.create()) {
        StrokeSum.Result result = StrokeSum.run(scratch.folder());
        DoubleSummaryStatistics distances =
            result.effects().stream().mapToDouble(StrokeTrial.Effect::distance).summaryStatistics();
        DoubleSummaryStatistics ratios =
            result.effects().stream()
                .mapToDouble(StrokeTrial.Effect::errorRatio)
                .summaryStatistics();
        table.add(
            run,
            Numbers.count(result.release().moments().n()),
            result.release().consortium().orElseThrow().strata().all().size(),
            distances.getMax(),
            distances.getAverage(),
            "%.2f to %.2f".formatted(ratios.getMin(), ratios.getMax()),
            Numbers.significant(result.gramError(), 2),
            String.join(", ", result.asked()));
      }
    }
    return table;
  }

  private Markdown membership() {
    Markdown table =
        new Markdown(
            "halves",
            "members",
            "held out",
            "AUC: the sum",
            "with the shared totals",
            "each country alone");
    for (int run = 0; run < runs; run++) {
      try (Scratch scratch = Scratch.create()) {
        MembershipTrial trial = MembershipTrial.run(scratch.folder(), seed + run);
        table.add(
            seed + run,
            trial.members(),
            trial.heldOut(),
            trial.ofSum(),
            trial.withTotals(),
            trial.alone());
      }
    }
    return table;
  }

  private Markdown coverage() {
    List<Integer> usual = SimulatedSites.sizes(20, 15, 2_000);
    Map<String, SimulatedSites> settings = new LinkedHashMap<>();
    settings.put("logistic", new SimulatedSites(Family.binomial(), usual, false, 0.5, false));
    settings.put(
        "logistic, confounded", new SimulatedSites(Family.binomial(), usual, true, 0.5, false));
    settings.put(
        "logistic, confounded, SD 1", new SimulatedSites(Family.binomial(), usual, true, 1, false));
    settings.put(
        "logistic, confounded, wide bounds",
        new SimulatedSites(Family.binomial(), usual, true, 0.5, true));
    settings.put(
        "Poisson, confounded", new SimulatedSites(Family.poisson(), usual, true, 0.5, false));
    settings.put(
        "linear, confounded", new SimulatedSites(Family.gaussian(), usual, true, 0.5, false));
    settings.put(
        "logistic, confounded, 30 sites of 30 to 400",
        new SimulatedSites(Family.binomial(), SimulatedSites.sizes(30, 30, 400), true, 0.5, false));
    settings.put(
        "logistic, confounded, 30 sites of 30 to 190",
        new SimulatedSites(Family.binomial(), SimulatedSites.sizes(30, 30, 190), true, 0.5, false));
    Markdown table =
        new Markdown(
            "setting",
            "coverage (range)",
            "largest bias",
            "SE / empirical",
            "one intercept: coverage (range)",
            "largest bias",
            "no fit");
    settings.forEach(
        (name, sites) -> {
          note(name);
          CoverageTrial trial = CoverageTrial.run(sites, repetitions, seed);
          table.add(
              name,
              coverage(trial.asReleased()),
              Numbers.fixed(trial.asReleased().largestBias(), 2),
              Numbers.fixed(trial.asReleased().calibration().getAverage(), 2),
              coverage(trial.oneIntercept()),
              Numbers.fixed(trial.oneIntercept().largestBias(), 2),
              trial.asReleased().failures());
        });
    return table;
  }

  private static String coverage(Performance performance) {
    DoubleSummaryStatistics each =
        IntStream.range(0, SimulatedSites.SLOPES.size())
            .mapToDouble(performance::coverage)
            .summaryStatistics();
    return "%.3f (%.3f to %.3f)".formatted(each.getAverage(), each.getMin(), each.getMax());
  }
}
