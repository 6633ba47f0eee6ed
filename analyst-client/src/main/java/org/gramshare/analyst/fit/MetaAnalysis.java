package org.gramshare.analyst.fit;

import java.util.List;
import java.util.function.ToDoubleFunction;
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

  /** How τ² is estimated. */
  public enum Method {
    /** Restricted maximum likelihood, metafor's default. */
    REML,
    /** DerSimonian and Laird's moments. Then I² is (Q − df)/Q. */
    DL
  }

  static MetaAnalysis of(List<Coefficient> estimates, Method method, double level) {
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
                : restrictedMaximum(estimates, typical));
    return new MetaAnalysis(
        estimates.size(),
        fixed,
        pool(estimates, tauSquared, normal),
        q,
        Fit.upperTail(q, df, Double.POSITIVE_INFINITY),
        tauSquared / (tauSquared + typical),
        tauSquared);
  }

  /** The root of the restricted score y'PPy − tr P, in units of the typical variance. */
  private static double restrictedMaximum(List<Coefficient> estimates, double unit) {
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
    if (score.value(0) <= 0) {
      return 0;
    }
    double high = 1;
    while (score.value(high) > 0) {
      high *= 2;
    }
    return new BrentSolver(1e-13, 1e-13).solve(1_000, score, 0, high);
  }

  private static Coefficient pool(
      List<Coefficient> estimates, double tauSquared, Reference normal) {
    double total = sum(estimates, site -> weight(site, tauSquared));
    double synthesis =
        sum(
            estimates,
            site ->
                Math.pow(weight(site, tauSquared) / total * site.standardError(), 2)
                    * site.synthesisShare());
    return normal.coefficient(
        estimates.get(0).term(), mean(estimates, tauSquared), 1 / total, synthesis);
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
