package org.gramshare.analyst.cli;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.NO_ADDRESS;

import com.google.gson.JsonObject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.report.ResultsJson;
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

    List<Analyst.Dataset> datasets = new ArrayList<>();
    List<GramshareException> failures = new ArrayList<>();
    for (String node : nodes) {
      try {
        datasets.addAll(analyst.timeout(Duration.ofMinutes(1)).datasets(node));
      } catch (GramshareException e) {
        failures.add(e);
      }
    }
    answer(unused -> ResultsJson.array(datasets, DatasetsCommand::json));
    TextTable table = new TextTable("llrll", "Node", "Dataset", "Version", "Study", "Expires");
    datasets.forEach(
        found ->
            table.add(
                found.node(),
                found.name(),
                String.valueOf(found.version()),
                found.study(),
                found.expires().isEmpty() ? "never" : found.expires()));
    out().print(failures.size() < nodes.size() ? table : "");
    if (!failures.isEmpty()) {
      throw failures
          .get(0)
          .restated(failures.stream().map(GramshareException::getMessage).collect(joining("\n")));
    }
  }

  private static JsonObject json(Analyst.Dataset found) {
    JsonObject json =
        Answer.texts("node", found.node(), "dataset", found.name(), "study", found.study());
    json.addProperty("version", found.version());
    json.addProperty("expires", found.expires().isEmpty() ? null : found.expires());
    return json;
  }
}
