package org.gramshare.custodian.policy;

import static org.gramshare.shared.WarningReason.MEMBERSHIP_UNGUARDED;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.UsualLimits;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.Basis;

/**
 * A Gram matrix holds about p²/2 sums, and each member pulls every one of them a little towards
 * their own record. Someone with that record, and with other people's to compare, can add up those
 * pulls. With d independent sums over n people, a member's score is shifted by √(d/n) standard
 * deviations, so the attack has AUC Φ(√(d/2n)).
 */
public final class GramRule {
  private GramRule() {}

  /** The slots that each column adds to the rank. */
  static Map<Column, Integer> independentSlots(Schema schema, Moments moments) {
    Map<Column, Integer> slots = new LinkedHashMap<>();
    schema.columns().forEach(column -> slots.put(column, 0));
    Arrays.stream(Basis.ofAll(moments).keptSlots())
        .forEach(slot -> slots.merge(schema.column(schema.columnOfSlot(slot)), 1, Integer::sum));
    return slots;
  }

  /** The AUC of a release whose sample is balanced for so many models. */
  public static double auc(Schema schema, Moments moments, int balancedModels) {
    return UsualLimits.auc(
        UsualLimits.aggregates(independentSlots(schema, moments), balancedModels), moments.n());
  }

  /**
   * The AUC of a site's totals of so many slots, with a sample that is balanced for so many models.
   */
  public static double aucOfTotals(int width, long rows, int balancedModels) {
    return UsualLimits.auc(width * (1 + 2L * balancedModels), rows);
  }

  /** The fewest people whose totals of so many slots may be known. */
  public static long fewestForTotals(int width, Policy policy) {
    return LongStream.iterate(1, rows -> rows < Integer.MAX_VALUE, rows -> rows + 1 + rows / 1_000)
        .filter(
            rows ->
                policy.allows(Limit.MIN_LEVEL_COUNT, (double) rows)
                    && policy.allows(Limit.MAX_GRAM_AUC, aucOfTotals(width, rows, 0)))
        .findFirst()
        .orElse(Long.MAX_VALUE);
  }

  /** The fewest people in a consortium's shared stratum, whose totals follow from the others'. */
  public static long fewestShared(int width, Policy policy) {
    return Math.max((long) policy.limit(Limit.MIN_ROWS), fewestForTotals(width, policy));
  }

  static void check(
      Proposal proposal, int balancedModels, List<Remedy> narrowing, Findings findings) {
    double auc = auc(proposal.schema(), proposal.table().moments(), balancedModels);
    if (findings.recordsBreach(Limit.MAX_GRAM_AUC, auc)) {
      findings.addViolation(
          Limit.MAX_GRAM_AUC.key(),
          "With %,d columns after dummy coding and only %,d rows, the Gram matrix tells members from others with AUC %.3f, over the limit of %s. %s %s"
              .formatted(
                  proposal.schema().width(),
                  proposal.n(),
                  auc,
                  findings.limitText(Limit.MAX_GRAM_AUC),
                  Narrowing.advice(narrowing),
                  Findings.loosening(Limit.MAX_GRAM_AUC)),
          narrowing);
    }
  }

  /** A stored release's measures, with this rule's added if it was published before the rule. */
  public static Map<String, Double> completed(Map<String, Double> measures, Manifest manifest) {
    Map<String, Double> all = new HashMap<>(measures);
    if (manifest.moments().exactMatrices().isEmpty()) {
      return all;
    }
    all.computeIfAbsent(
        Limit.MAX_GRAM_AUC.key(),
        unused ->
            auc(
                manifest.schema(),
                manifest.moments().gram(),
                Policy.isBalanced(measures) ? manifest.disclosure().outcomes().size() : 0));
    return all;
  }

  /** The warning for a home whose policy has no limit, if the usual one would be broken. */
  public static Optional<Warning> unguarded(double auc, Policy policy) {
    double usual = Limit.MAX_GRAM_AUC.standard();
    return auc > usual && Double.isInfinite(policy.limit(Limit.MAX_GRAM_AUC))
        ? Optional.of(
            MEMBERSHIP_UNGUARDED
                .warning(
                    "The Gram matrix tells members from others with AUC %.3f. A new node refuses over %s: add '%s: %2$s' to policy.yaml, and publish fewer columns."
                        .formatted(auc, Levels.plain(usual), Limit.MAX_GRAM_AUC.key()))
                .with("auc", auc))
        : Optional.empty();
  }
}
