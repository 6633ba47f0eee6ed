package org.gramshare.custodian.mechanism;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Guarantee;

/**
 * Between ρ-zCDP and (ε, δ)-differential privacy. By Corollary 13 of Canonne, Kamath and Steinke
 * (2020), ρ gives
 *
 * <pre>
 * ε = αρ + ln(1 − 1/α) + (ln(1/δ) − ln α)/(α − 1)
 * </pre>
 *
 * for every order α above 1. So trying only some orders can lose accuracy, and never privacy.
 */
public final class Accounting {
  /** The δ of a release that names none, and the one at which the budget is kept. */
  public static final double USUAL_DELTA = 1e-6;

  /**
   * δ is the chance that the guarantee fails, so it has to be far below one in the number of
   * patients.
   */
  private static final double MOST_DELTA = 1e-4;

  private static final double LEAST_DELTA = 1e-15;

  /** Below this, no table has the rows to outweigh the noise. */
  public static final double LEAST_EPSILON = 0.01;

  /** Beyond this, the noise is so small that it nears the rounding of the grid. */
  public static final double MOST_EPSILON = 100;

  /** Far more than rounding in this class, or in dividing ρ into shares, could overstate it by. */
  private static final double MARGIN = 1e-9;

  private Accounting() {}

  /**
   * The guarantee with the largest ρ that meets ε and δ.
   *
   * @throws GramshareException if either is out of range
   */
  public static Guarantee guarantee(double epsilon, double delta) {
    if (!(epsilon >= LEAST_EPSILON && epsilon <= MOST_EPSILON)) {
      throw BAD_OPTION.error("Epsilon must be from 0.01 to 100. It is usually from 1 to 4.");
    }
    if (!(delta >= LEAST_DELTA && delta <= MOST_DELTA)) {
      throw BAD_OPTION.error(
          "Delta must be from 1e-15 to 1e-4, and well below one over the number of patients. It is usually 1e-6.");
    }
    return new Guarantee(
        epsilon,
        delta,
        (1 - MARGIN)
            * orders()
                .map(order -> (epsilon - overhead(order, delta)) / order)
                .max()
                .orElseThrow());
  }

  /** The ε that ρ gives at δ. */
  public static double epsilon(double rho, double delta) {
    return orders().map(order -> order * rho + overhead(order, delta)).min().orElseThrow();
  }

  private static double overhead(double order, double delta) {
    return Math.log1p(-1 / order) - Math.log(delta * order) / (order - 1);
  }

  /** From 1.001 to 60,000, with α − 1 in steps of 0.2%, which finds the best to six digits. */
  private static DoubleStream orders() {
    return IntStream.range(-3_500, 5_500).mapToDouble(step -> 1 + Math.exp(step / 500.0));
  }
}
