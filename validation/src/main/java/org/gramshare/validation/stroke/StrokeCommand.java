package org.gramshare.validation.stroke;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.GramshareException.badInput;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.gramshare.shared.cli.Subcommand;
import org.gramshare.shared.text.Numbers;
import org.gramshare.validation.accuracy.RealTable;
import org.gramshare.validation.harness.Markdown;
import org.gramshare.validation.harness.Scratch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The stroke study under a plan, beside R. */
@Command(
    name = "stroke",
    description =
        "Takes 12 countries of the stroke trial through two plans, and compares with R's glm.")
public final class StrokeCommand extends Subcommand {
  @Option(
      names = "--runs",
      paramLabel = "N",
      description = "How often, each time with new samples (default: ${DEFAULT-VALUE}).")
  private int runs = 5;

  @Option(
      names = "--keep",
      paramLabel = "FOLDER",
      description =
          "Leave the exports, homes and results in this empty folder. They hold real rows.")
  private @Nullable Path keep;

  @Override
  public void run() {
    if (runs < 1) {
      throw badInput("--runs must be at least 1.");
    }
    if (!StrokeTrial.canRun()) {
      throw badInput(
          "This needs "
              + RealTable.STROKE.file()
              + ", Rscript, and R's packages haven and openxlsx.");
    }
    try (Scratch scratch = Scratch.create()) {
      Path folder = (keep == null ? scratch.folder() : keep).toAbsolutePath();
      StrokeTrial.export(folder);
      List<StrokeTrial.Model> models = new ArrayList<>();
      for (int run = 1; run <= runs; run++) {
        progress("Run " + run + " of " + runs);
        models.addAll(StrokeTrial.run(folder, Files.createDirectory(folder.resolve("run-" + run))));
      }
      progress("");
      out().println(summary(models));
      out().print(effects(models.get(0)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Markdown summary(List<StrokeTrial.Model> models) {
    Markdown table =
        new Markdown("model", "sites", "people", "largest distance: mean", "worst", "SE / real SE");
    models.stream()
        .collect(
            Collectors.groupingBy(StrokeTrial.Model::name, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (name, runs) -> {
              DoubleSummaryStatistics distances =
                  runs.stream()
                      .mapToDouble(
                          run ->
                              run.effects().stream()
                                  .mapToDouble(StrokeTrial.Effect::distance)
                                  .max()
                                  .orElseThrow())
                      .summaryStatistics();
              DoubleSummaryStatistics ratios =
                  runs.stream()
                      .flatMap(run -> run.effects().stream())
                      .mapToDouble(StrokeTrial.Effect::errorRatio)
                      .summaryStatistics();
              table.add(
                  name,
                  runs.stream()
                      .map(run -> String.valueOf(run.sites().size()))
                      .distinct()
                      .collect(joining(" or ")),
                  runs.stream()
                      .map(run -> Numbers.count(run.rows()))
                      .distinct()
                      .collect(joining(" or ")),
                  distances.getAverage(),
                  distances.getMax(),
                  Numbers.fixed(ratios.getMin(), 2) + " to " + Numbers.fixed(ratios.getMax(), 2));
            });
    return table;
  }

  private static Markdown effects(StrokeTrial.Model model) {
    Markdown table = new Markdown("effect", "estimate", "R", "distance", "informed by");
    model
        .effects()
        .forEach(
            effect ->
                table.add(
                    effect.term(),
                    Numbers.significant(effect.estimate()),
                    Numbers.significant(effect.real()),
                    effect.distance(),
                    effect.sites().equals(model.sites())
                        ? "all"
                        : String.join(", ", effect.sites())));
    return table;
  }
}
