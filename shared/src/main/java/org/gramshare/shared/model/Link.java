package org.gramshare.shared.model;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.hipparchus.special.Erf;

/** The inverse link μ, which turns the linear predictor η into a mean. Immutable. */
public final class Link {
  /** μ = η. */
  public static final Link IDENTITY = new Link("identity", eta -> eta, eta -> 1);

  /** μ = 1 / (1 + exp(−η)). */
  public static final Link LOGIT =
      new Link("logit", Link::logistic, eta -> logistic(eta) * logistic(-eta));

  /** μ = Φ(η). */
  public static final Link PROBIT =
      new Link(
          "probit",
          eta -> Erf.erfc(-eta / Math.sqrt(2)) / 2,
          eta -> Math.exp(-eta * eta / 2) / Math.sqrt(2 * Math.PI));

  /** μ = 1/2 + arctan(η)/π. */
  public static final Link CAUCHIT =
      new Link(
          "cauchit", eta -> Math.atan2(1, -eta) / Math.PI, eta -> 1 / (Math.PI * (1 + eta * eta)));

  /** μ = 1 − exp(−exp(η)). */
  public static final Link CLOGLOG =
      new Link("cloglog", eta -> -Math.expm1(-Math.exp(eta)), eta -> Math.exp(eta - Math.exp(eta)));

  /** μ = exp(η). */
  public static final Link LOG = new Link("log", Math::exp, Math::exp);

  /** μ = 1/η, for η above zero. It is the only link that decreases. */
  public static final Link INVERSE =
      new Link("inverse", eta -> eta > 0 ? 1 / eta : Double.NaN, eta -> -1 / (eta * eta));

  /** μ = arctan(η). */
  public static final Link ARCTAN = new Link("arctan", Math::atan, eta -> 1 / (1 + eta * eta));

  private static final List<Link> BUILT_IN =
      List.of(IDENTITY, LOGIT, PROBIT, CAUCHIT, CLOGLOG, LOG, INVERSE, ARCTAN);

  private final String name;
  private final DoubleUnaryOperator mean;
  private final DoubleUnaryOperator slope;

  private Link(String name, DoubleUnaryOperator mean, DoubleUnaryOperator slope) {
    this.name = name;
    this.mean = mean;
    this.slope = slope;
  }

  /**
   * A mean function of your own. It must increase, be defined at zero, and be safe to call from
   * several threads.
   *
   * @param name what the output calls it
   * @param mean μ(η)
   * @param slope the derivative μ'(η)
   * @throws GramshareException if, at a few points near zero, the mean does not increase or the
   *     slope is not its derivative
   */
  public static Link increasing(String name, DoubleUnaryOperator mean, DoubleUnaryOperator slope) {
    double step = 1e-5;
    for (double eta : new double[] {-0.7, 0.1, 0.9}) {
      double measured =
          (mean.applyAsDouble(eta + step) - mean.applyAsDouble(eta - step)) / (2 * step);
      if (measured <= 0 || Math.abs(slope.applyAsDouble(eta) / measured - 1) > 1e-3) {
        throw BAD_OPTION.error(
            "The mean function '%s' must increase, and its slope must be its derivative. At %s it does not hold."
                .formatted(name, eta));
      }
    }
    return new Link(name, mean, slope);
  }

  /**
   * The built-in link with R's name for it, or arctan.
   *
   * @throws GramshareException if there is none
   */
  public static Link named(String name) {
    return BUILT_IN.stream()
        .filter(link -> link.name.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                BAD_OPTION.error(
                    "There is no link '%s'. The links are: %s.".formatted(name, BUILT_IN)));
  }

  /** Whether {@link #named} gives it. */
  @Internal
  public boolean isBuiltIn() {
    return BUILT_IN.contains(this);
  }

  /** The link's name. */
  public String name() {
    return name;
  }

  /** μ(η), or NaN where it is not defined. */
  public double mean(double eta) {
    return mean.applyAsDouble(eta);
  }

  /** μ'(η). */
  public double slope(double eta) {
    return slope.applyAsDouble(eta);
  }

  /** The greatest number below every mean, which may be −∞. */
  @Internal
  public double lowerLimit() {
    return equals(INVERSE) ? 0 : limit(Double.NEGATIVE_INFINITY);
  }

  /** The least number above every mean, which may be ∞. */
  @Internal
  public double upperLimit() {
    return equals(INVERSE) ? Double.POSITIVE_INFINITY : limit(Double.POSITIVE_INFINITY);
  }

  /** A mean function of the analyst's own may have no value at infinity. Then no limit is known. */
  private double limit(double infinity) {
    return Double.isNaN(mean(infinity)) ? infinity : mean(infinity);
  }

  /** The η whose mean is given, by bisection. Empty if the link never reaches that mean. */
  @Internal
  public OptionalDouble predictor(double target) {
    if (equals(INVERSE)) {
      return target > 0 ? OptionalDouble.of(1 / target) : OptionalDouble.empty();
    }
    double low = -1;
    double high = 1;
    for (int i = 0; i < 200 && !(mean(low) < target && target < mean(high)); i++) {
      low = mean(low) < target ? low : Double.isNaN(mean(low)) ? low / 3 : low * 2;
      high = target < mean(high) ? high : Double.isNaN(mean(high)) ? high / 3 : high * 2;
    }
    if (!(mean(low) < target && target < mean(high))) {
      return OptionalDouble.empty();
    }
    for (int i = 0; i < 60; i++) {
      double middle = (low + high) / 2;
      if (mean(middle) < target) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return OptionalDouble.of(low);
  }

  private static double logistic(double eta) {
    return 1 / (1 + Math.exp(-eta));
  }

  @Override
  public String toString() {
    return name;
  }
}
