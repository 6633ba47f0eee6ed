package org.gramshare.validation.accuracy;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.harness.Markdown;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the real tables' figures in docs/validation.md. */
@Command(
    name = "accuracy",
    description =
        "Publishes the real tables several times, and prints the worst accuracy and privacy figures.")
public final class AccuracyCommand extends Subcommand {
  @Option(
      names = "--runs",
      paramLabel = "R",
      description = "Releases of each table (default: ${DEFAULT-VALUE}).")
  private int runs = 5;

  @Option(names = "--seed", paramLabel = "N", description = "The seed (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Parameters(
      paramLabel = "TABLE",
      description = "sepsis_a, sepsis_b, stroke or rand (default: all).")
  private List<RealTable> tables = new ArrayList<>();

  @Option(
      names = "--generator",
      paramLabel = "NAME",
      description = "A generator in GRAMSHARE_PLUGINS (default: the built-in one).")
  private @Nullable String generator;

  @Override
  public void run() {
    SampleOrigin origin =
        generator == null ? new SampleOrigin.BuiltIn() : SampleOrigin.plugin(generator);
    Set<RealTable> chosen =
        tables.isEmpty() ? EnumSet.allOf(RealTable.class) : EnumSet.copyOf(tables);
    SplittableRandom random = new SplittableRandom(seed);
    Markdown table =
        new Markdown(
            "table",
            "n × p",
            "remedies",
            "declared model",
            "half the covariates",
            "smaller models, as released",
            "rare copies",
            "Gram AUC",
            "nearest-row AUC",
            "SE / real SE");
    List<List<Trial.Measures>> all = new ArrayList<>();
    List<SiteData> real = new ArrayList<>();
    for (RealTable source : chosen) {
      try (Trial trial = Trial.of(source, random)) {
        note(source + "\n" + trial.remedies());
        List<Trial.Measures> found =
            Stream.generate(() -> trial.measure(origin, random)).limit(runs).toList();
        table.add(
            source,
            Numbers.count(trial.real().moments().n()) + " × " + trial.real().moments().width(),
            trial.remedies().lines().count(),
            worst(found, Trial.Measures::declared),
            worst(found, Trial.Measures::half),
            worst(found, Trial.Measures::smaller),
            found.stream().mapToLong(Trial.Measures::rareCopies).sum(),
            worst(found, Trial.Measures::gramAuc),
            range(found.stream().mapToDouble(Trial.Measures::membership), "%.3f to %.3f"),
            range(
                found.stream()
                    .flatMapToDouble(
                        one ->
                            Trial.errorRatios(
                                source, List.of(one.released()), List.of(trial.real())))));
        all.add(found);
        real.add(trial.real());
      }
    }
    if (chosen.containsAll(List.of(RealTable.SEPSIS_A, RealTable.SEPSIS_B))) {
      addBothHospitals(table, all, real);
    }
    out().print(table);
  }

  /** The sepsis hospitals are the first two of each list. */
  private void addBothHospitals(
      Markdown table, List<List<Trial.Measures>> all, List<SiteData> real) {
    List<List<SiteData>> pooled =
        IntStream.range(0, runs)
            .mapToObj(
                run -> List.of(all.get(0).get(run).released(), all.get(1).get(run).released()))
            .toList();
    table.add(
        "both sepsis hospitals",
        "",
        "",
        worst(
            pooled,
            sites -> Trial.distance(RealTable.SEPSIS_A, List.of("."), sites, real.subList(0, 2))),
        "",
        "",
        "",
        "",
        "",
        range(
            pooled.stream()
                .flatMapToDouble(
                    sites -> Trial.errorRatios(RealTable.SEPSIS_A, sites, real.subList(0, 2)))));
  }

  private static String range(DoubleStream values) {
    return range(values, "%.2f to %.2f");
  }

  private static String range(DoubleStream values, String format) {
    DoubleSummaryStatistics found = values.summaryStatistics();
    return format.formatted(found.getMin(), found.getMax());
  }

  private static <T> double worst(List<T> runs, ToDoubleFunction<T> measure) {
    return runs.stream().mapToDouble(measure).max().orElse(Double.NaN);
  }
}
