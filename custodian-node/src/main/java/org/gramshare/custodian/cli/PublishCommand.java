package org.gramshare.custodian.cli;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.publish.PrivatePublishing;
import org.gramshare.custodian.publish.PublishRequest;
import org.gramshare.custodian.publish.PublishRequest.Sample;
import org.gramshare.custodian.publish.PublishResult;
import org.gramshare.custodian.publish.Publishing;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.file.WholeFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "publish",
    description =
        "Computes the Gram matrix, draws the sample, checks the policy, signs and stores.",
    footer = {
      "%nExamples:",
      "  gramshare-node publish icu.csv --dataset icu --columns age,sex,hr --outcome sepsis --id stay_id",
      "  gramshare-node publish icu.xlsx --dataset icu --spec icu.yaml --dry-run --report review.html",
      "  gramshare-node publish icu.sav --plan stroke.plan --spec icu.yaml --fix",
      "  gramshare-node publish icu.csv --dataset icu --spec icu.yaml --epsilon 2 --dry-run"
    })
final class PublishCommand extends CustodianSubcommand {
  @Mixin private SourceOptions source;
  @Mixin private PlanOption planOption;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description = "The dataset (default: the plan's). Publishing again makes its next version.")
  private @Nullable String name;

  @Option(
      names = "--columns",
      split = ",",
      paramLabel = "COLUMN",
      description = "The columns to release (default: the spec's, or every usable one).")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--outcome",
      paramLabel = "COLUMN[:FAMILY]",
      description = "An outcome to balance the sample for. It may be repeated.")
  private List<String> outcomes = new ArrayList<>();

  @Option(
      names = "--survival",
      paramLabel = "TIME,EVENT",
      description = "A time to an event, for Cox models. It may be repeated.")
  private List<String> survival = new ArrayList<>();

  @Option(
      names = "--by",
      paramLabel = "FACTOR",
      description = "Release each of its groups too, so that analysts can fit one alone.")
  private @Nullable String by;

  @Option(
      names = "--rows",
      paramLabel = "M",
      description =
          "Rows in the sample (default: as many as the table, up to 20,000; with --epsilon, 20,000).")
  private @Nullable Long rows;

  @Option(
      names = "--synthetic",
      paramLabel = "FILE",
      description = "A sample made elsewhere, to check and release as given.")
  private @Nullable String synthetic;

  @Option(
      names = "--generator",
      paramLabel = "NAME",
      description = "A plugin generator, such as ads-gan, in place of the built-in one.")
  private @Nullable String generator;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description =
          "Make a differentially private release, and spend this much of the budget. The spec or the plan must give every bound and level.")
  private @Nullable Double epsilon;

  @Option(
      names = "--delta",
      paramLabel = "D",
      description = "The delta that goes with --epsilon (default: 1e-6).")
  private @Nullable Double delta;

  @Option(
      names = "--dry-run",
      description =
          "List every violation with its remedy, and store nothing. With --epsilon, forecast the intervals, and spend nothing.")
  private boolean dryRun;

  @Option(
      names = "--fix",
      description =
          "Apply the remedies until the policy passes, and print them. Try it with --dry-run first.")
  private boolean fix;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write the steward's report, which is internal.")
  private @Nullable Path report;

  @Override
  void run(Custodian custodian) {
    PublishPrinter printer = new PublishPrinter(out(), this::note, this::warn, this::progress, fix);
    if (report != null) {
      WholeFile.checkOutput(report, planOption.file().map(Path::toString).stream().toList());
    }
    PublishRequest request = request();
    if (epsilon != null) {
      Guarantee guarantee =
          Accounting.guarantee(epsilon, delta == null ? Accounting.USUAL_DELTA : delta);
      printer.conclude(
          request.dataset(), PrivatePublishing.run(custodian, request, guarantee, printer));
      return;
    }
    if (delta != null) {
      throw BAD_OPTION.error("--delta goes with --epsilon. Without that, the release is exact.");
    }
    PublishResult result = Publishing.run(custodian, request, printer);
    if (result instanceof PublishResult.Refused) {
      throw result.assessment().findings().refusal();
    }
    printer.conclude(request.dataset(), result);
  }

  private PublishRequest request() {
    return new PublishRequest(
        Optional.ofNullable(name),
        source.location,
        planOption.read(),
        source.specFile(),
        source.overrides(
            columns, outcomes, survival, Optional.ofNullable(by), Optional.ofNullable(rows)),
        sample(),
        dryRun ? PublishRequest.Mode.DRY_RUN : PublishRequest.Mode.PUBLISH,
        fix,
        Optional.ofNullable(report));
  }

  private Sample sample() {
    if (synthetic == null) {
      return generator == null ? new Sample.BuiltIn() : new Sample.Plugin(generator);
    }
    if (rows != null || generator != null) {
      throw BAD_OPTION.error(
          "--synthetic is released as given, so it does not go with --rows or --generator.");
    }
    return new Sample.Given(synthetic);
  }
}
