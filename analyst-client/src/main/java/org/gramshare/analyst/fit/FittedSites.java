package org.gramshare.analyst.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gramshare.shared.solver.Sandwich;
import org.gramshare.shared.solver.VarianceTerm;

/** Every site at the root, and the sums over them that describe the fit. */
record FittedSites(List<FittedSite> sites, ModelSpace space, Pooling pooling) {
  Sandwich sandwich() {
    return Sandwich.of(
        space.toCoefficients(),
        pooling.leftSide(k -> sites.get(k).leftSide()).information(),
        space.total());
  }

  /**
   * One source of variance, over all the sites. A weight enters it twice, and the pooling has it
   * once.
   */
  VarianceTerm pooled(Function<FittedSite, VarianceTerm> ofSite) {
    return pooling.variance(
        k ->
            () -> ofSite.apply(sites.get(k)).perRow().scalarMultiply(sites.get(k).site().weight()));
  }

  /** N − p. */
  double residualDegrees() {
    return space.total() - space.rank();
  }

  /** Pearson's χ² over N − p. */
  double pearson() {
    return sites.stream().mapToDouble(FittedSite::pearsonSquares).reduce(0, Double::sum)
        / residualDegrees();
  }

  /** The share of the samples' rows whose fitted mean passes a test. */
  double shareOfMeans(DoublePredicate test) {
    return sites.stream()
        .flatMapToDouble(site -> Arrays.stream(site.rows().means()))
        .map(mean -> test.test(mean) ? 1 : 0)
        .average()
        .orElse(0);
  }

  /**
   * σ, R² and F, if the model is linear. Sums of squares know nothing of any noise, so then F is
   * from the estimates.
   */
  Fit.Linear linear(Estimates estimates) {
    double dispersion = pearson();
    double residual = residualDegrees();
    int terms = space.rank() - 1;
    double total = totalSquares();
    double explained = terms == 0 ? 0 : Math.max(0, total - dispersion * residual);
    boolean noisy = terms > 0 && sites.stream().anyMatch(fitted -> fitted.site().isNoisy());
    double chiSquare =
        noisy
            ? estimates
                .waldTest("", IntStream.range(1, estimates.names().size()).toArray())
                .chiSquare()
            : explained / dispersion;
    int tested = noisy ? estimates.names().size() - 1 : terms;
    return new Fit.Linear(
        Math.sqrt(dispersion),
        Math.round(residual),
        explained / total,
        1 - (1 - explained / total) * (residual + terms) / residual,
        chiSquare / tested,
        terms == 0 ? Double.NaN : Reference.upperTail(chiSquare, tested, residual));
  }

  /** The sum of squares about the mean of the outcome less the offset. */
  private double totalSquares() {
    double mean = pooling.mean(k -> sites.get(k).site().leastSquaresLessOffset())[0];
    double sum = 0;
    for (FittedSite fitted : sites) {
      double[] explained = fitted.site().leastSquaresLessOffset();
      explained[0] -= mean;
      sum += fitted.site().squaresWith(explained);
    }
    return sum;
  }
}
