package org.gramshare.custodian.mechanism;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.security.SecureRandom;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.custodian.table.BoundedTable;
import org.gramshare.shared.data.Guarantee;

/**
 * Stands between the real rows and all that makes a private release. It answers queries with noise,
 * until its ρ is used up. Whatever is made of its answers is ρ-zCDP, even if each query is chosen
 * from the answers before it. Used by one thread.
 *
 * <p>One person moves a {@link GridSum} by at most Δ. Discrete Gaussian noise with σ² = Δ²/2r in
 * each entry makes that r-zCDP (Canonne, Kamath and Steinke 2020, Theorem 14), and the r of
 * successive queries add.
 */
public final class Curator {
  /**
   * Shares that add up to 1 may be this much over it in floating point. {@link Accounting} holds
   * back more.
   */
  private static final double ROUNDING = 1e-12;

  private final BoundedTable table;
  private final Guarantee guarantee;
  private final SecureRandom random;
  private double used;

  /**
   * A sum with noise in it, in the query's own units.
   *
   * @param deviations the standard deviation of the noise in each entry
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed straight to the caller, and never compared.
  public record Answer(double[] sums, double[] deviations) {}

  /** Takes the source of the noise, which must be secret. */
  public Curator(BoundedTable table, Guarantee guarantee, SecureRandom random) {
    this.table = table;
    this.guarantee = guarantee;
    this.random = random;
  }

  /** What the rows can be, which is public. */
  public Domain domain() {
    return table.domain();
  }

  /** What all its answers together promise. */
  public Guarantee guarantee() {
    return guarantee;
  }

  /**
   * Spends a share of ρ on a query.
   *
   * @throws IllegalStateException if that much is not left
   */
  public Answer ask(Query query, double share) {
    if (!(share > 0 && used + share <= 1 + ROUNDING)) {
      throw new IllegalStateException("A query asks for more privacy budget than is left");
    }
    used += share;
    BigInteger variance =
        BigDecimal.valueOf(GridSum.STEPS * GridSum.STEPS)
            .divide(new BigDecimal(2 * share * guarantee.rho()), 0, RoundingMode.CEILING)
            .toBigIntegerExact();
    DiscreteGaussian noise = new DiscreteGaussian(variance, random);
    long[] exact = table.aggregate(new GridSum(query)).orElseGet(() -> new long[query.size()]);
    Answer answer = new Answer(new double[exact.length], new double[exact.length]);
    for (int i = 0; i < exact.length; i++) {
      double step = query.unit(i) / GridSum.STEPS;
      // The noise is added in integers. Floating point only ever sees the result.
      answer.sums[i] = noise.draw().add(BigInteger.valueOf(exact[i])).doubleValue() * step;
      answer.deviations[i] = Math.sqrt(variance.doubleValue()) * step;
    }
    return answer;
  }
}
