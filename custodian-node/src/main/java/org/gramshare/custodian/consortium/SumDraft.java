package org.gramshare.custodian.consortium;

import java.security.SecureRandom;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.publish.Progress;
import org.gramshare.custodian.publish.PublishRequest;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.sum.Sum;
import org.gramshare.custodian.sum.SummedTable;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.ReleasedMoments;

/**
 * A sum's release, made and reviewed, but not stored.
 *
 * @param applied the remedies that fixing applied to the sum
 */
record SumDraft(SummedTable table, Review review, Disclosure disclosure, List<Remedy> applied) {
  /**
   * Opens the sum and applies the policy. When fixing, it does so again for as long as there is a
   * new remedy.
   *
   * @throws GramshareException if the sum is not valid, or what is left of it serves no model
   */
  static SumDraft of(
      Collected shares, PublishRequest request, Publisher.Grounds grounds, Progress progress) {
    SplittableRandom random = new SplittableRandom(new SecureRandom().nextLong());
    DatasetSpec spec = request.newSpec();
    List<EarlierRelease> released =
        grounds.earlier().stream().filter(earlier -> earlier.contributed().isEmpty()).toList();
    Sum sum = shares.open(spec.rows(), random);
    List<Manifest> rounds = ofSamePeople(released, sum);
    Optional<Manifest> lastRound = rounds.stream().reduce((older, newer) -> newer);
    Set<String> essential = new HashSet<>(spec.essential());
    lastRound.ifPresent(
        earlier ->
            earlier
                .schema()
                .columns()
                .forEach(
                    column ->
                        essential.add(
                            column.derivation() == null
                                ? column.name()
                                : column.derivation().term())));
    Set<Remedy> applied = new LinkedHashSet<>();
    List<Remedy> next = lastRound.map(earlier -> mergesOf(earlier, spec)).orElse(List.of());
    while (true) {
      for (Remedy remedy : request.fix() ? next : List.<Remedy>of()) {
        applied.add(remedy);
        spec.apply(remedy);
        progress.applied(remedy);
        sum = remedy.isOfSampleSize() ? shares.open(spec.rows(), random) : sum;
      }
      for (Manifest round : rounds) {
        sum = sum.beside(((ReleasedMoments.Consortium) round.moments()).strata());
      }
      SummedTable table = SummedTable.of(sum, spec, random);
      Disclosure disclosure = shares.disclosure(table);
      Proposal proposal =
          new Proposal(
              request.dataset(),
              table,
              table.sample(),
              disclosure.specChanges(),
              essential,
              0,
              table.sample().count(),
              released);
      Review review =
          Review.ofSum(proposal, shares.moments(table), shares.members(), shares.policy());
      next =
          review.findings().remedies().stream()
              .filter(remedy -> !applied.contains(remedy))
              .toList();
      if (!request.fix() || next.isEmpty()) {
        return new SumDraft(table, review, disclosure, List.copyOf(applied));
      }
    }
  }

  /** Only a guess, to start from. The policy decides whether the people are the same. */
  private static List<Manifest> ofSamePeople(List<EarlierRelease> released, Sum sum) {
    long rows = sum.gram().moments().n();
    return released.stream()
        .map(EarlierRelease::manifest)
        .filter(
            earlier ->
                earlier.moments().kind() == ReleaseKind.CONSORTIUM && earlier.moments().n() == rows)
        .toList();
  }

  /**
   * The same people can be released only under one coding, and fixing afresh might find another.
   */
  private static List<Remedy> mergesOf(Manifest earlier, DatasetSpec spec) {
    return earlier.schema().columns().stream()
        .flatMap(column -> earlier.disclosure().specChanges().merges(column).stream())
        .filter(
            merge ->
                merge.members().stream()
                    .allMatch(
                        member ->
                            spec.column(merge.column())
                                .plannedMembers(member)
                                .equals(List.of(member))))
        .map(
            merge ->
                Remedy.on(merge.column(), Remedy.merging(Map.of(merge.level(), merge.members())))
                    .doubting("as in the last release of this sum"))
        .toList();
  }
}
