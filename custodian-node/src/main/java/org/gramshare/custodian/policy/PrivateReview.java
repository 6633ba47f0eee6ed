package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.custodian.noisy.NoisyRelease;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.release.ReleaseLimits;
import org.gramshare.shared.release.ReleasedMoments;

/**
 * The policy for a private release. A refusal is itself an answer, so it is never shown a real row:
 * it judges what is asked for, and then what came of the noise. Immutable.
 */
public final class PrivateReview {
  /** As for an exact release. More would narrow the intervals by little. */
  private static final int USUAL_SAMPLE_ROWS = 20_000;

  private final Spending spending;
  private final int sampleRows;
  private final Findings findings;
  private final Optional<NoisyRelease> release;

  private PrivateReview(
      Spending spending, int sampleRows, Findings findings, Optional<NoisyRelease> release) {
    this.spending = spending;
    this.sampleRows = sampleRows;
    this.findings = findings;
    this.release = release;
  }

  /**
   * Applies the rules that need no noise, so that nothing is spent on a release that they refuse.
   */
  public static PrivateReview of(
      Spending spending, Domain domain, OptionalInt askedRows, Budget budget, Policy policy) {
    Findings findings = new Findings(policy);
    String population = spending.population();
    if (findings.recordsBreach(Limit.MAX_EPSILON, budget.after(spending).spent(population))) {
      findings.addViolation(
          Limit.MAX_EPSILON,
          "This release takes an epsilon of %s%s, and %s of %s is left%s. Withdrawing a release gives nothing back."
              .formatted(
                  spending.charge().stripTrailingZeros().toPlainString(),
                  spending.guarantee().delta() > Accounting.USUAL_DELTA
                      ? " at the budget's delta of 1e-6"
                      : "",
                  Levels.plain(budget.left(population)),
                  findings.limitText(Limit.MAX_EPSILON),
                  population.isEmpty() ? "" : " for " + population),
          List.of());
    }
    budget.spendings().stream()
        .filter(
            earlier ->
                earlier.dataset().equals(spending.dataset())
                    && !population.isEmpty()
                    && !List.of("", population).contains(earlier.population()))
        .findFirst()
        .ifPresent(
            earlier ->
                findings.addViolation(
                    Limit.MAX_EPSILON.key(),
                    "Dataset %s has drawn on the budget of the population %s. Its next version must too."
                        .formatted(earlier.dataset(), earlier.population()),
                    List.of()));
    int rows =
        askedRows.orElse(
            (int) Math.max(1, Math.min(USUAL_SAMPLE_ROWS, policy.limit(Limit.MAX_SAMPLE_ROWS))));
    if (findings.recordsBreach(Limit.MAX_SAMPLE_ROWS, rows)) {
      findings.addViolation(
          Limit.MAX_SAMPLE_ROWS,
          "The sample would have %,d rows, and the limit is %s. Ask for fewer."
              .formatted(rows, findings.limitText(Limit.MAX_SAMPLE_ROWS)),
          List.of());
    }
    if (findings.recordsBreach(
        Limit.MIN_SAMPLE_ROWS_PER_COLUMN, (double) rows / domain.schema().width())) {
      findings.addViolation(
          Limit.MIN_SAMPLE_ROWS_PER_COLUMN,
          "The sample would have %,d rows, and each of its %d columns needs %s. Ask for more: they cost no privacy."
              .formatted(
                  rows,
                  domain.schema().width(),
                  findings.limitText(Limit.MIN_SAMPLE_ROWS_PER_COLUMN)),
          List.of());
    }
    ReleaseLimits.excess(domain.schema(), rows)
        .ifPresent(
            excess ->
                findings.addViolation(
                    Limit.MAX_SAMPLE_ROWS.key(),
                    "Clients refuse a release with " + excess + ". Ask for a smaller sample.",
                    List.of()));
    return new PrivateReview(spending, rows, findings, Optional.empty());
  }

  /**
   * Adds the hospital's own rules, which see only the noisy release.
   *
   * @throws IllegalArgumentException if its guarantee or its sample's size is not the one that was
   *     reviewed
   */
  public PrivateReview with(NoisyRelease made) {
    if (!made.guarantee().equals(spending.guarantee()) || made.sample().count() != sampleRows) {
      throw new IllegalArgumentException("The release is not the one that was proposed");
    }
    Findings more = findings.copy();
    PluginRules.check(spending.dataset(), made.moments(), made.sample(), more);
    return new PrivateReview(spending, sampleRows, more, Optional.of(made));
  }

  /** What it takes from the budget. */
  public Spending spending() {
    return spending;
  }

  /** The size of its sample, which follows from the spec and the policy alone. */
  public int sampleRows() {
    return sampleRows;
  }

  /** The measures and violations so far. */
  public Findings findings() {
    return findings;
  }

  /** The release, if one was made and no rule objects. */
  public Optional<ApprovedRelease> approve() {
    return release
        .filter(made -> findings.violations().isEmpty())
        .map(
            made ->
                new ApprovedRelease(
                    spending.dataset(),
                    Map.of(),
                    new ReleasedMoments.Private(made.moments()),
                    made.sample(),
                    made.disclosure(findings.policy().describeForPrivate()),
                    findings.measures()));
  }
}
