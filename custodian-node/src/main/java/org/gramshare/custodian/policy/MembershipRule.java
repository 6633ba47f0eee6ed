package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.synthesis.Copies;
import org.gramshare.custodian.synthesis.Synthesiser;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/**
 * If the sample lies closer to the table's people than to others like them, it tells who was in the
 * table. The generator is put on trial with half of the rows, and the measure is the AUC of that
 * attack on the two halves, less two standard errors.
 */
final class MembershipRule {
  private static final int MOST_MEMBERS = 3_000;

  private MembershipRule() {}

  static void check(
      Proposal proposal,
      Function<Rows, Synthesiser> learn,
      SplittableRandom random,
      Findings findings) {
    Rows training = proposal.training();
    int half = Math.min(MOST_MEMBERS, training.count() / 2);
    int[] chosen = random.ints(0, training.count()).distinct().limit(2L * half).toArray();
    Rows members = training.select(Arrays.copyOfRange(chosen, 0, half));
    Rows others = training.select(Arrays.copyOfRange(chosen, half, 2 * half));
    int size =
        (int) Math.ceil(half * Math.min(4, (double) proposal.sampleRows() / training.count()));
    Rows trial =
        Copies.without(
            learn.apply(members).draw(size, random),
            Table.of(members),
            findings.policy().limit(Limit.MIN_COPY_COUNT));
    Moments moments = proposal.table().moments();
    double auc = auc(distances(members, trial, moments), distances(others, trial, moments));
    // Under no effect, the Mann-Whitney AUC of two groups of h has variance (2h + 1) / (12h²).
    double error = Math.sqrt((2.0 * half + 1) / 12) / half;
    if (findings.breaks(Limit.MAX_MEMBERSHIP_AUC, auc - 2 * error)) {
      findings.object(
          Limit.MAX_MEMBERSHIP_AUC,
          "Nearness to a trial sample tells members from others with AUC %.2f, over the limit of %s. Draw a smaller sample, or release fewer columns."
              .formatted(auc, findings.limit(Limit.MAX_MEMBERSHIP_AUC)),
          List.of(Remedy.rows(Math.max(1, proposal.sampleRows() / 2))));
    }
  }

  private static double[] distances(Rows people, Rows sample, Moments moments) {
    Neighbours neighbours = new Neighbours(people, moments, 1).among(sample);
    return IntStream.range(0, people.count())
        .mapToDouble(i -> neighbours.squaredDistance(i, 0))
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
