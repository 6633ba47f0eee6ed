package org.gramshare.validation.benchmark;

import org.gramshare.shared.cli.Subcommand;
import org.gramshare.validation.harness.Scratch;
import picocli.CommandLine.Command;

/** Prints the serving figures of docs/performance.md. */
@Command(
    name = "load",
    description =
        "Has 64 analysts make 2,000 fetches from one node, then times a fetch with a short log and a long one.")
public final class LoadCommand extends Subcommand {
  @Override
  public void run() {
    try (Scratch scratch = Scratch.create()) {
      Load.Result result = new Load(scratch.folder(), 20_000).run(64, 2_000);
      out()
          .printf(
              "%,d fetches in %.1f s: %.0f a second, median %.2f s, p99 %.2f s. The steward published and revoked %d times.%n",
              result.fetches(),
              result.seconds(),
              result.fetches() / result.seconds(),
              result.median(),
              result.p99(),
              result.stewardRounds());
      out()
          .printf(
              "Errors: %d. Missing log entries: %d.%n",
              result.errors().size(), result.missingEntries());
      result.errors().stream().distinct().forEach(error -> note("Warning: " + error));
    }
    try (Scratch scratch = Scratch.create()) {
      Load load = new Load(scratch.folder(), 20_000);
      for (long entries : new long[] {1_000, 1_000_000}) {
        out()
            .printf(
                "With %,d log entries, a fetch takes %.1f ms.%n",
                entries, 1000 * load.fetchTime(entries));
      }
    }
  }
}
