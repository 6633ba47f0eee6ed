package org.gramshare.analyst.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.RealMatrix;

/**
 * Gives a noisy site less weight. If the sites share their slopes, each site's equation holds by
 * itself, so any weights are valid, and the best are inverse to its variance for each row.
 */
final class SiteWeights {
  private SiteWeights() {}

  /**
   * A common intercept describes all the sites' people together, and weights would change who they
   * are.
   */
  static boolean applyTo(Glm model, List<SiteModel> sites) {
    return sites.size() > 1
        && !model.hasCommonIntercept()
        && sites.stream().anyMatch(SiteModel::isNoisy);
  }

  /** K/(K + noise), by their traces in the model's coordinates, scaled so that the largest is 1. */
  static List<SiteModel> of(Glm model, List<SiteModel> sites, FittedSites fitted) {
    VarianceTerms terms = VarianceTerms.of(model, fitted, false, false, unused -> {});
    double[] weights =
        IntStream.range(0, fitted.sites().size())
            .mapToDouble(
                k -> {
                  FittedSite site = fitted.sites().get(k);
                  RealMatrix map = fitted.pooling().shares().get(k).map();
                  return site.site().isNoisy()
                      ? 1
                          / (1
                              + Matrices.through(map, site.noise().perRow()).getTrace()
                                  / Matrices.through(map, terms.ofRealRows(site).perRow())
                                      .getTrace())
                      : 1;
                })
            .toArray();
    double largest = Arrays.stream(weights).max().orElseThrow();
    return IntStream.range(0, weights.length)
        .mapToObj(k -> sites.get(k).weighted(weights[k] / largest))
        .toList();
  }
}
