package org.gramshare.validation.simulation;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.harness.Markdown;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the experiments, and prints the tables of docs/validation.md. */
@Command(
    name = "simulate",
    description = "Runs the paper's experiments, and prints their tables beside its figures.",
    footer = "%nExample: gramshare-validate simulate --plots docs/img")
public final class SimulateCommand extends Subcommand {
  private static final List<Integer> SIZES = List.of(200, 500, 1_000, 5_000, 20_000);

  /**
   * Keret and Shojaie's mean coverage and SE ratio, averaged from their tables for ADS-GAN, in the
   * order of the loops below.
   */
  private static final List<String> PAPER =
      List.of(
          "0.957, 1.04",
          "0.954, 1.03",
          "0.951, 1.06",
          "0.948, 1.04",
          "0.945, 1.01",
          "0.942, 1.00",
          "0.950, 1.00",
          "0.950, 1.00");

  /** Their estimated and empirical SE of the second coefficient. */
  private static final double[] PAPER_ESTIMATED = {0.046, 0.036, 0.032, 0.028, 0.027};

  private static final double[] PAPER_EMPIRICAL = {0.047, 0.036, 0.032, 0.027, 0.026};

  /** The size at which the paper's figures are compared with a plugin's. */
  private static final int PLUGIN_ROWS = 500;

  enum Part {
    COVERAGE,
    SIZES,
    TRANSPORT
  }

  @Parameters(paramLabel = "PART", description = "coverage, sizes or transport (default: all).")
  private List<Part> parts = new ArrayList<>();

  @Option(
      names = "--repetitions",
      paramLabel = "R",
      description = "Repetitions; transport takes a tenth (default: ${DEFAULT-VALUE}).")
  private int repetitions = 500;

  @Option(names = "--seed", paramLabel = "N", description = "The seed (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(names = "--plots", paramLabel = "DIR", description = "An existing folder for the plots.")
  private @Nullable Path plots;

  @Option(
      names = "--generator",
      paramLabel = "NAME",
      description =
          "A generator in GRAMSHARE_PLUGINS. It runs only the coverage of Poisson and logistic models, at n = m = 500.")
  private @Nullable String generator;

  @Override
  public void run() {
    if (repetitions < 10) {
      throw badInput("Give at least 10 repetitions.");
    }
    List<Part> possible = generator == null ? List.of(Part.values()) : List.of(Part.COVERAGE);
    if (!possible.containsAll(parts)) {
      throw badInput("With --generator, the only part is coverage.");
    }
    for (Part part : parts.isEmpty() ? possible : parts) {
      out()
          .println(
              switch (part) {
                case COVERAGE -> coverage();
                case SIZES -> sizes();
                case TRANSPORT -> transport();
              });
    }
  }

  private Markdown coverage() {
    Markdown table =
        new Markdown(
            "experiment",
            "n = m",
            "coverage",
            "real rows",
            "naive",
            "SE ratio",
            "no root",
            "paper: coverage, SE ratio");
    Iterator<String> paper = PAPER.iterator();
    for (Response response : List.of(Response.POISSON, Response.LOGISTIC)) {
      for (Covariates covariates : Covariates.values()) {
        for (int n : List.of(200, 500)) {
          String published = paper.next();
          if (generator == null || n == PLUGIN_ROWS) {
            addRow(
                table,
                Experiment.of(response, covariates, n).with(Optional.ofNullable(generator)),
                published);
          }
        }
      }
    }
    if (generator != null) {
      return table;
    }
    addRow(table, Experiment.of(Response.EXPONENTIAL, Covariates.B, 500), "0.947");
    addRow(table, Experiment.of(Response.ARCTAN, Covariates.A, 500), "0.957");
    for (Response response : List.of(Response.POISSON, Response.LOGISTIC)) {
      addRow(
          table,
          new Experiment(
              new Population(response, Covariates.A),
              List.of(1_500, 600, 300),
              List.of(1.0),
              false),
          "");
      addRow(
          table,
          new Experiment(new Population(response, Covariates.B), List.of(500), List.of(1.0), true),
          "");
    }
    return table;
  }

  private void addRow(Markdown table, Experiment experiment, String paper) {
    String name = experiment.population() + (experiment.balanced() ? ", balanced" : "");
    String rows = experiment.siteRows().stream().map(Numbers::count).collect(joining(" + "));
    Experiment.Result result =
        experiment
            .run(
                experiment.population().response().model(),
                repetitions,
                seed,
                counter(name + ", n = " + rows, repetitions))
            .get(0);
    table.add(
        name,
        rows,
        result.corrected().coverage(),
        result.real().coverage(),
        result.naive().coverage(),
        result.corrected().errorRatio(result.real()),
        result.corrected().failures(),
        paper);
  }

  private Markdown sizes() {
    List<Experiment.Result> results =
        new Experiment(
                new Population(Response.POISSON, Covariates.A),
                List.of(20_000),
                SIZES.stream().map(m -> m / 20_000.0).toList(),
                false)
            .run(
                Response.POISSON.model(),
                repetitions,
                seed,
                counter("Poisson, A, n = 20,000", repetitions));
    Markdown table =
        new Markdown(
            "m",
            "estimated SE",
            "empirical SE",
            "paper: estimated, empirical",
            "estimated / empirical, all 20: mean (range)",
            "coverage");
    for (int i = 0; i < SIZES.size(); i++) {
      Performance corrected = results.get(i).corrected();
      DoubleSummaryStatistics ratios = corrected.calibration();
      table.add(
          Numbers.count(SIZES.get(i)),
          Numbers.fixed(corrected.estimatedError(1), 4),
          Numbers.fixed(corrected.empiricalError(1), 4),
          PAPER_ESTIMATED[i] + ", " + PAPER_EMPIRICAL[i],
          "%.2f (%.2f to %.2f)".formatted(ratios.getAverage(), ratios.getMin(), ratios.getMax()),
          corrected.coverage());
    }
    LinePlot plot = new LinePlot(SIZES);
    plot.add(
        "estimated",
        results.stream().mapToDouble(result -> result.corrected().estimatedError(1)).toArray());
    plot.add(
        "empirical",
        results.stream().mapToDouble(result -> result.corrected().empiricalError(1)).toArray());
    plot.add("estimated, in the paper", PAPER_ESTIMATED);
    plot.add(
        "empirical, on the real rows",
        results.stream().mapToDouble(result -> result.real().empiricalError(1)).toArray());
    save(
        "sample-size.svg",
        plot.svg(
            "Standard error of the second coefficient: Poisson, Setting A, n = 20,000",
            "synthetic rows, m",
            0.02,
            0.03,
            0.04,
            0.05,
            0.06));
    return table;
  }

  private Markdown transport() {
    Markdown table =
        new Markdown(
            Stream.concat(
                    Stream.of("n × MSE: mean (largest)"),
                    SIZES.stream().map(n -> "n = " + Numbers.count(n)))
                .toArray(String[]::new));
    LinePlot plot = new LinePlot(SIZES);
    for (Population population :
        List.of(
            new Population(Response.POISSON, Covariates.A),
            new Population(Response.POISSON, Covariates.B),
            new Population(Response.LOGISTIC, Covariates.B))) {
      List<DoubleSummaryStatistics> errors =
          SIZES.stream()
              .map(
                  n ->
                      Transportability.scaledErrors(
                          population,
                          n,
                          repetitions / 10,
                          seed,
                          counter(population + ", bias at n = " + n, repetitions / 10)))
              .map(values -> Arrays.stream(values).summaryStatistics())
              .toList();
      table.add(
          Stream.concat(
                  Stream.of(population),
                  errors.stream()
                      .map(
                          one ->
                              Numbers.significant(one.getAverage(), 2)
                                  + " ("
                                  + Numbers.significant(one.getMax(), 2)
                                  + ")"))
              .toArray());
      plot.add(
          population.toString(),
          errors.stream().mapToDouble(DoubleSummaryStatistics::getAverage).toArray());
    }
    save(
        "transportability.svg",
        plot.svg(
            "n × MSE of the equation's bias, averaged over the coefficients",
            "real rows, n",
            0.0001,
            0.001,
            0.01,
            0.1,
            1,
            10));
    return table;
  }

  private void save(String name, String svg) {
    if (plots != null) {
      WholeFile.write(plots.resolve(name), svg);
    }
  }

  private Runnable counter(String title, int total) {
    note(title);
    AtomicInteger done = new AtomicInteger();
    return () -> {
      synchronized (done) {
        progress(done.incrementAndGet() + " of " + total);
      }
    };
  }
}
