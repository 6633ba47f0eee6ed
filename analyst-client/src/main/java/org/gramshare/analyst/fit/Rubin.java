package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.ALIASED;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.gramshare.shared.Warning;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * Rubin's rules: the mean of the imputations' estimates, with T = Ū + (1 + 1/M) B for its
 * covariance.
 */
final class Rubin {
  private Rubin() {}

  /**
   * One fit is returned as it is.
   *
   * @param complete the residual degrees of freedom, had nothing been missing
   */
  static Solution combine(List<Solution> fits, double complete) {
    Solution first = fits.get(0);
    if (fits.size() == 1) {
      return first;
    }
    // The imputations' remarks differ only in their figures.
    Map<List<Object>, Warning> remarks = new LinkedHashMap<>();
    fits.forEach(
        fit ->
            fit.remarks()
                .forEach(
                    remark ->
                        remarks.putIfAbsent(
                            List.of(remark.reason(), remark.fields().getOrDefault("site", "")),
                            remark)));
    return new Solution(
        estimates(fits.stream().map(Solution::estimates).toList(), complete),
        first.fitted(),
        first.method(),
        fits.stream().flatMapToDouble(fit -> fit.dispersion().stream()).average(),
        List.copyOf(remarks.values()),
        Optional.empty(),
        Optional.empty());
  }

  static Estimates estimates(List<Estimates> each, double complete) {
    int count = each.size();
    List<String> names = each.get(0).names();
    if (each.stream().anyMatch(one -> !one.names().equals(names))) {
      throw ALIASED.error(
          "Some terms can be told apart in one imputation and not in another. Merge the rare levels.");
    }
    double[][] values =
        MatrixUtils.createRealMatrix(each.stream().map(Estimates::values).toArray(double[][]::new))
            .transpose()
            .getData();
    double[] means = Arrays.stream(values).mapToDouble(Kernels::mean).toArray();
    RealMatrix between = Matrices.covariance(values, count - 1).scalarMultiply(1 + 1.0 / count);
    Function<Function<Estimates, RealMatrix>, RealMatrix> mean =
        part ->
            each.stream()
                .map(part)
                .reduce(RealMatrix::add)
                .orElseThrow()
                .scalarMultiply(1.0 / count);
    return new Estimates(
        names,
        means,
        mean.apply(Estimates::covariance).add(between),
        mean.apply(Estimates::synthesis),
        mean.apply(Estimates::noise),
        new Freedom.Imputed(between, count, complete));
  }
}
