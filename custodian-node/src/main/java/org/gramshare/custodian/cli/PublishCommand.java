package org.gramshare.custodian.cli;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.BAD_OPTION;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Fidelity;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.node.Submission;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Violation;
import org.gramshare.custodian.report.StewardReport;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;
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
      "  gramshare-node publish icu.xlsx --dataset icu --spec icu.yaml --dry-run --report review.html"
    })
final class PublishCommand extends CustodianSubcommand {
  /** Violations of one rule that are printed. The report has them all. */
  private static final int MOST_SHOWN = 8;

  @Mixin private SourceOptions source;

  @Option(
      names = "--dataset",
      required = true,
      paramLabel = "NAME",
      description = "The dataset. Publishing again makes its next version.")
  private String name;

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
      names = "--rows",
      paramLabel = "M",
      description = "Rows in the sample (default: as many as the table, up to 20,000).")
  private @Nullable Long rows;

  @Option(
      names = "--synthetic",
      paramLabel = "FILE",
      description = "A sample made elsewhere, to check and release as given.")
  private @Nullable String synthetic;

  @Option(
      names = "--generator",
      paramLabel = "NAME",
      description = "A plugin generator, in place of the built-in one.")
  private @Nullable String generator;

  @Option(
      names = "--dry-run",
      description = "List every violation with its remedy, and store nothing.")
  private boolean dryRun;

  @Option(
      names = "--fix",
      description =
          "Apply the remedies until the policy passes, and print them. Try it with --dry-run first.")
  private boolean fix;

  private int fixes;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write the steward's report, which is internal.")
  private @Nullable Path report;

  @Override
  void run(Custodian custodian) {
    Names.check("a dataset", name);
    if (synthetic != null && (rows != null || generator != null)) {
      throw BAD_OPTION.error(
          "--synthetic is released as given, so it does not go with --rows or --generator.");
    }
    if (report != null) {
      WholeFile.checkOutput(
          report,
          Stream.of(source.location, source.specFile, synthetic)
              .filter(Objects::nonNull)
              .map(Object::toString)
              .toList());
    }
    Submission submission =
        new Submission(
            name,
            source.location,
            spec(),
            this::origin,
            SourceOptions.counting(this::progress),
            fix ? Optional.of(this::showApplied) : Optional.empty());
    Consumer<Preparation> show = prepared -> show(prepared, custodian.card().name());
    if (!dryRun) {
      Manifest manifest = custodian.publisher().publish(submission, show);
      out()
          .printf(
              "Published %s, version %d: %s.%n",
              name, manifest.version(), shape(manifest.exactMoments(), manifest.sampleRows()));
      return;
    }
    try (Preparation prepared = custodian.publisher().dryRun(submission)) {
      show.accept(prepared);
      if (!prepared.draft().review().findings().violations().isEmpty()) {
        throw Publisher.refusal(prepared.draft());
      }
      out()
          .printf(
              "The policy allows %s: %s. This was a dry run, and nothing was published.%n",
              name, shape(prepared.draft().proposal()));
    }
  }

  private DatasetSpec spec() {
    DatasetSpec spec = source.spec();
    if (!columns.isEmpty()) {
      spec.select(columns);
    }
    outcomes.forEach(spec::outcome);
    Optional.ofNullable(rows).ifPresent(spec::rows);
    return spec;
  }

  private SampleOrigin origin(Dataset dataset) {
    progress("Drawing the sample and checking the policy");
    if (synthetic != null) {
      return new SampleOrigin.Given(dataset.readSample(synthetic));
    }
    return generator == null ? new SampleOrigin.BuiltIn() : SampleOrigin.plugin(generator);
  }

  private void showApplied(Remedy remedy) {
    if (fixes++ == 0) {
      note(
          "These remedies are applied. To keep them, append them to the spec, under its last key, 'remedies:'.");
    }
    progress("");
    out().print(Remedy.lines(List.of(remedy)));
    out().flush();
  }

  private void show(Preparation prepared, String node) {
    Draft draft = prepared.draft();
    progress("");
    prepared.dataset().notes().forEach(this::note);
    prepared.dataset().warnings().forEach(this::warn);
    if (report != null) {
      WholeFile.writePrivate(report, StewardReport.html(node, prepared));
    }
    Findings findings = draft.review().findings();
    if (!findings.violations().isEmpty()) {
      note(draft.membership());
      show(findings);
      return;
    }
    draft.warnings().forEach(this::warn);
    out()
        .println(
            "Columns: "
                + Escapes.terminal(
                    prepared.dataset().schema().columns().stream()
                        .map(Column::name)
                        .collect(joining(", "))));
    out().println("Sample: " + Escapes.terminal(draft.disclosure().generator()) + ".");
    out().println(draft.membership());
    draft.fidelity().forEach(this::show);
  }

  private void show(Findings findings) {
    findings.violations().stream()
        .collect(Collectors.groupingBy(Violation::rule, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (rule, violations) -> {
              violations.stream()
                  .limit(MOST_SHOWN)
                  .forEach(violation -> note(rule + ": " + violation.problem()));
              if (violations.size() > MOST_SHOWN) {
                note(
                    "%s: and %,d more, which --report lists."
                        .formatted(rule, violations.size() - MOST_SHOWN));
              }
            });
    if (!fix && !findings.remedyLines().isEmpty()) {
      note(
          "\nTo apply the remedies, add --fix, or append these lines to the spec, under its last key, 'remedies:'.");
      out().print(findings.remedyLines());
    }
  }

  private void show(Fidelity fidelity) {
    out().println(Escapes.terminal(fidelity.summary()));
    TextTable table =
        new TextTable("lrrrr", "", "Real rows", "Corrected", "Std. Error", "Distance");
    fidelity
        .terms()
        .forEach(
            term ->
                table.add(
                    term.term(),
                    Numbers.significant(term.real()),
                    Numbers.significant(term.corrected()),
                    Numbers.significant(term.standardError()),
                    "%.2f".formatted(term.distance())));
    out().print(fidelity.terms().isEmpty() ? "" : table);
  }

  private static String shape(Proposal proposal) {
    return shape(proposal.table().moments(), proposal.sampleRows());
  }

  private static String shape(Moments moments, int sampleRows) {
    return "the Gram matrix of %,d rows by %,d column%s, and %,d synthetic rows"
        .formatted(moments.n(), moments.width(), moments.width() == 1 ? "" : "s", sampleRows);
  }
}
