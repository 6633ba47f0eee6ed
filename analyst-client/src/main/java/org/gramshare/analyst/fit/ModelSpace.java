package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The model's columns made orthonormal over all the real rows: stacking √(nₖ/N) RₖLₖ gives QU. The
 * equation is solved for b = Uβ, where it is as well conditioned as it can be. Columns are taken in
 * order, so that, as in R, the later of two aliased columns is the one named.
 */
final class ModelSpace {
  private static final double ALIASED = 1e-5;

  /** Rounding leaves about this share of a constant column's length. */
  private static final double CONSTANT = 1e-12;

  private final List<SiteModel> sites;
  private final List<RealMatrix> maps;
  private final double total;
  private final List<double[]> q = new ArrayList<>();
  private final List<Integer> kept = new ArrayList<>();
  private final List<double[]> loadings = new ArrayList<>();
  private final double[] spreads;
  private final RealMatrix toCoefficients;

  /** Takes each site's map from coefficients to its own coordinates. */
  ModelSpace(List<SiteModel> sites, List<RealMatrix> maps) {
    this.sites = sites;
    this.maps = maps;
    this.total = sites.stream().mapToDouble(SiteModel::n).sum();
    this.spreads = new double[maps.get(0).getColumnDimension()];
    for (int j = 0; j < spreads.length; j++) {
      int column = j;
      add(j, stack(maps.stream().map(map -> map.getColumn(column)).toList()));
    }
    RealMatrix u = MatrixUtils.createRealMatrix(rank(), rank());
    IntStream.range(0, rank())
        .forEach(i -> u.setColumn(i, Arrays.copyOf(loadings.get(kept.get(i)), rank())));
    this.toCoefficients = Matrices.inverseOfUpper(u);
  }

  /** The space of the intercept and some other columns. */
  ModelSpace withOnly(List<Integer> others) {
    int[] columns = IntStream.concat(IntStream.of(0), others.stream().mapToInt(j -> j)).toArray();
    return new ModelSpace(
        sites,
        maps.stream()
            .map(
                map ->
                    map.getSubMatrix(IntStream.range(0, map.getRowDimension()).toArray(), columns))
            .toList());
  }

  private double[] stack(List<double[]> parts) {
    return IntStream.range(0, parts.size())
        .boxed()
        .flatMapToDouble(k -> Arrays.stream(parts.get(k)).map(x -> x * Math.sqrt(weight(k))))
        .toArray();
  }

  private void add(int index, double[] column) {
    double length = Math.sqrt(Kernels.dot(column, column));
    double[] loading = removeSpan(column);
    double left = Math.sqrt(Kernels.dot(column, column));
    double[] centred = Arrays.copyOfRange(loading, Math.min(1, rank()), loading.length);
    spreads[index] = Math.sqrt(Kernels.dot(centred, centred) + left * left);
    if (left > ALIASED * spreads[index] && left > CONSTANT * length) {
      loading[rank()] = left;
      Kernels.scale(column, 1 / left);
      q.add(column);
      kept.add(index);
    }
    loadings.add(loading);
  }

  /** Gram-Schmidt, done twice, which is enough to keep Q orthonormal to rounding. */
  private double[] removeSpan(double[] column) {
    double[] loading = new double[rank() + 1];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < rank(); i++) {
        double amount = Kernels.dot(q.get(i), column);
        Kernels.addScaled(column, -amount, q.get(i));
        loading[i] += amount;
      }
    }
    return loading;
  }

  int rank() {
    return kept.size();
  }

  /** The columns that add something to those before them. */
  List<Integer> kept() {
    return kept;
  }

  List<Integer> aliased() {
    return IntStream.range(0, spreads.length).filter(j -> !kept.contains(j)).boxed().toList();
  }

  /** The kept columns of which an aliased one is a combination. */
  List<Integer> partners(int aliased) {
    double[] weights = toCoefficients.operate(Arrays.copyOf(loadings.get(aliased), rank()));
    double size = Math.max(spreads[aliased], Math.abs(loadings.get(aliased)[0]));
    return IntStream.range(0, rank())
        .filter(i -> Math.abs(weights[i]) * spreads[kept.get(i)] > ALIASED * size)
        .mapToObj(kept::get)
        .toList();
  }

  /** Whether a column, given at each site, is a combination of the model's. */
  boolean spans(List<double[]> parts) {
    double[] column = stack(parts);
    double squares = Kernels.dot(column, column);
    removeSpan(column);
    return Kernels.dot(column, column) <= 1e-10 * squares;
  }

  /** A column's standard deviation over all the real rows; 1 for the intercept. */
  double spread(int column) {
    return spreads[column];
  }

  double total() {
    return total;
  }

  /** nₖ/N. */
  double weight(int site) {
    return sites.get(site).n() / total;
  }

  /** The map from b to a site's coordinates. */
  RealMatrix toSite(int site) {
    int from = sites.subList(0, site).stream().mapToInt(earlier -> earlier.theta().length).sum();
    int size = sites.get(site).theta().length;
    return MatrixUtils.createRealMatrix(
            q.stream()
                .map(column -> Arrays.copyOfRange(column, from, from + size))
                .toArray(double[][]::new))
        .transpose()
        .scalarMultiply(1 / Math.sqrt(weight(site)));
  }

  /** U⁻¹, the map from b to the kept columns' coefficients. */
  RealMatrix toCoefficients() {
    return toCoefficients;
  }
}
