package org.gramshare.custodian.cli;

import static java.util.stream.Collectors.joining;

import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.Violation;
import org.gramshare.custodian.publish.Assessment;
import org.gramshare.custodian.publish.PrivateAssessment;
import org.gramshare.custodian.publish.Progress;
import org.gramshare.custodian.publish.PublishResult;
import org.gramshare.custodian.report.CallReview;
import org.gramshare.custodian.report.PlanReview;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;

/** Prints a publish as it goes. Only results and lines for the spec go to standard output. */
final class PublishPrinter implements Progress {
  /** Violations of one rule that are printed. The report has them all. */
  private static final int MOST_SHOWN = 8;

  private final PrintWriter out;
  private final Consumer<String> note;
  private final Consumer<Warning> warn;
  private final Consumer<String> progress;
  private final LongConsumer counting;
  private final boolean fixing;
  private boolean anyApplied;

  PublishPrinter(
      PrintWriter out,
      Consumer<String> note,
      Consumer<Warning> warn,
      Consumer<String> progress,
      boolean fixing) {
    this.out = out;
    this.note = note;
    this.warn = warn;
    this.progress = progress;
    this.counting = SourceOptions.counting(progress);
    this.fixing = fixing;
  }

  @Override
  public void read(long rows) {
    counting.accept(rows);
  }

  @Override
  public void sampling() {
    progress.accept("Drawing the sample and checking the policy");
  }

  /** The note is for a log, which shows no passing state. */
  @Override
  public void learning(String generator, int rows, double share) {
    if (share == 0) {
      note.accept("Training %s on %,d rows.".formatted(generator, rows));
    }
    if (share < 1) {
      progress.accept("%.0f%% trained".formatted(Math.floor(100 * share)));
    } else {
      sampling();
    }
  }

  @Override
  public void applied(Remedy remedy) {
    if (!anyApplied) {
      anyApplied = true;
      note.accept(
          "These remedies are applied. To keep them, append them to the spec, under its last key, 'remedies:'.");
    }
    progress.accept("");
    out.print(Remedy.lines(List.of(remedy)));
    out.flush();
  }

  @Override
  public void assessed(Assessment assessment) {
    progress.accept("");
    assessment.notes().forEach(note);
    assessment.warnings().forEach(warn);
    if (!assessment.isAllowed()) {
      note.accept(assessment.membership());
      print(assessment.findings());
      return;
    }
    String columns =
        assessment.schema().columns().stream().map(Column::name).collect(joining(", "));
    assessment.plan().ifPresent(this::print);
    out.println("Columns: " + Escapes.terminal(columns));
    out.println("Sample: " + Escapes.terminal(assessment.generator()) + ".");
    out.println(assessment.membership());
    assessment.fidelity().forEach(this::print);
  }

  @Override
  public void assessed(PrivateAssessment assessment) {
    progress.accept("");
    assessment.notes().forEach(note);
    assessment.warnings().forEach(warn);
    assessment
        .plan()
        .ifPresent(
            signed -> {
              print(signed);
              out.println(
                  Escapes.terminal(
                      "This site "
                          + signed
                              .plan()
                              .joining(signed.plan().data().lackedBy(assessment.schema()))
                          + "."));
            });
    out.print(PrivateText.of(assessment));
    out.flush();
  }

  @Override
  public void refused(Findings findings) {
    progress.accept("");
    print(findings);
  }

  @Override
  public void reviewed(CallReview review) {
    progress.accept("");
    review.notes().forEach(note);
    review.warnings().forEach(warn);
    if (!review.isAllowed()) {
      print(review.findings());
      return;
    }
    if (!review.ofSum()) {
      out.print(roster(review.call()));
    }
    print(review.plan());
    review.share().ifPresent(share -> out.println(Escapes.terminal(share.standing())));
    for (CallReview.Told told : review.disclosures()) {
      out.println(told.heading() + ":");
      told.facts().forEach(fact -> out.println("  " + Escapes.terminal(fact)));
    }
  }

  static TextTable roster(Call call) {
    TextTable table = new TextTable("ll", "Site", "Card's fingerprint");
    call.roster()
        .forEach(
            card ->
                table.add(
                    card.name() + (card.equals(call.lead()) ? " (lead)" : ""), card.fingerprint()));
    return table;
  }

  private void print(SignedPlan signed) {
    Plan asked = signed.plan();
    out.printf(
        "Plan: %s of %s, for study %s. Their card is %s.%n",
        signed.shortId(), asked.analyst().name(), asked.study(), asked.analyst().fingerprint());
  }

  private void print(PlanReview plan) {
    print(plan.signed());
    plan.departures().forEach(change -> out.println("Changed here: " + Escapes.terminal(change)));
    out.println(Escapes.terminal(plan.models()));
  }

  private void print(Findings findings) {
    for (String rule : findings.brokenRules()) {
      List<Violation> violations =
          findings.violations().stream().filter(found -> found.rule().equals(rule)).toList();
      violations.stream()
          .limit(MOST_SHOWN)
          .forEach(violation -> note.accept(rule + ": " + violation.problem()));
      if (violations.size() > MOST_SHOWN) {
        note.accept(
            "%s: and %,d more, which --report lists."
                .formatted(rule, violations.size() - MOST_SHOWN));
      }
    }
    if (!fixing && !findings.remedies().isEmpty()) {
      note.accept(
          "\nTo apply the remedies, add --fix, or append these lines to the spec, under its last key, 'remedies:'.");
      out.print(findings.remedyLines());
    }
  }

  private void print(Assessment.OutcomeFidelity fidelity) {
    out.println(Escapes.terminal(fidelity.summary()));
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
    out.print(fidelity.terms().isEmpty() ? "" : table);
  }

  /** The last line of a publish or a dry run that the policy allowed. */
  void conclude(String dataset, PublishResult result) {
    String shape = shape(result.assessment());
    if (result instanceof PublishResult.Published published) {
      out.printf("Published %s, version %d: %s.%n", dataset, published.manifest().version(), shape);
    } else {
      out.printf(
          "The policy allows %s: %s. This was a dry run, and nothing was published.%n",
          dataset, shape);
    }
  }

  /** The same for a private release, of which a dry run makes none. */
  void conclude(String dataset, Optional<Manifest> published) {
    progress.accept("");
    out.println(
        published
            .map(PrivateText::published)
            .orElse(
                "The policy allows "
                    + dataset
                    + ". This was a dry run: nothing was published, and no budget was spent."));
  }

  private static String shape(Assessment assessment) {
    int width = assessment.schema().width();
    return "the Gram matrix of %,d rows by %,d column%s%s, and %,d synthetic rows"
        .formatted(
            assessment.rows(),
            width,
            width == 1 ? "" : "s",
            Escapes.terminal(assessment.parts()),
            assessment.sampleRows());
  }
}
