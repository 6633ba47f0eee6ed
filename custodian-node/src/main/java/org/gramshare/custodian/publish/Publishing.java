package org.gramshare.custodian.publish;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.node.Draft;
import org.gramshare.custodian.node.Preparation;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.node.Submission;
import org.gramshare.custodian.report.PlanReview;
import org.gramshare.custodian.report.StewardReport;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.store.Circumstances;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.SignedPlan;

/** Takes one site's table to an exact release, and hands that to the {@link Publisher}. */
public final class Publishing {
  private final Custodian custodian;
  private final PublishRequest request;
  private final DatasetSpec spec;
  private final Progress progress;

  private Publishing(
      Custodian custodian, PublishRequest request, DatasetSpec spec, Progress progress) {
    this.custodian = custodian;
    this.request = request;
    this.spec = spec;
    this.progress = progress;
  }

  /**
   * Reads the table, draws the sample, applies the policy, writes the report, and then publishes.
   *
   * @throws GramshareException if the spec, the table or a given sample cannot be read, or the
   *     report or the store cannot be written. Nothing is published or logged then.
   */
  public static PublishResult run(Custodian custodian, PublishRequest request, Progress progress) {
    request.report().ifPresent(report -> WholeFile.checkOutput(report, request.inputs()));
    checkPlan(custodian, request);
    Publishing publishing = new Publishing(custodian, request, request.newSpec(), progress);
    return switch (request.mode()) {
      case PUBLISH -> custodian.publisher().inTurn(publishing::publish);
      case DRY_RUN -> publishing.dryRun(custodian.publisher().grounds());
    };
  }

  /** A plan must not take another analyst's name, nor another study's dataset. */
  static void checkPlan(Custodian custodian, PublishRequest request) {
    request
        .plan()
        .map(SignedPlan::plan)
        .ifPresent(
            plan -> {
              custodian.grants().checkAnalyst(plan);
              if (request.name().isEmpty()) {
                custodian.grants().checkDataset(plan);
              }
            });
  }

  private PublishResult publish(Publisher.Turn turn) {
    try (Preparation prepared = prepare(turn.grounds())) {
      Assessment assessment = assess(prepared, turn.grounds());
      Draft draft = prepared.draft();
      Optional<PlanUse> use =
          rounds(turn.grounds())
              .map(rounds -> rounds.use(draft.review().findings().sameRows(), Set.of()));
      return turn.conclude(
              draft.review(), draft.disclosure(), new Circumstances(use, prepared.applied()))
          .<PublishResult>map(manifest -> new PublishResult.Published(assessment, manifest))
          .orElseGet(() -> new PublishResult.Refused(assessment));
    }
  }

  private PublishResult dryRun(Publisher.Grounds grounds) {
    try (Preparation prepared = prepare(grounds)) {
      Assessment assessment = assess(prepared, grounds);
      return assessment.isAllowed()
          ? new PublishResult.DryRun(assessment)
          : new PublishResult.Refused(assessment);
    }
  }

  private Preparation prepare(Publisher.Grounds grounds) {
    return Preparation.of(
        new Submission(
            request.dataset(),
            request.table(),
            spec,
            this::origin,
            progress::read,
            request.fix() ? Optional.of(progress::applied) : Optional.empty(),
            rounds(grounds)
                .map(rounds -> rounds.fixesToRepeat(request, progress::read))
                .orElse(List.of())),
        grounds.policy(),
        grounds.earlier(),
        new SplittableRandom(new SecureRandom().nextLong()));
  }

  private Optional<Rounds> rounds(Publisher.Grounds grounds) {
    return request.plan().map(plan -> new Rounds(plan, request.dataset(), grounds));
  }

  private SampleOrigin origin(Dataset dataset) {
    progress.sampling();
    if (request.sample() instanceof PublishRequest.Sample.Given given) {
      return new SampleOrigin.Given(dataset.readSample(given.location()));
    }
    return request.sample() instanceof PublishRequest.Sample.Plugin plugin
        ? SampleOrigin.plugin(plugin.name(), progress::learning)
        : new SampleOrigin.BuiltIn();
  }

  /** The report comes before the store, so that nothing is published without the one asked for. */
  private Assessment assess(Preparation prepared, Publisher.Grounds grounds) {
    Optional<PlanReview> plan =
        request.plan().map(signed -> PlanReview.of(signed, spec, prepared.dataset()));
    request
        .report()
        .ifPresent(
            file ->
                WholeFile.writePrivate(
                    file, StewardReport.html(custodian.card().name(), prepared, plan)));
    Assessment assessment = Assessment.of(prepared, plan, Uncovered.besideExact(grounds));
    progress.assessed(assessment);
    return assessment;
  }
}
