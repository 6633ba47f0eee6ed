package org.gramshare.validation.benchmark;

import java.util.ArrayList;
import java.util.List;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.validation.harness.Scratch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Prints the serving figures of docs/performance.md. */
@Command(name = "load", description = "Times the fetches that one node serves.")
public final class LoadCommand extends Subcommand {
  enum Case {
    CROWD,
    FIRST,
    LOG
  }

  @Parameters(
      paramLabel = "CASE",
      description =
          "crowd: 64 analysts make 2,000 fetches; first: the first fetch after a start; log: a fetch with a short log and a long one (default: all).")
  private List<Case> cases = new ArrayList<>();

  @Override
  public void run() {
    for (Case chosen : cases.isEmpty() ? List.of(Case.values()) : cases) {
      try (Scratch scratch = Scratch.create()) {
        Load load = new Load(scratch.folder(), 20_000);
        switch (chosen) {
          case CROWD -> {
            // The analysts share this JVM, which a first crowd warms. The node is then started
            // afresh.
            load.run(64, 640);
            print(load.run(64, 2_000));
          }
          case FIRST -> {
            print("command", load.start(3, load::fetchByCommand));
            print("library", load.start(5, load::fetchByLibrary));
          }
          case LOG -> {
            for (long entries : new long[] {1_000, 1_000_000}) {
              out()
                  .printf(
                      "With %,d log entries, a fetch takes %.1f ms.%n",
                      entries, 1000 * load.fetchTime(entries));
            }
          }
        }
      }
    }
  }

  private void print(String way, Load.Start start) {
    out()
        .printf(
            "By the %s, the first fetch takes %.2f s, and a usual one %.2f s.%n",
            way, start.first(), start.usual());
  }

  private void print(Load.Result result) {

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
}
