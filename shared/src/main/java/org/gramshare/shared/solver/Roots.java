package org.gramshare.shared.solver;

import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import org.gramshare.shared.model.Link;

/**
 * The root of mean[μ(z'b) z] = t, found wherever there is one.
 *
 * <p>Newton's method alone cannot tell separation from a root at which some risks are 1e-20: either
 * way they are lost to rounding. But whether there is a root depends only on the range of μ, not on
 * its shape. So the question is put to a link of the same range whose tails fall off like 1/η.
 */
public final class Roots {
  private Roots() {}

  /**
   * Searches from a starting point. It ends with {@link Newton.Ending#DIVERGED} only if there is no
   * root.
   *
   * @param equation the left side, under any link; coordinate 0 is the intercept
   */
  public static Newton.Result find(
      Link link,
      double[] target,
      BiFunction<Link, double[], Newton.Point> equation,
      double[] start) {
    Newton.Result result = Newton.solve(link, target, b -> equation.apply(link, b), start);
    return result.ending() == Newton.Ending.DIVERGED && exists(link, target, equation)
        ? Newton.finish(link, target, b -> equation.apply(link, b), result.coefficients())
        : result;
  }

  /** Whether there is a root. */
  public static boolean exists(
      Link link, double[] target, BiFunction<Link, double[], Newton.Point> equation) {
    Link gentle = withHeavyTails(link, target[0]);
    double[] start = new double[target.length];
    start[0] = gentle.predictor(target[0]).orElse(1);
    return Newton.solve(gentle, target, b -> equation.apply(gentle, b), start).ending()
        == Newton.Ending.ROOT;
  }

  private static Link withHeavyTails(Link link, double outcomeMean) {
    double low = link.lowerLimit();
    double high = link.upperLimit();
    if (Double.isInfinite(low) || outcomeMean <= low) {
      return link;
    }
    return Double.isFinite(high)
        ? stretched(low, high - low, Link.CAUCHIT::mean, Link.CAUCHIT::slope)
        : stretched(
            low, outcomeMean - low, Roots::ramp, eta -> ramp(eta) / Math.sqrt(eta * eta + 4));
  }

  private static Link stretched(
      double low, double width, DoubleUnaryOperator mean, DoubleUnaryOperator slope) {
    return Link.increasing(
        "heavy-tailed",
        eta -> low + width * mean.applyAsDouble(eta),
        eta -> width * slope.applyAsDouble(eta));
  }

  /**
   * (η + √(η² + 4))/2, written so that nothing cancels. It is near η above zero, and −1/η below.
   */
  private static double ramp(double eta) {
    double larger = (Math.abs(eta) + Math.sqrt(eta * eta + 4)) / 2;
    return eta >= 0 ? larger : 1 / larger;
  }
}
