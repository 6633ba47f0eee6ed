package org.gramshare.analyst.formula;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.Combination;
import org.hipparchus.linear.RealMatrix;

/**
 * R's {@code factor} of a number. If it has k values, and k − 1 independent functions of it were
 * released, each value's indicator is a combination of those. The samples suggest the values, and
 * the Gram matrices show whether the real rows have any other.
 */
final class ValueIndicators {
  /** No release has the powers or the breaks for more. */
  private static final int MOST_VALUES = 12;

  /** A sum that should be zero may be off by so many people. One with another value adds more. */
  private static final double ROUNDING = 1e-4;

  private ValueIndicators() {}

  static Optional<Map<String, Polynomial>> of(
      String column, List<SiteData> sites, Catalogue catalogue) {
    double[] values =
        sites.stream()
            .flatMapToDouble(
                site -> Arrays.stream(site.sample().column(site.schema().indexOf(column))))
            .map(value -> value + 0.0)
            .distinct()
            .limit(MOST_VALUES + 1)
            .sorted()
            .toArray();
    List<Polynomial> functions = independent(releasedFunctions(column, sites, catalogue), values);
    if (values.length > MOST_VALUES || functions.size() < values.length) {
      return Optional.empty();
    }
    RealMatrix weights = Matrices.inverse(at(functions, values));
    Map<String, Polynomial> indicators = new LinkedHashMap<>();
    for (int v = 0; v < values.length; v++) {
      Polynomial sum = Polynomial.constant(0);
      for (int j = 0; j < values.length; j++) {
        sum = sum.plus(weights.getEntry(v, j), functions.get(j));
      }
      indicators.put(Levels.plain(values[v]), sum);
    }
    return Optional.of(indicators)
        .filter(
            unused ->
                sites.stream()
                    .allMatch(site -> areIndicators(indicators.values(), site, catalogue)));
  }

  /** The constant, the number, and each column that all sites derived from it alone. */
  private static List<Polynomial> releasedFunctions(
      String column, List<SiteData> sites, Catalogue catalogue) {
    return Stream.concat(
            Stream.of(Polynomial.constant(1)),
            sites.get(0).schema().columns().stream()
                .filter(own -> own.origins().equals(List.of(column)))
                .map(Variables::column))
        .filter(
            function ->
                sites.stream()
                    .allMatch(
                        site -> new Resolver(site, catalogue).tryResolve(function).isPresent()))
        .toList();
  }

  private static List<Polynomial> independent(List<Polynomial> functions, double[] values) {
    return Arrays.stream(Cholesky.of(Kernels.gram(at(functions, values))).kept())
        .limit(values.length)
        .mapToObj(functions::get)
        .toList();
  }

  private static double[][] at(List<Polynomial> functions, double[] values) {
    return functions.stream()
        .map(function -> Arrays.stream(values).map(function::at).toArray())
        .toArray(double[][]::new);
  }

  /**
   * Over the real rows, no two are ever non-zero together. As they add up to one, each is 0 or 1.
   */
  private static boolean areIndicators(
      Collection<Polynomial> candidates, SiteData site, Catalogue catalogue) {
    Resolver resolver = new Resolver(site, catalogue);
    List<Combination> columns =
        candidates.stream().map(one -> resolver.tryResolve(one).orElseThrow()).toList();
    return IntStream.range(0, columns.size())
        .allMatch(
            j ->
                columns.subList(0, j).stream()
                    .allMatch(
                        other ->
                            Math.abs(columns.get(j).productSum(other, site.moments())) < ROUNDING));
  }
}
