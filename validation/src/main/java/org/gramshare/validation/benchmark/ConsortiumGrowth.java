package org.gramshare.validation.benchmark;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.harness.Consortium;
import org.gramshare.validation.harness.Hospital;
import org.gramshare.validation.harness.Markdown;

/** How the cost of 'combine' grows with the sites, for 40 columns, in a 1 GB heap. */
final class ConsortiumGrowth {
  private static final int COLUMNS = 40;

  /**
   * Enough for a site of so many columns to give a sample, which is the larger part of its share.
   */
  private static final int ROWS = 500;

  private ConsortiumGrowth() {}

  static Markdown measure(Path folder, Consumer<String> progress) {
    Markdown table =
        new Markdown(
            "sites", "people", "synthetic rows", "`contribute` (s)", "`combine` (s)", "`fit` (s)");
    for (int count : List.of(25, 50, 100, 200)) {
      progress.accept(count + " sites");
      WholeFile.writeFolder(folder.resolve("sites" + count), draft -> addRow(table, draft, count));
    }
    return table;
  }

  private static void addRow(Markdown table, Path folder, int count) {
    Consortium consortium =
        Consortium.convene(
            folder, study(), IntStream.range(0, count).mapToObj(k -> "site" + k).toList());
    IntStream.range(0, count)
        .forEach(
            k -> WideTable.write(consortium.table(consortium.sites().get(k)), ROWS + k, COLUMNS));
    Hospital first = consortium.members().get(0);
    String contributing = Growth.time(first.command(consortium.contributing(first)));
    consortium.contributeAll();
    String combining =
        Growth.time(consortium.lead().command(consortium.combining(consortium.shares())));
    Path file = consortium.handOver();
    Release release = consortium.analyst().verify(file);
    table.add(
        count,
        Numbers.count(release.moments().n()),
        Numbers.count(release.sample().count()),
        contributing,
        combining,
        Growth.time(
            consortium
                .analyst()
                .command("fit", file, "--formula", "y ~ .", "--family", "binomial")));
  }

  private static String study() {
    return IntStream.range(1, COLUMNS)
        .mapToObj(j -> "    x%d: {bottom: 0, top: %d}\n".formatted(j, j % 5 == 0 ? 1 : 100))
        .collect(
            joining(
                "",
                "version: 2\nstudy: wide\ndata:\n  columns:\n",
                "    y: {bottom: 0, top: 1}\nmodels: [{name: main, formula: y ~ ., family: binomial}]\n"));
  }
}
