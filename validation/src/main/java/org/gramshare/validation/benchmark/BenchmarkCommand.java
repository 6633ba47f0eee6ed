package org.gramshare.validation.benchmark;

import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.harness.Programs;
import org.gramshare.validation.harness.Scratch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/performance.md. */
@Command(
    name = "benchmark",
    description = "Times whole commands beside their peers in numpy and R, and prints the ratios.",
    footer =
        "%nIt needs R with rpart, data.table and gramshare, Python with numpy and pandas, and for three of the cases the real tables. 'released' needs .ci/build-releases to have run, and 'spark' needs 'mvn -Pplugins package'.")
public final class BenchmarkCommand extends Subcommand {
  enum Case {
    BOOTSTRAP,
    ANALYTIC,
    PUBLISH,
    RELEASED,
    READ,
    SCALE,
    CONSORTIUM,
    SPARK
  }

  @Parameters(
      paramLabel = "CASE",
      description =
          "bootstrap, analytic, publish, released, read, scale, consortium or spark (default: all but spark).")
  private List<Case> cases = new ArrayList<>();

  @Option(
      names = "--runs",
      paramLabel = "R",
      description =
          "Runs of each command; scale, consortium and spark make one (default: ${DEFAULT-VALUE}).")
  private int runs = 5;

  @Option(
      names = "--rows",
      paramLabel = "N",
      description = "Rows for spark (default: ${DEFAULT-VALUE}).")
  private long rows = 50_000_000;

  @Override
  public void run() {
    if (runs < 1) {
      throw badInput("Give at least one run.");
    }

    for (Case chosen : cases.isEmpty() ? EnumSet.complementOf(EnumSet.of(Case.SPARK)) : cases) {
      note("Timing " + chosen.name().toLowerCase(Locale.ROOT));
      if (Set.of(Case.ANALYTIC, Case.PUBLISH, Case.RELEASED).contains(chosen)
          && !Files.isDirectory(RealTable.folder())) {
        note("Warning: Skipped, because the real tables are not in " + RealTable.folder());
        continue;
      }
      try (Scratch scratch = Scratch.create()) {
        out().println(measure(chosen, scratch.folder()));
      }
    }
  }

  private Markdown measure(Case chosen, Path folder) {
    Races races = new Races(folder);
    return switch (chosen) {
      case BOOTSTRAP -> table(races.bootstrap());
      case ANALYTIC -> table(races.analytic());
      case PUBLISH -> table(List.of(races.publish()));
      case RELEASED -> table(races.publishBeside(released()));
      case READ -> table(List.of(races.read(50), races.read(100)));
      case SCALE -> Growth.measure(folder, this::note);
      case SPARK -> SparkTrial.measure(folder, rows, this::note);
      case CONSORTIUM -> ConsortiumGrowth.measure(folder, this::note);
    };
  }

  private static Path released() {
    Path launcher = Programs.inCheckout("target/releases/0.1.0/bin/gramshare-node");
    if (!Files.exists(launcher)) {
      throw badInput("Run .ci/build-releases first.");
    }
    return launcher;
  }

  private Markdown table(List<Races.Race> races) {
    Markdown table = new Markdown("task", "Gramshare (s)", "peer", "peer (s)", "peer / Gramshare");
    races.forEach(race -> add(table, race));
    return table;
  }

  private void add(Markdown table, Races.Race race) {
    double[] medians = Timings.medians(runs, List.of(race.ours(), race.theirs()));
    table.add(
        race.task(),
        Numbers.fixed(medians[0], 2),
        race.peer(),
        Numbers.fixed(medians[1], 2),
        Numbers.fixed(medians[1] / medians[0], 2));
  }
}
