package org.gramshare.custodian.consortium;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.publish.Progress;
import org.gramshare.custodian.publish.PublishRequest;
import org.gramshare.custodian.report.CallReview;
import org.gramshare.custodian.report.PlanReview;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.store.AgreementKey;
import org.gramshare.custodian.store.Circumstances;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.plan.Plan;
import org.gramshare.shared.release.Manifest;
import org.gramshare.v1.LogEntry;

/**
 * Takes the members' shares and the lead's own table to a release, and hands that to the {@link
 * Publisher}.
 */
public final class Combining {
  private final Custodian custodian;
  private final CallRequest request;
  private final Map<String, Path> shares;
  private final Progress progress;

  /** What came of it. */
  public sealed interface Outcome {
    /** The release is signed, stored and logged. */
    record Published(Manifest manifest) implements Outcome {}

    /** The call had been combined before, and that release stands. */
    record PublishedBefore(String dataset, int version) implements Outcome {}

    /** The policy allows the release, but this was a dry run. */
    record DryRun() implements Outcome {}
  }

  private Combining(
      Custodian custodian, CallRequest request, Map<String, Path> shares, Progress progress) {
    this.custodian = custodian;
    this.request = request;
    this.shares = shares;
    this.progress = progress;
  }

  /**
   * Adds up the shares, applies the strictest policy to the sum, and publishes in one transaction.
   * If the process dies, run it again.
   *
   * @throws GramshareException if a share is missing, repeated, altered or foreign, the sum is not
   *     valid, or the policy refuses it. Nothing is published then.
   */
  public static Outcome run(
      Custodian custodian, CallRequest request, List<Path> shareFiles, Progress progress) {
    PublishRequest site = request.site();
    site.report()
        .ifPresent(
            file ->
                WholeFile.checkOutput(
                    file,
                    Stream.concat(site.inputs().stream(), shareFiles.stream().map(Path::toString))
                        .toList()));
    Combining combining =
        new Combining(
            custodian, request, ShareFiles.of(request.call().call(), shareFiles), progress);
    return request.isDryRun()
        ? combining.combine(custodian.publisher().grounds(), Optional.empty())
        : custodian
            .publisher()
            .inTurn(turn -> combining.combine(turn.grounds(), Optional.of(turn)));
  }

  private Outcome combine(Publisher.Grounds grounds, Optional<Publisher.Turn> turn) {
    Optional<LogEntry> before = custodian.calls().released(request.call().call());
    if (before.isPresent()) {
      return new Outcome.PublishedBefore(before.get().getDataset(), before.get().getVersion());
    }
    Plan plan = request.call().plan().plan();
    custodian.grants().checkAnalyst(plan);
    if (request.site().name().isEmpty()) {
      custodian.grants().checkDataset(plan);
    }
    Contribution own =
        Contribution.of(
            custodian, request, request.site().newSpec().keepWhole(), grounds, progress);
    if (own.share().isEmpty()) {
      request.tell(own.review(), progress);
      turn.ifPresent(
          held ->
              held.refuseContribution(
                  request.site().dataset(), own.findings(), own.circumstances()));
      throw own.refusal();
    }
    Collected collected = collect(own, grounds.policy());
    SumDraft draft = SumDraft.of(collected, request.site(), grounds, progress);
    List<Remedy> applied = Stream.concat(own.applied().stream(), draft.applied().stream()).toList();
    request.tell(review(own, draft, applied), progress);
    Optional<Manifest> published =
        turn.flatMap(
            held ->
                held.conclude(
                    draft.review(),
                    draft.disclosure(),
                    new Circumstances(
                        Optional.of(collected.use()), applied, Optional.of(request.call().call())),
                    Optional.of(own.table())));
    if (!draft.review().findings().violations().isEmpty()) {
      throw draft.review().findings().refusal();
    }
    return published.<Outcome>map(Outcome.Published::new).orElseGet(Outcome.DryRun::new);
  }

  /** One share is open at a time. */
  private Collected collect(Contribution own, Policy policy) {
    CallFile call = request.call();
    AgreementKey key = custodian.calls().agreementKey(call.call().lead());
    Collected collected = new Collected(call, policy);
    collected.add(own.masked(custodian, call.call().lead()));
    call.call().roster().stream()
        .skip(1)
        .forEach(
            card ->
                collected.add(
                    Share.open(requireNonNull(shares.get(card.name())), call, card, key)));
    return collected;
  }

  private CallReview review(Contribution own, SumDraft draft, List<Remedy> applied) {
    Plan plan = request.call().plan().plan();
    PlanReview ofSum =
        new PlanReview(
            own.plan().signed(),
            own.plan().mapping(),
            own.plan().departures(),
            "The consortium " + plan.joining(plan.data().lackedBy(draft.table().schema())) + ".");
    return new CallReview(
        custodian.card().name(),
        request.call().call(),
        ofSum,
        draft.review().findings(),
        own.share(),
        Learning.ofSum(draft.table(), draft.disclosure()),
        true,
        applied,
        Stream.concat(
                own.notes().stream(),
                Stream.of(
                        "Each limit is the strictest that any member stated in its share, so the lead cannot loosen one by itself.")
                    .filter(unused -> !draft.review().findings().violations().isEmpty()))
            .toList(),
        own.warnings());
  }
}
