package org.gramshare.custodian.policy;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.sum.Member;
import org.gramshare.shared.plan.UsualLimits;

/**
 * A member can subtract its own Gram matrix from the sum, and anyone can subtract those that were
 * released alone. What is left must still be large enough for its columns.
 */
final class LessOneSiteRule {
  private LessOneSiteRule() {}

  /** The fewest people that can be left. */
  static long rowsLeft(long rows, List<Member> members) {
    return Math.max(0, rows - known(members).stream().mapToLong(LessOneSiteRule::rowsOf).sum());
  }

  /** Where every other site is released alone too, nothing is left to find. */
  static boolean applies(List<Member> members) {
    return members.stream().anyMatch(member -> !member.alsoAlone());
  }

  private static List<Member> known(List<Member> members) {
    List<Member> hidden = members.stream().filter(member -> !member.alsoAlone()).toList();
    // A lone hidden site learns nothing by subtracting itself.
    Optional<Member> largest =
        hidden.stream()
            .max(Comparator.comparingLong(LessOneSiteRule::rowsOf))
            .filter(unused -> hidden.size() > 1);
    return Stream.concat(members.stream().filter(Member::alsoAlone), largest.stream()).toList();
  }

  private static long rowsOf(Member member) {
    return member.stratum().map(Member.OwnStratum::rows).orElse(member.rowsAtMost());
  }

  static void check(
      Proposal proposal, List<Member> members, List<Remedy> narrowing, Findings findings) {
    long left = rowsLeft(proposal.n(), members);
    int width = Math.max(1, proposal.schema().width());
    Map<Limit, Double> measures =
        new EnumMap<>(
            Map.of(
                Limit.MIN_ROWS,
                (double) left,
                Limit.MIN_ROWS_PER_COLUMN,
                (double) left / width,
                Limit.MAX_GRAM_AUC,
                UsualLimits.auc(
                    UsualLimits.aggregates(
                        GramRule.independentSlots(proposal.schema(), proposal.table().moments()),
                        0),
                    Math.max(1, left))));
    measures.forEach(
        (limit, measure) -> {
          if (findings.recordsBreach(limit, measure) && !findings.isViolated(limit)) {
            findings.addViolation(
                limit.key(),
                "The sum less %s%s may be of only %,d people, too few for %,d columns under the limit of %s. The consortium needs more members%s."
                    .formatted(
                        known(members).stream().map(Member::name).collect(joining(", ")),
                        members.stream().anyMatch(Member::alsoAlone)
                            ? ", which one member or a release of its own could subtract,"
                            : "",
                        left,
                        width,
                        findings.limitText(limit),
                        limit == Limit.MIN_ROWS ? "" : ", or fewer columns"),
                limit == Limit.MIN_ROWS ? List.of() : narrowing);
          }
        });
    if (members.stream().filter(member -> !member.alsoAlone()).count() == 1) {
      findings.addViolation(
          "one-sum",
          "Every member but %s releases its rows alone too, so subtracting those would give that site's Gram matrix. The consortium needs another member that does not."
              .formatted(
                  members.stream()
                      .filter(member -> !member.alsoAlone())
                      .findFirst()
                      .orElseThrow()
                      .name()),
          List.of());
    }
  }
}
