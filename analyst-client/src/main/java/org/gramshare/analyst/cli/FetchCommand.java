package org.gramshare.analyst.cli;

import java.nio.file.Path;
import java.time.Duration;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.verify.Release;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "fetch",
    description = "Fetches and verifies the newest release of a dataset. The node logs it.",
    footer =
        "%nExample: gramshare fetch --node site-a --dataset icu --study sepsis-2027 --out a.gsr")
final class FetchCommand extends HomeSubcommand {
  @Option(names = "--node", required = true, paramLabel = "NAME", description = "A pinned node.")
  private String node;

  @Option(names = "--dataset", required = true, paramLabel = "NAME", description = "The dataset.")
  private String dataset;

  @Option(
      names = "--study",
      required = true,
      paramLabel = "STUDY",
      description = "The study of your grant.")
  private String study;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "F.gsr",
      description = "The file to write.")
  private Path file;

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long it may take (default: ${DEFAULT-VALUE}).")
  private int seconds = 600;

  @Override
  void run(Analyst analyst) {
    Release release =
        analyst.timeout(Duration.ofSeconds(seconds)).fetch(node, dataset, study, file);
    answer(Answer.of(release, file));
    out()
        .printf(
            "Fetched and verified %s, version %d, from %s: n %s %,d, m = %,d. Wrote %s%n",
            dataset,
            release.provenance().version(),
            node,
            release.moments().guarantee().isPresent() ? "about" : "=",
            release.moments().n(),
            release.sample().count(),
            file);
  }
}
