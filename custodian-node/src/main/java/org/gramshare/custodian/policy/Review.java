package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.gramshare.custodian.spi.PolicyRule;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.release.ReleaseLimits;
import org.jspecify.annotations.Nullable;

/** Applies every rule: first to a table, and then to a sample of it. Immutable. */
public final class Review {
  private final Proposal proposal;
  private final Findings findings;
  private final @Nullable Rows sample;

  private Review(Proposal proposal, Findings findings, @Nullable Rows sample) {
    this.proposal = proposal;
    this.findings = findings;
    this.sample = sample;
  }

  /** Applies the rules that need no sample. */
  public static Review of(Proposal proposal, Policy policy) {
    Findings findings = new Findings(policy);
    SizeRule.check(proposal, findings);
    Set<String> treated = SmallCountRule.check(proposal, findings);
    LeverageRule.check(proposal, treated, findings);
    DifferenceRule.check(proposal, findings);
    return new Review(proposal, findings, null);
  }

  /** Whether the table and the sample's size are sane enough for a generator to run. */
  public boolean canSynthesise() {
    return !findings.broke(Limit.MIN_ROWS)
        && !findings.broke(Limit.MAX_LEVELS)
        && !findings.broke(Limit.MAX_SAMPLE_ROWS)
        && proposal.n() > 1
        && ReleaseLimits.excess(proposal.schema(), proposal.sampleRows()).isEmpty();
  }

  /** Adds the rules for a sample made elsewhere, whose generator cannot be put on trial. */
  public Review withGiven(Rows given) {
    Findings more = findings.copy();
    NearCopyRule.check(proposal.table(), given, more);
    return with(given, more);
  }

  /**
   * Adds the rules for a sample made here. {@code learn} trains the same generator on other rows.
   */
  public Review withGenerated(
      Rows generated,
      Function<Rows, Synthesiser> learn,
      boolean balanced,
      SplittableRandom random) {
    Findings more = findings.copy();
    NearCopyRule.check(Table.of(proposal.training()), generated, more);
    MembershipRule.check(proposal, learn, random, more);
    if (balanced) {
      Policy.markBalanced(more.measures());
    }
    return with(generated, more);
  }

  private Review with(Rows rows, Findings more) {
    if (rows.count() != proposal.sampleRows() || !rows.schema().equals(proposal.schema())) {
      throw new IllegalArgumentException("The sample is not the one that was proposed");
    }
    CopyRule.check(proposal.table(), rows, more);
    RankRule.check(proposal, rows, more);
    for (PolicyRule plugin : ServiceLoader.load(PolicyRule.class)) {
      plugin
          .violations(proposal.dataset(), proposal.table().moments(), rows)
          .forEach(problem -> more.object(plugin.name(), problem, List.of()));
    }
    return new Review(proposal, more, rows);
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
        .map(rows -> new ApprovedRelease(proposal, rows, disclosure, findings.measures()));
  }
}
