package org.gramshare.validation.demo;

import java.nio.file.Path;
import org.gramshare.shared.cli.Subcommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Writes the demo's tables. */
@Command(
    name = "cohort",
    description = "Writes two simulated hospitals, a.csv and b.csv, and prints their model.")
public final class CohortCommand extends Subcommand {
  @Parameters(paramLabel = "DIR", description = "An existing folder.")
  private Path folder;

  @Option(names = "--own-terms", description = "Give b.csv names, codes and units of its own.")
  private boolean ownTerms;

  @Override
  public void run() {
    Cohort.write(folder.resolve("a.csv"), 1, 6_000);
    if (ownTerms) {
      Cohort.writeInOwnTerms(folder.resolve("b.csv"), 2, 4_000);
    } else {
      Cohort.write(folder.resolve("b.csv"), 2, 4_000);
    }
    out().println(Cohort.FORMULA);
  }
}
