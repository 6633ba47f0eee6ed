package org.gramshare.validation.accuracy;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.SplittableRandom;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.policy.Violation;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.harness.Markdown;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Prints the figures on simulated tables of every kind in docs/validation.md. */
@Command(
    name = "generator",
    description =
        "Publishes simulated tables, from all categorical to all numeric, and counts the refusals.")
public final class GeneratorCommand extends Subcommand {
  @Option(
      names = "--tables",
      paramLabel = "T",
      description = "How many (default: ${DEFAULT-VALUE}).")
  private int tables = 50;

  @Option(names = "--seed", paramLabel = "N", description = "The seed (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Override
  public void run() {
    SplittableRandom seeds = new SplittableRandom(seed);
    Markdown figures =
        new Markdown(
            "categorical",
            "n × p",
            "m",
            "generator",
            "nearest-row AUC",
            "declared model",
            "smaller models",
            "refused by");
    int published = 0;
    for (int i = 0; i < tables; i++) {
      SplittableRandom random = seeds.split();
      double categorical = 1 - i / Math.max(1.0, tables - 1);
      VariedTable table = VariedTable.draw(categorical, random);
      Draft draft = table.draft(random);
      Rows sample = draft.review().sample().orElseThrow();
      List<Violation> violations = draft.review().findings().violations();
      published += violations.isEmpty() ? 1 : 0;
      figures.add(
          "%.0f%%".formatted(100 * categorical),
          Numbers.count(table.members().count()) + " × " + sample.schema().width(),
          Numbers.count(sample.count()),
          draft.disclosure().generator().replace("sequential CART with at least ", ""),
          table.membership(sample),
          draft.fidelity().stream()
              .flatMapToDouble(one -> one.largest().stream())
              .max()
              .orElse(Double.NaN),
          draft.fidelity().stream()
              .flatMapToDouble(one -> one.largestOfSmaller().stream())
              .max()
              .orElse(Double.NaN),
          violations.stream().map(Violation::rule).collect(joining(", ")));
    }
    out().print(figures);
    out().printf("%nPublished %d of %d.%n", published, tables);
  }
}
