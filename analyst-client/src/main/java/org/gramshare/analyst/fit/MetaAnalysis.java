package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.gramshare.analyst.formula.Conventions;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;

/**
 * The inverse-variance meta-analysis of one term, as R's metafor computes it.
 *
 * @param sites how many sites it combines
 * @param fixed the fixed-effect estimate
 * @param random the random-effects estimate. With few sites its interval is too narrow, because τ²
 *     is taken as known
 * @param q Cochran's Q
 * @param qPValue its p-value, on sites − 1 degrees of freedom
 * @param iSquared I², from 0 to 1: τ² over τ² plus the typical within-site variance
 * @param tauSquared τ², the variance between sites
 */
public record MetaAnalysis(
    int sites,
    Coefficient fixed,
    Coefficient random,
    double q,
    double qPValue,
    double iSquared,
    double tauSquared) {

  /** A maximum and a minimum that lie closer than this differ too little in height to matter. */
  private static final double GRID_RATIO = 1.05;

  /** How τ² is estimated. */
  public enum Method {
    /** Restricted maximum likelihood, metafor's default. */
    REML,
    /** DerSimonian and Laird's moments. Then I² is (Q − df)/Q. */
    DL
  }

  static MetaAnalysis of(
      List<Coefficient> estimates, Method method, double level, Conventions conventions) {
    Reference normal = new Reference(Double.POSITIVE_INFINITY, level);
    Coefficient fixed = pool(estimates, 0, normal);
    int df = estimates.size() - 1;
    if (df == 0) {
      return new MetaAnalysis(1, fixed, fixed, 0, 1, 0, 0);
    }
    double q =
        sum(estimates, site -> weight(site, 0) * Math.pow(site.estimate() - fixed.estimate(), 2));
    double typical = df / trace(estimates, 0);
    double tauSquared =
        typical
            * (method == Method.DL
                ? Math.max(0, q / df - 1)
                : restrictedMaximum(estimates, typical, conventions));
    return new MetaAnalysis(
        estimates.size(),
        fixed,
        pool(estimates, tauSquared, normal),
        q,
        Reference.upperTail(q, df, Double.POSITIVE_INFINITY),
        tauSquared / (tauSquared + typical),
        tauSquared);
  }

  /**
   * The τ² of greatest restricted likelihood, in units of the typical variance. There can be
   * several maxima, one of them at zero, so every fall of the score y'PPy − tr P through zero is
   * tried.
   */
  private static double restrictedMaximum(
      List<Coefficient> estimates, double unit, Conventions conventions) {
    UnivariateFunction score =
        ratio -> {
          double tauSquared = ratio * unit;
          double mean = mean(estimates, tauSquared);
          return sum(
                      estimates,
                      site -> Math.pow(weight(site, tauSquared) * (site.estimate() - mean), 2))
                  / trace(estimates, tauSquared)
              - 1;
        };
    List<Double> maxima = new ArrayList<>(score.value(0) <= 0 ? List.of(0.0) : List.of());
    double low = 0;
    double high =
        estimates.stream().mapToDouble(site -> 1 / weight(site, 0)).min().orElseThrow()
            / unit
            / 100;
    while (low * unit < beyondEveryMaximum(estimates)) {
      if (score.value(low) > 0 && score.value(high) <= 0) {
        maxima.add(new BrentSolver(1e-13, 1e-13).solve(1_000, score, low, high));
      }
      low = high;
      high *= GRID_RATIO;
    }
    return conventions == Conventions.VERSION_0_1
        ? maxima.get(0)
        : Collections.max(
            maxima,
            Comparator.comparingDouble(ratio -> restrictedLikelihood(estimates, ratio * unit)));
  }

  /**
   * Once τ² passes every variance, each weight is from 1/2τ² to 1/τ². With k estimates of range r,
   * y'PPy is then at most kr²/τ⁴ and tr P at least (k − 1)/2τ², so past 4r² the score is negative.
   */
  private static double beyondEveryMaximum(List<Coefficient> estimates) {
    DoubleSummaryStatistics spread =
        estimates.stream().mapToDouble(Coefficient::estimate).summaryStatistics();
    return sum(estimates, site -> 1 / weight(site, 0))
        + 4 * Math.pow(spread.getMax() - spread.getMin(), 2);
  }

  /** Twice the restricted log-likelihood, but for a constant. */
  private static double restrictedLikelihood(List<Coefficient> estimates, double tauSquared) {
    double mean = mean(estimates, tauSquared);
    return sum(
            estimates,
            site ->
                Math.log(weight(site, tauSquared))
                    - weight(site, tauSquared) * Math.pow(site.estimate() - mean, 2))
        - Math.log(sum(estimates, site -> weight(site, tauSquared)));
  }

  private static Coefficient pool(
      List<Coefficient> estimates, double tauSquared, Reference normal) {
    double total = sum(estimates, site -> weight(site, tauSquared));
    ToDoubleFunction<ToDoubleFunction<Coefficient>> part =
        share ->
            sum(
                estimates,
                site ->
                    Math.pow(weight(site, tauSquared) / total * site.standardError(), 2)
                        * share.applyAsDouble(site));
    return normal.coefficient(
        estimates.get(0).term(),
        mean(estimates, tauSquared),
        1 / total,
        part.applyAsDouble(Coefficient::synthesisShare),
        part.applyAsDouble(Coefficient::noiseShare),
        total * part.applyAsDouble(Coefficient::missingInformation));
  }

  private static double mean(List<Coefficient> estimates, double tauSquared) {
    return sum(estimates, site -> weight(site, tauSquared) * site.estimate())
        / sum(estimates, site -> weight(site, tauSquared));
  }

  /** tr P = Σw − Σw²/Σw. */
  private static double trace(List<Coefficient> estimates, double tauSquared) {
    double total = sum(estimates, site -> weight(site, tauSquared));
    return total - sum(estimates, site -> Math.pow(weight(site, tauSquared), 2)) / total;
  }

  private static double weight(Coefficient site, double tauSquared) {
    return 1 / (site.standardError() * site.standardError() + tauSquared);
  }

  private static double sum(List<Coefficient> estimates, ToDoubleFunction<Coefficient> term) {
    return estimates.stream().mapToDouble(term).sum();
  }
}
