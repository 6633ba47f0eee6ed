package org.gramshare.analyst.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.LeftSide;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.MatrixUtils;
import org.jspecify.annotations.Nullable;

/** One site at the root. A linear model touches the sample only if its rows are asked for. */
final class FittedSite {
  private final SiteModel site;
  private final double[] coefficients;
  private final Family family;
  private @Nullable FittedRows rows;

  /** Takes the root in the site's own coordinates, with the offset added. */
  FittedSite(SiteModel site, double[] coefficients, Family family) {
    this.site = site;
    this.coefficients = coefficients;
    this.family = family;
  }

  SiteModel site() {
    return site;
  }

  double[] coefficients() {
    return coefficients.clone();
  }

  FittedRows rows() {
    if (rows == null) {
      rows = new FittedRows(site.whitened(), coefficients, family.link());
    }
    return rows;
  }

  /** Whitening makes a linear model's left side the coefficients themselves. */
  LeftSide leftSide() {
    return family.isLinear()
        ? new LeftSide(
            coefficients, () -> MatrixUtils.createRealIdentityMatrix(site.size()).getData())
        : rows().leftSide();
  }

  VarianceTerm noise() {
    return site.noise(family, site.isNoisy() ? leftSide().moment() : coefficients);
  }

  /**
   * nF = n (mean[B(η)] − t'γ), where B' = μ, for a canonical link. A linear model's is half its sum
   * of squares.
   */
  double loss() {
    if (family.isLinear()) {
      return pearsonSquares() / 2;
    }
    Link link = family.link();
    double integral =
        Arrays.stream(Kernels.combine(site.whitened(), coefficients))
            .map(
                eta ->
                    link.equals(Link.LOGIT)
                        ? Math.max(eta, 0) + Math.log1p(Math.exp(-Math.abs(eta)))
                        : link.equals(Link.LOG) ? Math.exp(eta) : Math.log(eta))
            .average()
            .orElseThrow();
    // The inverse link decreases, so its natural parameter is −η.
    return (link.equals(Link.INVERSE) ? -1 : 1)
        * site.n()
        * (integral - Kernels.dot(site.leastSquares(), coefficients));
  }

  /** Pearson's χ² over the real rows, times their weight. For a linear model it is exact. */
  double pearsonSquares() {
    if (family.isLinear()) {
      return site.squaresWith(Kernels.minus(site.leastSquares(), coefficients));
    }
    double[] means = rows().means();
    double[] residuals = Kernels.minus(site.outcome(), means);
    return site.weight()
        * site.n()
        * IntStream.range(0, means.length)
            .mapToDouble(i -> residuals[i] * residuals[i] / family.variance(means[i]))
            .average()
            .orElseThrow();
  }
}
