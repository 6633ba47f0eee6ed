package org.gramshare.shared.model;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;

import java.util.List;
import java.util.Locale;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.data.Column;

/**
 * The distribution of the outcome and its link, as in R.
 *
 * @param distribution decides the variance function, and which outcomes fit
 * @param link the inverse link
 */
public record Family(Distribution distribution, Link link) {

  /** What is assumed of the outcome, given its mean. */
  public enum Distribution {
    /** Yes or no. */
    BINOMIAL(Link.LOGIT, Link.PROBIT, Link.CAUCHIT, Link.CLOGLOG, Link.LOG),
    /** A count with variance μ. */
    POISSON(Link.LOG),
    /** Zero or more, with variance φμ. */
    QUASIPOISSON(Link.LOG),
    /** Positive, with variance φμ². */
    GAMMA(Link.INVERSE, Link.LOG),
    /** Positive, with variance μ². */
    EXPONENTIAL(Link.INVERSE, Link.LOG),
    /** Constant variance, with any link. */
    GAUSSIAN(Link.IDENTITY),
    /** Nothing but the mean, with any link. Its variance is always robust. */
    MEAN_ONLY(Link.IDENTITY),
    /** Not a distribution: a time to an event, with proportional hazards and any baseline. */
    COX(Link.LOG);

    @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of immutable links.
    private final List<Link> links;

    Distribution(Link... links) {
      this.links = List.of(links);
    }

    /** The name on the command line. */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * Checks that the link suits the distribution.
   *
   * @throws GramshareException if it does not
   */
  public Family {
    if (!distribution.links.contains(link) && !distribution.links.contains(Link.IDENTITY)) {
      throw BAD_OPTION.error(
          "The %s family does not take the %s link. Its links are: %s."
              .formatted(distribution, link, distribution.links));
    }
  }

  /** Logistic regression. */
  public static Family binomial() {
    return standard(Distribution.BINOMIAL);
  }

  /** Poisson regression. On a yes/no outcome it gives risk ratios. */
  public static Family poisson() {
    return standard(Distribution.POISSON);
  }

  /** Poisson regression with an estimated dispersion. */
  public static Family quasiPoisson() {
    return standard(Distribution.QUASIPOISSON);
  }

  /** Gamma regression, with R's default link, the inverse. */
  public static Family gamma() {
    return standard(Distribution.GAMMA);
  }

  /** Gamma regression with dispersion 1, and the inverse link. */
  public static Family exponential() {
    return standard(Distribution.EXPONENTIAL);
  }

  /** Linear regression, which is exact. */
  public static Family gaussian() {
    return standard(Distribution.GAUSSIAN);
  }

  /** Cox regression, for an outcome written {@code Surv(time, event)}. */
  public static Family cox() {
    return standard(Distribution.COX);
  }

  /** E(y | x) = μ(x'β), and nothing more. */
  public static Family meanOnly(Link link) {
    return new Family(Distribution.MEAN_ONLY, link);
  }

  /**
   * The family with this name, and its default link.
   *
   * @throws GramshareException if there is none
   */
  public static Family named(String name) {
    for (Distribution distribution : Distribution.values()) {
      if (distribution.toString().replace("-", "").equalsIgnoreCase(name.replace("-", ""))) {
        return standard(distribution);
      }
    }
    throw BAD_OPTION.error(
        "There is no family '%s'. The families are: %s."
            .formatted(name, List.of(Distribution.values())));
  }

  private static Family standard(Distribution distribution) {
    return new Family(distribution, distribution.links.get(0));
  }

  /**
   * The same distribution with another link.
   *
   * @throws GramshareException if the distribution does not take that link
   */
  public Family withLink(Link other) {
    return new Family(distribution, other);
  }

  /** The variance function v(μ). */
  @Internal
  public double variance(double mean) {
    return switch (distribution) {
      case BINOMIAL -> Math.max(0, mean * (1 - mean));
      case POISSON, QUASIPOISSON, COX -> mean;
      case GAMMA, EXPONENTIAL -> mean * mean;
      case GAUSSIAN, MEAN_ONLY -> 1;
    };
  }

  /** Whether the dispersion φ is estimated, and not fixed at 1. */
  @Internal
  public boolean hasDispersion() {
    return switch (distribution) {
      case BINOMIAL, POISSON, EXPONENTIAL, COX -> false;
      case QUASIPOISSON, GAMMA, GAUSSIAN, MEAN_ONLY -> true;
    };
  }

  /** Whether Σ(y − μ)x = 0 is the likelihood equation, so that R's glm solves the same one. */
  @Internal
  public boolean isCanonical() {
    return link.equals(distribution.links.get(0));
  }

  /** Whether the mean is linear, so that the Gram matrix alone gives the coefficients. */
  @Internal
  public boolean isLinear() {
    return link.equals(Link.IDENTITY);
  }

  /** Whether standard errors are robust unless the analyst says otherwise. */
  @Internal
  public boolean isRobustByDefault() {
    return !equals(binomial()) && !equals(gaussian()) && !isCox();
  }

  /** Whether the outcome is a time to an event. */
  @Internal
  public boolean isCox() {
    return distribution == Distribution.COX;
  }

  /**
   * Checks that a column can be this family's outcome; {@code where} may name a site.
   *
   * @throws GramshareException if it cannot
   */
  @Internal
  public void checkOutcome(Column outcome, String where) {
    boolean yesNo =
        outcome.type() == Column.Type.FLAG || (outcome.isFactor() && outcome.levels().size() <= 2);
    boolean number = !outcome.isFactor();
    boolean nonNegative = yesNo || (number && outcome.sign() != Column.Sign.ANY);
    String needed =
        switch (distribution) {
          case BINOMIAL -> yesNo ? "" : "0/1, true/false or a factor with two levels";
          case COX -> yesNo ? "" : "an event that is 0/1, true/false or a factor with two levels";
          case POISSON ->
              nonNegative && outcome.type() != Column.Type.NUMBER
                  ? ""
                  : "a count or yes/no (quasipoisson takes any number from zero up)";
          case QUASIPOISSON -> nonNegative ? "" : "a number that is never negative";
          case GAMMA, EXPONENTIAL ->
              number && outcome.sign() == Column.Sign.POSITIVE ? "" : "a number above zero";
          case GAUSSIAN, MEAN_ONLY -> number || yesNo ? "" : "a number or yes/no";
        };
    if (!needed.isEmpty()) {
      throw UNSUITABLE_OUTCOME
          .error(
              "The outcome '%s'%s does not fit the %s family, which needs %s. %s"
                  .formatted(outcome.name(), where, distribution, needed, remedy(outcome)))
          .with("column", outcome.name());
    }
  }

  /** Whether its equation maximises a likelihood, or Cox's partial one. */
  @Internal
  public boolean hasLikelihood() {
    return isCox() || (isCanonical() && distribution != Distribution.MEAN_ONLY);
  }

  private String remedy(Column outcome) {
    List<String> levels = outcome.levels();
    if (isCox() && !outcome.isFactor()) {
      return "The time comes first, and then the event. A steward can name the event among codes, with 'type: factor' and 'event'.";
    }
    if (levels.size() <= 2) {
      return "Choose another family or outcome.";
    }
    String name = outcome.name();
    return ("It has %d levels. The steward can make two of them with 'merge' in the spec. An analyst"
            + " can set one level against the rest, as in I(%s == \"%s\").")
        .formatted(
            levels.size(),
            name.matches("\\p{L}[\\p{L}\\d._]*") ? name : "`" + name + "`",
            levels.get(levels.size() - 1));
  }

  @Override
  public String toString() {
    return isCox() ? distribution.toString() : distribution + " (" + link + " link)";
  }
}
