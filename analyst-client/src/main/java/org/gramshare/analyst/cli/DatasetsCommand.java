package org.gramshare.analyst.cli;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.NO_ADDRESS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.gramshare.analyst.Analyst;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.text.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "datasets",
    description = "Lists what you may fetch from your pinned nodes.",
    footer = "%nExample: gramshare datasets --node site-a")
final class DatasetsCommand extends HomeSubcommand {
  @Option(
      names = "--node",
      paramLabel = "NAME",
      description = "Ask only this node. It may be repeated.")
  private List<String> only = new ArrayList<>();

  @Override
  void run(Analyst analyst) {
    List<String> nodes = only.isEmpty() ? analyst.nodes() : only;
    if (nodes.isEmpty()) {
      throw NO_ADDRESS.error(
          "No node is pinned with an address. Run 'gramshare trust CARD --address HOST:PORT'.");
    }
    TextTable table = new TextTable("llrll", "Node", "Dataset", "Version", "Study", "Expires");
    List<GramshareException> failures = new ArrayList<>();
    for (String node : nodes) {
      try {
        analyst
            .timeout(Duration.ofMinutes(1))
            .datasets(node)
            .forEach(
                found ->
                    table.add(
                        node,
                        found.name(),
                        String.valueOf(found.version()),
                        found.study(),
                        found.expires().isEmpty() ? "never" : found.expires()));
      } catch (GramshareException e) {
        failures.add(e);
      }
    }
    out().print(failures.size() < nodes.size() ? table : "");
    if (!failures.isEmpty()) {
      throw failures
          .get(0)
          .restated(failures.stream().map(GramshareException::getMessage).collect(joining("\n")));
    }
  }
}
