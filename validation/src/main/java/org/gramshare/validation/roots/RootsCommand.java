package org.gramshare.validation.roots;

import static org.gramshare.shared.GramshareException.badInput;
import static org.gramshare.shared.GramshareException.notEstimable;

import java.nio.file.Path;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.validation.harness.Scratch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the solver's figures in docs/method.md. */
@Command(
    name = "roots",
    description =
        "Fits simulated tables with rare levels, rare outcomes and skewed columns, and has R judge each answer.")
public final class RootsCommand extends Subcommand {
  @Option(
      names = "--tables",
      paramLabel = "N",
      description = "How many tables (default: ${DEFAULT-VALUE}).")
  private int tables = 2_000;

  @Option(names = "--seed", paramLabel = "N", description = "The seed (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--keep",
      paramLabel = "FOLDER",
      description = "Leave the tables and answers in this folder, which must exist.")
  private @Nullable Path keep;

  @Override
  public void run() {
    if (tables < 1) {
      throw badInput("--tables must be at least 1.");
    }
    if (!RootTrial.canRun()) {
      throw badInput("This needs Rscript and R's package lpSolve. Install them.");
    }
    try (Scratch scratch = Scratch.create()) {
      RootTrial trial = RootTrial.run(tables, seed, keep == null ? scratch.folder() : keep);
      out().print(trial.summary());
      trial.misses().forEach(miss -> note(miss.toString()));
      if (!trial.misses().isEmpty()) {
        throw notEstimable(
            "R rejects %d answers. Use --keep to see their tables."
                .formatted(trial.misses().size()));
      }
    }
  }
}
