package org.gramshare.shared.solver;

import java.util.function.DoubleUnaryOperator;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;

/**
 * mean[μ(z'b) z] = t, where coordinate 0 of z is the intercept. Under the one link that decreases,
 * both sides are negated, so that they are still the gradient of a convex function.
 */
public final class GlmEquation implements EstimatingEquation {
  /** The rows that the mean is over: a sample, several sites' samples, or a table's blocks. */
  public interface Means {
    /** mean[μ z] and its derivative, under any link. */
    LeftSide at(Link link, double[] coefficients);
  }

  private final Link link;
  private final double[] target;
  private final Means means;

  /** Takes t, the real rows' mean[y z]. */
  public GlmEquation(Link link, double[] target, Means means) {
    this.link = link;
    this.target = target.clone();
    this.means = means;
  }

  /** The equation on whitened rows that are in memory, by column. */
  public static GlmEquation onRows(Link link, double[] target, double[][] whitened) {
    return new GlmEquation(link, target, (any, at) -> new FittedRows(whitened, at, any).leftSide());
  }

  @Override
  public double[] target() {
    double[] signed = target.clone();
    Kernels.scale(signed, decreases() ? -1 : 1);
    return signed;
  }

  @Override
  public LeftSide at(double[] coefficients) {
    LeftSide side = means.at(link, coefficients);
    return decreases() ? side.times(-1) : side;
  }

  /** The fit of the intercept alone. If there is none, an intercept that every link allows. */
  @Override
  public double[] start() {
    double[] start = new double[target.length];
    start[0] = link.predictor(target[0]).orElse(1);
    return start;
  }

  /** Under the inverse link the coefficients have the scale of 1/y, and so can all be tiny. */
  @Override
  public double unit() {
    return decreases() ? 0 : 1;
  }

  /**
   * Separation looks just like a root at which some risks are 1e-20: either way they are lost to
   * rounding. But whether there is a root depends only on the range of μ, not on its shape. So this
   * is the equation under a link of the same range, whose tails fall off like 1/η.
   */
  @Override
  public EstimatingEquation gentler() {
    return new GlmEquation(withHeavyTails(link, target[0]), target, means);
  }

  private boolean decreases() {
    return link.equals(Link.INVERSE);
  }

  private static Link withHeavyTails(Link link, double outcomeMean) {
    double low = link.lowerLimit();
    double high = link.upperLimit();
    if (Double.isInfinite(low) || outcomeMean <= low) {
      return link;
    }
    return Double.isFinite(high)
        ? stretched(low, high - low, Curve.CAUCHIT, Curve.CAUCHIT_SLOPE)
        : stretched(low, outcomeMean - low, Curve.RAMP, Curve.RAMP_SLOPE);
  }

  private static Link stretched(double low, double width, Curve mean, Curve slope) {
    return Link.increasing(
        "heavy-tailed", new Stretched(low, width, mean), new Stretched(0, width, slope));
  }

  private enum Curve {
    CAUCHIT,
    CAUCHIT_SLOPE,
    RAMP,
    RAMP_SLOPE
  }

  /** Unlike a lambda, it can be sent to where the rows are. */
  private record Stretched(double low, double width, Curve curve) implements DoubleUnaryOperator {
    @Override
    public double applyAsDouble(double eta) {
      double value =
          switch (curve) {
            case CAUCHIT -> Link.CAUCHIT.mean(eta);
            case CAUCHIT_SLOPE -> Link.CAUCHIT.slope(eta);
            case RAMP -> ramp(eta);
            case RAMP_SLOPE -> ramp(eta) / Math.sqrt(eta * eta + 4);
          };
      return low + width * value;
    }
  }

  /**
   * (η + √(η² + 4))/2, written so that nothing cancels. It is near η above zero, and −1/η below.
   */
  private static double ramp(double eta) {
    double larger = (Math.abs(eta) + Math.sqrt(eta * eta + 4)) / 2;
    return eta >= 0 ? larger : 1 / larger;
  }
}
