package org.gramshare.custodian.node;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import org.gramshare.custodian.policy.CommonSlots;
import org.gramshare.custodian.policy.GramRule;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Proposal;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.sum.Addend;
import org.gramshare.custodian.sum.IntegerGram;
import org.gramshare.custodian.sum.Layout;
import org.gramshare.custodian.sum.Member;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/**
 * What one site gives to a sum, before it is masked and signed.
 *
 * @param member what the lead is told
 * @param standing why it is, or is not, a stratum of its own, as words for its steward
 * @param sampleReview the review of its sample, if one was tried
 */
public record SiteShare(
    Addend addend, Member member, String standing, Optional<Review> sampleReview) {
  /** With fewer rows, a sample is too rough to be worth what it discloses. */
  private static final int FEWEST_ROWS = 200;

  /**
   * Computes the Gram matrix, and draws a sample if the site is to be a stratum. The random source
   * must be secret.
   *
   * @throws GramshareException if a value is outside the plan's bounds, or an outcome does not suit
   *     its family
   */
  public static SiteShare of(
      String site,
      Proposal proposal,
      Layout layout,
      boolean alsoAlone,
      Policy policy,
      SplittableRandom random) {
    Addend gram = Addend.of(IntegerGram.of(proposal.table(), layout));
    Moments moments = gram.gram().moments();
    long rows = moments.n();
    long rowsAtMost = (rows + Member.ROWS_STEP - 1) / Member.ROWS_STEP * Member.ROWS_STEP;
    List<Double> totals = layout.roundedTotals(moments);
    boolean mayGiveTotals = rows >= GramRule.fewestForTotals(layout.schema().width(), policy);
    Optional<String> obstacle =
        rows < Math.max(FEWEST_ROWS, policy.limit(Limit.MIN_ROWS)) || !mayGiveTotals
            ? Optional.of("it has too few rows")
            : layout
                .scarceOutcome(rows, slot -> moments.mean(slot) * (double) rows)
                .map(outcome -> "it has too few events or non-events of '" + outcome + "'");
    Optional<Sampling.Attempt> attempt =
        obstacle.isPresent()
            ? Optional.empty()
            : Optional.of(sample(proposal, layout, policy, random));
    Optional<Review> review = attempt.map(Sampling.Attempt::review);
    Optional<Rows> sample =
        review.filter(own -> own.findings().violations().isEmpty()).flatMap(Review::sample);
    if (sample.isPresent()) {
      return new SiteShare(
          gram,
          new Member(
              site,
              rowsAtMost,
              alsoAlone,
              Optional.of(new Member.OwnStratum(rows, totals, layout.widen(sample.get())))),
          "This site is a stratum of its own. Its sample: "
              + attempt.orElseThrow().generator()
              + ".",
          review);
    }
    return new SiteShare(
        mayGiveTotals ? gram.withMeans(rows, totals) : gram,
        new Member(site, rowsAtMost, alsoAlone, Optional.empty()),
        "This site joins the shared stratum, because "
            + obstacle.orElseGet(
                () ->
                    "its sample breaks "
                        + String.join(", ", review.orElseThrow().findings().brokenRules()))
            + ".",
        review);
  }

  private static Sampling.Attempt sample(
      Proposal proposal, Layout layout, Policy policy, SplittableRandom random) {
    Set<Integer> common = CommonSlots.of(proposal.table(), policy);
    List<DeclaredModel> models =
        DeclaredModel.of(
            layout.data().outcomes(), proposal.table(), proposal.training(), common::contains);
    return new Sampling(models, true, random)
        .sample(new SampleOrigin.BuiltIn(), Review.ofStratum(proposal, policy));
  }

  /** Whether its rounded totals go into the masked part. */
  public boolean givesMeans() {
    return addend.sitesWithMeans().signum() > 0;
  }
}
