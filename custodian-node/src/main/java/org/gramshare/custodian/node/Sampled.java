package org.gramshare.custodian.node;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.table.Group;
import org.gramshare.shared.data.Disclosure;

/**
 * A table's reviewed sample, and the fidelity of its declared models: the whole table's first, and
 * then any groups'.
 */
record Sampled(Sampling.Attempt attempt, List<Fidelity> fidelity) {
  /** Each group has a generator and a sample of its own. */
  static Sampled of(
      Review ofTable, DatasetSpec spec, SampleOrigin origin, SplittableRandom random) {
    Proposal proposal = ofTable.proposal();
    List<DeclaredModel> models =
        DeclaredModel.of(spec.outcomes(), proposal.table(), proposal.training());
    List<Sampled> groups =
        ofTable.groups().stream()
            .map(
                group ->
                    Group.in(
                        group.proposal().group().orElseThrow().title(),
                        () -> of(group, spec, origin, random)))
            .toList();
    Sampling.Attempt attempt =
        proposal.groups().isEmpty()
            ? new Sampling(models, spec.rows().isEmpty(), random).sample(origin, ofTable)
            : groups.isEmpty()
                ? new Sampling.Attempt(ofTable, "none", List.of())
                : joined(ofTable, groups);
    return new Sampled(
        attempt,
        Stream.concat(
                Fidelity.allOf(attempt.review(), models, random).stream(),
                groups.stream().flatMap(group -> group.fidelity.stream()))
            .toList());
  }

  private static Sampling.Attempt joined(Review ofTable, List<Sampled> groups) {
    List<Sampling.Attempt> attempts = groups.stream().map(Sampled::attempt).toList();
    return new Sampling.Attempt(
        ofTable.withGroups(
            attempts.stream().map(Sampling.Attempt::review).toList(),
            groups.stream().map(Sampled::released).toList()),
        attempts.stream()
            .map(Sampling.Attempt::generator)
            .distinct()
            .collect(joining("; or ", "in each group, ", "")),
        attempts.stream().flatMap(attempt -> attempt.unbalanced().stream()).distinct().toList());
  }

  /** What is released of its own models. */
  List<Disclosure.Outcome> released() {
    Optional<String> own = attempt.review().proposal().group().map(Group::title);
    return fidelity.stream()
        .filter(one -> one.group().equals(own))
        .map(Fidelity::released)
        .toList();
  }
}
