package org.gramshare.analyst.cli;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.fit.FitRequest;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.fit.MetaAnalysis;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.report.AnalystReport;
import org.gramshare.analyst.report.ForestPlot;
import org.gramshare.analyst.report.ResultsJson;
import org.gramshare.analyst.report.ResultsText;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.text.JsonFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Verifies releases, and fits a corrected GLM, Cox or mixed model across them.",
    footer = {
      "%nExamples:",
      "  gramshare fit a.gsr b.gsr --formula 'sepsis ~ age + hr' --family binomial --report fit.html",
      "  gramshare fit a.gsr --formula 'visits ~ I(age/10) + stage + offset(log_years)' \\",
      "      --family poisson --contrast 'stageIII - stageII' --format json",
      "  gramshare fit a.gsr b.gsr --formula 'Surv(days, died) ~ age + stage' --family cox --drop1"
    })
final class FitCommand extends HomeSubcommand {
  enum Format {
    TABLE,
    JSON,
    CSV
  }

  @Parameters(arity = "1..*", paramLabel = "F.gsr", description = "One release for each site.")
  private List<Path> files;

  @Mixin private ModelOptions options;

  @Option(names = "--by-site", description = "Also fit each site alone, with a meta-analysis.")
  private boolean bySite;

  @Option(
      names = "--by-group",
      description =
          "Also fit each group of the releases' 'by', and test whether the effects differ.")
  private boolean byGroup;

  @Option(names = "--drop1", description = "Also test each term by its likelihood ratio.")
  private boolean drop1;

  @Option(
      names = "--meta",
      paramLabel = "METHOD",
      description = "How tau2 is estimated: reml (the default) or dl.")
  private MetaAnalysis.Method meta = MetaAnalysis.Method.REML;

  @Option(
      names = "--contrast",
      paramLabel = "SUM",
      description = "A sum of coefficients, such as 'stageIII - stageII'. It may be repeated.")
  private List<String> contrasts = new ArrayList<>();

  @Option(
      names = "--predict",
      paramLabel = "VALUES",
      description = "The mean at 'age=60,sex=male'. It may be repeated.")
  private List<String> predictions = new ArrayList<>();

  @Option(
      names = "--covariance",
      description = "Also print the covariance matrix. JSON always has it.")
  private boolean covariance;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json or csv.")
  private Format format = Format.TABLE;

  @Option(names = "--report", paramLabel = "FILE.html", description = "Write the report.")
  private @Nullable Path report;

  @Option(names = "--plot", paramLabel = "FILE.svg", description = "Write the forest plot.")
  private @Nullable Path plot;

  @Override
  void run(Analyst analyst) {
    if (format == Format.CSV
        && (bySite || byGroup || drop1 || covariance || !predictions.isEmpty())) {
      throw BAD_OPTION.error(
          "CSV holds coefficients and contrasts only. Use --format json with --by-site, --by-group, --drop1, --predict or --covariance.");
    }
    Stream.of(report, plot)
        .filter(Objects::nonNull)
        .forEach(
            output -> WholeFile.checkOutput(output, files.stream().map(Path::toString).toList()));
    Glm model = options.model();
    List<Release> releases = files.stream().map(analyst::verify).toList();
    boolean drawsSites = releases.size() > 1 && (report != null || plot != null);
    Set<FitRequest.Extra> extras =
        FitRequest.Extra.those(
            extra ->
                switch (extra) {
                  case BY_SITE -> bySite || drawsSites;
                  case BY_GROUP -> byGroup;
                  case DROP1 -> drop1;
                });
    Results results = new FitRequest(model, releases, extras, meta, contrasts, predictions).run();
    Results shown = bySite ? results : results.withoutSiteFits();
    FitAnswer found = FitAnswer.of(shown, files, home);
    answer(found);
    Optional.ofNullable(report)
        .ifPresent(file -> WholeFile.write(file, AnalystReport.html(results)));
    Optional.ofNullable(plot).ifPresent(file -> WholeFile.write(file, ForestPlot.svg(results)));
    print(shown, found.tables());
  }

  private void print(Results results, String tables) {
    out()
        .print(
            switch (format) {
              case TABLE ->
                  tables + (covariance ? "\n" + ResultsText.covariance(results.fit()) : "");
              case JSON -> JsonFile.format(ResultsJson.of(results));
              case CSV -> ResultsText.csv(results);
            });
    out().flush();
    if (format == Format.CSV) {
      results
          .fit()
          .event()
          .ifPresent(
              event -> note("The event is " + results.fit().outcome() + " = " + event + "."));
      results.fit().notes().forEach(this::note);
    }
    results.warnings().forEach(this::warn);
  }
}
