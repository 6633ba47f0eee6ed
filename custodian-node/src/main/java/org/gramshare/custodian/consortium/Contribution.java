package org.gramshare.custodian.consortium;

import com.google.protobuf.ByteString;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Calls;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.node.SampleOrigin;
import org.gramshare.custodian.node.SiteShare;
import org.gramshare.custodian.node.Submission;
import org.gramshare.custodian.policy.Contributed;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.OneSumRule;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.policy.SizeRule;
import org.gramshare.custodian.publish.Progress;
import org.gramshare.custodian.publish.PublishRequest;
import org.gramshare.custodian.publish.Rounds;
import org.gramshare.custodian.publish.Uncovered;
import org.gramshare.custodian.report.CallReview;
import org.gramshare.custodian.report.PlanReview;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.store.Circumstances;
import org.gramshare.custodian.sum.Member;
import org.gramshare.custodian.synthesis.Training;
import org.gramshare.custodian.table.Dataset;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.ReleasedMoments;
import org.gramshare.shared.release.Statement;
import org.gramshare.shared.signing.Signer;
import org.gramshare.v1.Envelope;

/**
 * One site's part in a sum, read and reviewed, but neither masked nor stored. The lead makes one of
 * its own table too.
 *
 * @param table what the node keeps, to compare later calls and releases with
 * @param share empty if the policy keeps the table out
 */
record Contribution(
    CallFile call,
    EarlierRelease table,
    Findings findings,
    Optional<SiteShare> share,
    PlanReview plan,
    List<Remedy> applied,
    List<String> notes,
    List<Warning> warnings) {
  /**
   * @throws GramshareException if the table cannot be read as the call asks
   */
  static Contribution of(
      Custodian custodian,
      CallRequest request,
      DatasetSpec spec,
      Publisher.Grounds grounds,
      Progress progress) {
    CallFile call = request.call();
    PublishRequest site = request.site();
    String node = custodian.card().name();
    List<Remedy> applied = new ArrayList<>();
    Consumer<Remedy> fixing =
        remedy -> {
          applied.add(remedy);
          progress.applied(remedy);
        };
    Submission submission =
        new Submission(
            site.dataset(),
            site.table(),
            spec,
            unused -> new SampleOrigin.BuiltIn(),
            progress::read,
            site.fix() ? Optional.of(fixing) : Optional.empty(),
            List.of());
    try (Dataset dataset = CalledTable.read(submission, call.layout())) {
      progress.sampling();
      SplittableRandom random = new SplittableRandom(new SecureRandom().nextLong());
      Policy policy = grounds.policy();
      int sampleRows =
          Math.min(
              spec.rows().orElse(Integer.MAX_VALUE),
              SizeRule.usualSampleRows(dataset.moments().n(), dataset.schema().width(), policy));
      Proposal proposal =
          new Proposal(
              site.dataset(),
              dataset,
              Training.of(dataset, random),
              dataset.changes(),
              spec.essential(),
              0,
              sampleRows,
              grounds.earlier());
      List<Manifest> alone = OneSumRule.releasedAlone(proposal);
      boolean alsoAlone =
          request.alsoAlone() || !alone.isEmpty() || OneSumRule.mayBeReleasedAlone(proposal);
      Set<ByteString> voidCalls = call.voidCalls(grounds.earlier());
      Findings findings =
          Review.ofContribution(
              proposal,
              new Contributed(call.call(), false, alsoAlone, voidCalls),
              call.call().lead().name().equals(node),
              policy);
      Optional<SiteShare> share =
          findings.violations().isEmpty()
              ? Optional.of(SiteShare.of(node, proposal, call.layout(), alsoAlone, policy, random))
              : Optional.empty();
      Optional<Member.OwnStratum> stratum = share.flatMap(own -> own.member().stratum());
      Manifest described =
          new Manifest(
              node,
              site.dataset(),
              1,
              custodian.calls().now(),
              dataset.schema(),
              new ReleasedMoments.Exact(dataset.moments()),
              stratum.map(own -> own.sample().count()).orElse(1),
              List.of(),
              new Disclosure(policy.describe(), "none", List.of(), dataset.changes()),
              Optional.of(new Rounds(call.plan(), site.dataset(), grounds).use(alone, voidCalls)));
      return new Contribution(
          call,
          new EarlierRelease(
              described,
              dataset.origins(),
              Optional.of(new Contributed(call.call(), stratum.isPresent(), alsoAlone, voidCalls))),
          findings,
          share,
          PlanReview.of(call.plan(), spec, dataset),
          List.copyOf(applied),
          dataset.notes(),
          Stream.concat(dataset.warnings().stream(), Uncovered.besideExact(grounds).stream())
              .toList());
    }
  }

  PlanUse use() {
    return table.manifest().plan().orElseThrow();
  }

  /** Those of the spec's changes that others are told. */
  List<Change> changes() {
    return table.manifest().disclosure().specChanges().all().stream()
        .filter(
            change ->
                change instanceof Change.IncompleteRowsDropped
                    || call.plan().plan().data().isDeparture(change))
        .toList();
  }

  /** Masks the numbers, and signs the statement. The card is this node's, as the roster has it. */
  Share masked(Custodian custodian, NodeCard listed) {
    Calls calls = custodian.calls();
    SiteShare own = share.orElseThrow();
    Signer key = calls.signer();
    Envelope signed =
        Statement.sign(call.call(), listed.name(), findings.policy().describe(), calls.now(), key);
    return new Share(
        Statement.open(signed, call.call(), listed, List.of(key.verifyingKey())),
        own.member(),
        Masks.apply(own.addend().residues(), call.call(), listed, calls.agreementKey(listed)),
        changes(),
        use());
  }

  /** The review of this part alone. */
  CallReview review() {
    return new CallReview(
        table.manifest().node(),
        call.call(),
        plan,
        findings,
        share,
        share.map(own -> Learning.ofShare(call.call(), own, changes())).orElse(List.of()),
        false,
        applied,
        notes,
        warnings);
  }

  Circumstances circumstances() {
    return new Circumstances(Optional.of(use()), applied, Optional.of(call.call()));
  }

  GramshareException refusal() {
    return findings
        .refusal()
        .restated(
            "The policy keeps this table out of the sum (%s). Nothing left this node."
                .formatted(String.join(", ", findings.brokenRules())));
  }
}
