package org.gramshare.custodian.cli;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.GramshareException.badInput;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Violation;
import org.gramshare.custodian.report.StewardReport;
import org.gramshare.custodian.spec.DatasetSpec;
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
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write the steward's report, which is internal.")
  private @Nullable Path report;

  @Override
  void run(Custodian custodian) {
    Names.check("a dataset", name);
    if (synthetic != null && (rows != null || generator != null)) {
      throw badInput(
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
    DatasetSpec spec = spec();
    try (Dataset dataset =
        Dataset.read(source.location, spec, SourceOptions.counting(this::progress))) {
      dataset.notes().forEach(this::note);
      progress("Drawing the sample and checking the policy");
      Draft.Request request =
          new Draft.Request(name, dataset, spec, dataset.changes(), origin(dataset));
      Consumer<Draft> show = draft -> show(draft, dataset.notes(), custodian.card().name());
      if (dryRun) {
        Draft draft = custodian.publisher().dryRun(request);
        show.accept(draft);
        if (!draft.review().findings().violations().isEmpty()) {
          throw Publisher.refusal(draft);
        }
        out()
            .println(
                "The policy allows "
                    + name
                    + ": "
                    + shape(draft.proposal())
                    + ". This was a dry run, and nothing was published.");
      } else {
        Manifest manifest = custodian.publisher().publish(request, show);
        out()
            .printf(
                "Published %s, version %d: %s.%n",
                name, manifest.version(), shape(manifest.moments(), manifest.sampleRows()));
      }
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
    if (synthetic != null) {
      return new SampleOrigin.Given(dataset.readSample(synthetic));
    }
    return generator == null ? new SampleOrigin.BuiltIn() : SampleOrigin.plugin(generator);
  }

  private void show(Draft draft, List<String> notes, String node) {
    progress("");
    if (report != null) {
      WholeFile.writePrivate(report, StewardReport.html(node, draft, notes));
    }
    Findings findings = draft.review().findings();
    for (Violation violation : findings.violations()) {
      note(violation.rule() + ": " + violation.problem());
      violation.remedies().forEach(remedy -> note("    remedy: " + remedy.yaml()));
    }
    if (!findings.remedies().isEmpty()) {
      note(
          "\nTo apply the remedies, append these lines to the spec, under its last key, 'remedies:'.");
      out().print(findings.remedies());
    }
    if (findings.violations().isEmpty()) {
      out()
          .println(
              "Columns: "
                  + Escapes.terminal(
                      draft.proposal().table().schema().columns().stream()
                          .map(Column::name)
                          .collect(joining(", "))));
      draft.fidelity().forEach(this::show);
    }
  }

  private void show(Draft.Fidelity fidelity) {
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
    return "the Gram matrix of %,d rows by %,d columns, and %,d synthetic rows"
        .formatted(moments.n(), moments.width(), sampleRows);
  }
}
