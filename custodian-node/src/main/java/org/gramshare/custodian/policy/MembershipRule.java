package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.synthesis.Copies;
import org.gramshare.custodian.synthesis.Sampler;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/**
 * If the sample lies closer to the table's people than to others like them, it tells who was in the
 * table. So does lying further away: removing copies of rare rows leaves holes where the members
 * are. The generator is put on trial without some of the rows. The measure is the AUC of the better
 * of those two attacks, less two standard errors.
 */
final class MembershipRule {
  /** People on each side of the trial. So many measure an AUC with a standard error of 0.0075. */
  private static final int MOST_PROBES = 3_000;

  private MembershipRule() {}

  static void check(
      Proposal proposal,
      Function<Rows, Synthesiser> learn,
      SplittableRandom random,
      Findings findings) {
    Rows training = proposal.training();
    boolean crowded = isCrowded(training);
    int heldOut = Math.min(MOST_PROBES, Math.max(1, training.count() / (crowded ? 4 : 2)));
    int learners = Math.min(crowded ? Integer.MAX_VALUE : MOST_PROBES, training.count() - heldOut);
    int[] chosen =
        random.ints(0, training.count()).distinct().limit((long) heldOut + learners).toArray();
    Rows others = training.select(Arrays.copyOfRange(chosen, 0, heldOut));
    Rows table = training.select(Arrays.copyOfRange(chosen, heldOut, chosen.length));
    Rows members = table.slice(0, Math.min(MOST_PROBES, learners));
    int size =
        (int) Math.ceil(learners * Math.min(4, (double) proposal.sampleRows() / training.count()));
    Rows trial =
        new Sampler(
                Table.of(table),
                learn.apply(table),
                findings.policy().limit(Limit.MIN_COPY_COUNT),
                random)
            .trial(size);
    Moments moments = proposal.table().moments();
    double auc = auc(distances(members, trial, moments), distances(others, trial, moments));
    // Under no effect, the Mann-Whitney AUC of groups of a and b has variance (a + b + 1) / 12ab.
    double error = Math.sqrt((members.count() + heldOut + 1.0) / 12 / members.count() / heldOut);
    findings.recordSampleAuc(auc);
    if (findings.recordsBreach(Limit.MAX_MEMBERSHIP_AUC, Math.max(auc, 1 - auc) - 2 * error)) {
      findings.addViolation(
          Limit.MAX_MEMBERSHIP_AUC.key(),
          "%s a trial sample tells members from others with AUC %.2f, over the limit of %s. Draw a smaller sample, or release fewer columns. %s"
              .formatted(
                  auc > 0.5 ? "Nearness to" : "Distance from",
                  Math.max(auc, 1 - auc),
                  findings.limitText(Limit.MAX_MEMBERSHIP_AUC),
                  Findings.loosening(Limit.MAX_MEMBERSHIP_AUC)),
          remedy(proposal, findings.policy()));
    }
  }

  /**
   * Whether rows are often equal. The depth of the holes then depends on the table's size, so the
   * trial learns from more of its rows.
   */
  private static boolean isCrowded(Rows training) {
    return Arrays.stream(Copies.sharers(training, Table.of(training)))
            .filter(sharers -> sharers > 1)
            .count()
        > training.count() / 50;
  }

  private static List<Remedy> remedy(Proposal proposal, Policy policy) {
    int smaller =
        Math.max(
            proposal.sampleRows() / 2,
            SizeRule.fewestSampleRows(proposal.schema().width(), policy));
    return smaller < proposal.sampleRows()
        ? List.of(Remedy.rows(smaller))
        : Narrowing.last(proposal);
  }

  private static double[] distances(Rows people, Rows sample, Moments moments) {
    return Arrays.stream(Neighbours.to(people, moments, 1).of(sample, 0))
        .mapToDouble(nearest -> nearest[0])
        .sorted()
        .toArray();
  }

  /**
   * The chance that a member is nearer than another person, ties counting half. Both are sorted.
   */
  private static double auc(double[] members, double[] others) {
    double wins = 0;
    int below = 0;
    int notAbove = 0;
    for (double other : others) {
      while (below < members.length && members[below] < other) {
        below++;
      }
      while (notAbove < members.length && members[notAbove] <= other) {
        notAbove++;
      }
      wins += (below + notAbove) / 2.0;
    }
    return wins / members.length / others.length;
  }
}
