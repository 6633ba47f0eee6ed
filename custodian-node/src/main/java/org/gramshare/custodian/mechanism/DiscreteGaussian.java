package org.gramshare.custodian.mechanism;

import java.math.BigInteger;
import java.security.SecureRandom;

/**
 * Draws integers with probability proportional to exp(−x²/2σ²), exactly, by the method of Canonne,
 * Kamath and Steinke (2020). Every probability is a ratio of integers. A floating-point sampler
 * would leave gaps in its range, whose places tell what the noise was added to.
 */
final class DiscreteGaussian {
  private final BigInteger variance;
  private final BigInteger scale;
  private final SecureRandom random;

  /** Takes σ², which is at least 1. */
  DiscreteGaussian(BigInteger variance, SecureRandom random) {
    this.variance = variance;
    this.scale = variance.sqrt().add(BigInteger.ONE);
    this.random = random;
  }

  /**
   * A discrete Laplace draw of scale t is kept with probability exp(−(|x| − σ²/t)²/2σ²) =
   * exp(−(|x|t − σ²)²/2σ²t²).
   */
  BigInteger draw() {
    BigInteger denominator = variance.multiply(scale.pow(2)).shiftLeft(1);
    while (true) {
      BigInteger proposal = laplace();
      if (survives(proposal.abs().multiply(scale).subtract(variance).pow(2), denominator)) {
        return proposal;
      }
    }
  }

  /**
   * With probability proportional to exp(−|x|/t): a remainder below t, and a geometric number of
   * whole t.
   */
  private BigInteger laplace() {
    while (true) {
      BigInteger size = below(scale);
      if (survives(size, scale)) {
        while (survivesUpToOne(BigInteger.ONE, BigInteger.ONE)) {
          size = size.add(scale);
        }
        boolean negative = random.nextBoolean();
        // Zero has no sign, and would otherwise come twice as often.
        if (!negative || size.signum() > 0) {
          return negative ? size.negate() : size;
        }
      }
    }
  }

  /** True with probability exp(−a/b), as a product over the whole units of a/b and what is left. */
  private boolean survives(BigInteger numerator, BigInteger denominator) {
    BigInteger left = numerator;
    for (; left.compareTo(denominator) > 0; left = left.subtract(denominator)) {
      if (!survivesUpToOne(BigInteger.ONE, BigInteger.ONE)) {
        return false;
      }
    }
    return survivesUpToOne(left, denominator);
  }

  /**
   * The same for γ = a/b ≤ 1. Coins of chance γ/1, γ/2, … all come up k times with probability
   * γᵏ/k!, so the first to fail is an odd one with probability 1 − γ + γ²/2! − … = exp(−γ).
   */
  private boolean survivesUpToOne(BigInteger numerator, BigInteger denominator) {
    long coin = 1;
    while (below(denominator.multiply(BigInteger.valueOf(coin))).compareTo(numerator) < 0) {
      coin++;
    }
    return coin % 2 == 1;
  }

  private BigInteger below(BigInteger bound) {
    int bits = bound.subtract(BigInteger.ONE).bitLength();
    while (true) {
      BigInteger candidate = new BigInteger(bits, random);
      if (candidate.compareTo(bound) < 0) {
        return candidate;
      }
    }
  }
}
