package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.sum.Member;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.custodian.table.Group;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.ReleaseLimits;
import org.gramshare.shared.release.ReleasedMoments;
import org.jspecify.annotations.Nullable;

/**
 * Applies every rule: first to a table, and then to a sample of it. A rule is one class, and one
 * line in {@link #of} if it needs no sample, or else in {@code with}. Immutable.
 */
public final class Review {
  private final Proposal proposal;
  private final Findings findings;
  private final @Nullable Rows sample;

  /** What would be released. Empty for a contribution, whose Gram matrix is not. */
  private final Optional<ReleasedMoments> released;

  /** Those of its groups, unless the whole table already breaks a rule. */
  private final List<Review> groups;

  private Review(
      Proposal proposal,
      Findings findings,
      @Nullable Rows sample,
      Optional<ReleasedMoments> released) {
    this(proposal, findings, sample, released, List.of());
  }

  private Review(
      Proposal proposal,
      Findings findings,
      @Nullable Rows sample,
      Optional<ReleasedMoments> released,
      List<Review> groups) {
    this.groups = groups;
    this.released = released;
    this.proposal = proposal;
    this.findings = findings;
    this.sample = sample;
  }

  /** Applies the rules that need no sample. */
  public static Review of(Proposal proposal, Policy policy) {
    Optional<ReleasedMoments> exact = Optional.of(proposal.moments());
    Findings findings = new Findings(policy);
    PersonRule.check(proposal, findings);
    if (!findings.violations().isEmpty()) {
      // Every other rule counts rows, so its remedies would be for the wrong table.
      return new Review(proposal, findings, null, exact);
    }
    Map<String, Remedy> leftOut = Narrowing.of(proposal, policy);
    List<Remedy> narrowing = leftOut.values().stream().distinct().toList();
    SizeRule.check(proposal, narrowing, findings);
    GramRule.check(proposal, 0, narrowing, findings);
    Findings besideEarlier = new Findings(policy);
    DifferenceRule.check(proposal, besideEarlier);
    LeverageRule.check(
        proposal,
        SmallCountRule.check(proposal, leftOut, findings),
        besideEarlier.sameRows(),
        findings);
    findings.add(besideEarlier);
    OneSumRule.check(proposal, findings);
    HiddenLeverageRule.check(proposal, findings);
    ImputationRule.check(proposal, findings);
    List<Review> groups = GroupRule.check(proposal, findings);
    return new Review(proposal, findings, null, exact, groups);
  }

  /**
   * Applies the rules that decide whether a table may go into a sum at all. Those on sizes and
   * counts are for the sum.
   */
  public static Findings ofContribution(
      Proposal proposal, Contributed contributed, boolean isLead, Policy policy) {
    Findings findings = new Findings(policy);
    PersonRule.check(proposal, findings);
    OneSumRule.check(proposal, contributed, isLead, findings);
    return findings;
  }

  /**
   * Starts the review of a sample that goes with a contribution. It can never be approved as a
   * release.
   */
  public static Review ofStratum(Proposal proposal, Policy policy) {
    Findings findings = new Findings(policy);
    DifferenceRule.checkBudget(
        proposal,
        OneSumRule.releasedAlone(proposal).stream().mapToLong(Manifest::sampleRows).sum(),
        findings);
    return new Review(proposal, findings, null, Optional.empty());
  }

  /**
   * Applies the rules for a consortium's sum, whose sample is the proposal's training rows. Each
   * member has reviewed its own part of that.
   */
  public static Review ofSum(
      Proposal proposal, ReleasedMoments.Consortium sum, List<Member> members, Policy policy) {
    Findings findings = new Findings(policy);
    boolean lessOne = LessOneSiteRule.applies(members);
    Map<String, Remedy> leftOut =
        Narrowing.of(
            proposal,
            lessOne ? Math.max(1, LessOneSiteRule.rowsLeft(proposal.n(), members)) : proposal.n(),
            policy);
    List<Remedy> narrowing = leftOut.values().stream().distinct().toList();
    SizeRule.check(proposal, narrowing, findings);
    GramRule.check(proposal, 0, narrowing, findings);
    if (lessOne) {
      LessOneSiteRule.check(proposal, members, narrowing, findings);
    }
    BoundedLeverageRule.check(
        proposal, SmallCountRule.check(proposal, leftOut, findings), findings);
    DifferenceRule.check(proposal, findings);
    SameSumRule.check(proposal, findings.sameRows(), findings);
    RankRule.check(proposal, proposal.training(), findings);
    PluginRules.check(proposal, proposal.training(), findings);
    return new Review(proposal, findings, proposal.training(), Optional.of(sum));
  }

  /** The same review of the table, for a sample of another size. */
  public Review withSampleRows(int count) {
    Proposal resized = proposal.withSampleRows(count);
    return releasesGram() ? of(resized, findings.policy()) : ofStratum(resized, findings.policy());
  }

  /**
   * Whether the table's Gram matrix is released beside the sample, so that the sample may be made
   * to match it.
   */
  public boolean releasesGram() {
    return released.isPresent();
  }

  /** Whether the table and the sample's size are sane enough for a generator to run. */
  public boolean canSynthesise() {
    return proposal.table().repetition().isEmpty()
        && !findings.isViolated(Limit.MIN_ROWS)
        && !findings.isViolated(Limit.MAX_LEVELS)
        && !findings.isViolated(Limit.MAX_SAMPLE_ROWS)
        && proposal.n() > 1
        && ReleaseLimits.excess(proposal.schema(), proposal.sampleRows()).isEmpty();
  }

  /**
   * Adds the rules for a sample made elsewhere, whose generator cannot be put on trial.
   *
   * @throws IllegalArgumentException if its size or its schema is not the proposal's
   */
  public Review withGiven(Rows given) {
    Findings more = findings.copy();
    NearCopyRule.check(proposal.table(), given, List.of(), more);
    return with(given, List.of(), more);
  }

  /**
   * Adds the rules for a sample made here. {@code learn} trains the same generator on other rows.
   *
   * @throws IllegalArgumentException if its size or its schema is not the proposal's
   */
  public Review withGenerated(
      Rows generated,
      Function<Rows, Synthesiser> learn,
      int balancedModels,
      SplittableRandom random) {
    Findings more = findings.copy();
    NearCopyRule.check(Table.of(proposal.training()), generated, Narrowing.last(proposal), more);
    MembershipRule.check(proposal, learn, random, more);
    if (balancedModels > 0 && releasesGram()) {
      GramRule.check(proposal, balancedModels, List.of(), more);
      Policy.markBalanced(more.measures());
    }
    return with(generated, Narrowing.last(proposal), more);
  }

  /** The reviews of its groups, for each to be given a sample. None unless they pass so far. */
  public List<Review> groups() {
    return findings.violations().isEmpty() ? groups : List.of();
  }

  /** Joins the groups' samples. {@code outcomes} has what is released of each one's fidelity. */
  public Review withGroups(List<Review> sampled, List<List<Disclosure.Outcome>> outcomes) {
    Findings more = findings.copy();
    GroupRule.add(sampled, more);
    if (!more.violations().isEmpty()) {
      return new Review(proposal, more, null, released);
    }
    List<Groups.Group> parts = new ArrayList<>();
    List<Rows> samples = new ArrayList<>();
    for (int k = 0; k < sampled.size(); k++) {
      Group group = sampled.get(k).proposal.group().orElseThrow();
      samples.add(group.levels().widen(sampled.get(k).sample().orElseThrow()));
      parts.add(
          new Groups.Group(
              group.level(), group.moments(), samples.get(k).count(), outcomes.get(k)));
    }
    Proposal whole = proposal.inGroups(sampled.stream().map(Review::proposal).toList());
    Groups all = new Groups(whole.groups().get(0).group().orElseThrow().column(), parts);
    return new Review(
            whole,
            more,
            null,
            Optional.of(new ReleasedMoments.Exact(whole.table().moments(), Optional.of(all))))
        .with(Rows.concatenate(samples), List.of(), more);
  }

  /** The sample that a fit of the whole table gets, once there is one. */
  public Optional<Rows> sampleOfWhole() {
    return sample()
        .map(
            rows ->
                released
                    .flatMap(ReleasedMoments::groups)
                    .map(own -> own.sampleOf(own.all(), rows))
                    .orElse(rows));
  }

  private Review with(Rows rows, List<Remedy> narrowing, Findings more) {
    if (rows.count() != proposal.sampleRows() || !rows.schema().equals(proposal.schema())) {
      throw new IllegalArgumentException("The sample is not the one that was proposed");
    }
    CopyRule.check(proposal.table(), rows, narrowing, more);
    if (releasesGram()) {
      RankRule.check(proposal, rows, more);
    }
    PluginRules.check(proposal, rows, more);
    return new Review(proposal, more, rows, released);
  }

  /** How many of the declared models the sample may be balanced for, within the policy. */
  public int balancingAllowed(int models) {
    Policy policy = findings.policy();
    int allowed = policy.allowsBalancing() ? models : 0;
    while (allowed > 0
        && !policy.allows(
            Limit.MAX_GRAM_AUC,
            releasesGram()
                ? GramRule.auc(proposal.schema(), proposal.table().moments(), allowed)
                : GramRule.aucOfTotals(proposal.schema().width(), proposal.n(), allowed))) {
      allowed--;
    }
    return allowed;
  }

  /** The table and the size of its sample. */
  public Proposal proposal() {
    return proposal;
  }

  /** The measures and violations so far. */
  public Findings findings() {
    return findings;
  }

  /** The sample, once there is one. */
  public Optional<Rows> sample() {
    return Optional.ofNullable(sample);
  }

  /** The release, if a sample was reviewed and no rule objects. */
  public Optional<ApprovedRelease> approve(Disclosure disclosure) {
    return sample()
        .filter(rows -> findings.violations().isEmpty())
        .flatMap(
            rows ->
                released.map(
                    moments ->
                        new ApprovedRelease(
                            proposal.dataset(),
                            proposal.table().origins(),
                            moments,
                            rows,
                            disclosure,
                            findings.measures())));
  }
}
