package org.gramshare.validation.benchmark;

import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.harness.Scratch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints the tables of docs/performance.md. */
@Command(
    name = "benchmark",
    description = "Times whole commands beside their peers in numpy and R, and prints the ratios.",
    footer =
        "%nIt needs R with rpart, data.table and gramshare, Python with numpy and pandas, and for two of the cases the real tables.")
public final class BenchmarkCommand extends Subcommand {
  enum Case {
    BOOTSTRAP,
    ANALYTIC,
    PUBLISH,
    READ,
    SCALE,
    CONSORTIUM
  }

  @Parameters(
      paramLabel = "CASE",
      description = "bootstrap, analytic, publish, read, scale or consortium (default: all).")
  private List<Case> cases = new ArrayList<>();

  @Option(
      names = "--runs",
      paramLabel = "R",
      description =
          "Runs of each command; scale and consortium make one (default: ${DEFAULT-VALUE}).")
  private int runs = 5;

  @Override
  public void run() {
    if (runs < 1) {
      throw badInput("Give at least one run.");
    }
    Markdown races = new Markdown("task", "Gramshare (s)", "peer", "peer (s)", "peer / Gramshare");
    StringBuilder growth = new StringBuilder();
    for (Case chosen : cases.isEmpty() ? List.of(Case.values()) : cases) {
      note("Timing " + chosen.name().toLowerCase(Locale.ROOT));
      if ((chosen == Case.ANALYTIC || chosen == Case.PUBLISH)
          && !Files.isDirectory(RealTable.folder())) {
        note("Warning: Skipped, because the real tables are not in " + RealTable.folder());
        continue;
      }
      try (Scratch scratch = Scratch.create()) {
        Races set = new Races(scratch.folder());
        switch (chosen) {
          case BOOTSTRAP -> set.bootstrap().forEach(race -> add(races, race));
          case ANALYTIC -> set.analytic().forEach(race -> add(races, race));
          case PUBLISH -> add(races, set.publish());
          case READ -> List.of(50, 100).forEach(percent -> add(races, set.read(percent)));
          case SCALE -> growth.append("\n").append(Growth.measure(scratch.folder(), this::note));
          case CONSORTIUM ->
              growth.append("\n").append(ConsortiumGrowth.measure(scratch.folder(), this::note));
        }
      }
    }
    out().print(races.toString() + growth);
  }

  private void add(Markdown table, Races.Race race) {
    double[] medians = Timings.medians(runs, List.of(race.ours(), race::theirs));
    table.add(
        race.task(),
        Numbers.fixed(medians[0], 2),
        race.peer(),
        Numbers.fixed(medians[1], 2),
        Numbers.fixed(medians[1] / medians[0], 2));
  }
}
