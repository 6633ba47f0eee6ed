package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.Locale;
import org.gramshare.shared.GramshareException;

/**
 * What a private release promises, for one person added to the table or removed from it.
 *
 * @param epsilon the ε of (ε, δ)-differential privacy
 * @param delta its δ
 * @param rho the ρ of zero-concentrated differential privacy, from which they follow
 */
public record Guarantee(double epsilon, double delta, double rho) {
  /**
   * Checks the ranges.
   *
   * @throws GramshareException unless all are finite and above zero, with δ below 1
   */
  public Guarantee {
    if (!(epsilon > 0 && delta > 0 && delta < 1 && rho > 0 && Double.isFinite(epsilon + rho))) {
      throw INVALID_DATA.error(
          "A guarantee needs epsilon and rho above 0, and delta between 0 and 1.");
    }
  }

  /** δ as people write it: 1e-6. */
  public String deltaText() {
    return String.format(Locale.ROOT, "%.6e", delta).replaceFirst("\\.?0*e-0?", "e-");
  }

  /** In letters that any terminal shows. */
  @Override
  public String toString() {
    return "epsilon = " + Levels.plain(epsilon) + ", delta = " + deltaText();
  }
}
