package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/**
 * The model's columns made orthonormal over all the real rows: stacking √(nₖ/N) RₖLₖ gives QU. The
 * equation is solved for b = Uβ, where it is as well conditioned as it can be. Columns are taken in
 * order, so that, as in R, the later of two aliased columns is the one named.
 */
final class ModelSpace {
  /**
   * A column is aliased if earlier ones leave less than this share of its spread. It is the root of
   * {@link Cholesky#ROUNDING}, below which a Gram matrix cannot tell.
   */
  private static final double ALIASED = 1e-5;

  /** Rounding leaves about this share of a constant column's length. */
  private static final double CONSTANT = 1e-12;

  private final List<Part> parts;
  private final double total;
  private final List<double[]> orthonormal = new ArrayList<>();
  private final List<Integer> kept = new ArrayList<>();
  private final List<double[]> loadings = new ArrayList<>();
  private final double[] spreads;
  private @Nullable RealMatrix toCoefficients;

  /**
   * A site, or any other part of the real rows that has whitened coordinates of its own.
   *
   * @param map RL, from the model's coefficients to those coordinates
   */
  record Part(double realRows, RealMatrix map) {}

  private ModelSpace(List<Part> parts) {
    this.parts = parts;
    this.total = parts.stream().mapToDouble(Part::realRows).sum();
    this.spreads = new double[parts.get(0).map().getColumnDimension()];
  }

  static ModelSpace of(List<Part> parts) {
    ModelSpace space = new ModelSpace(parts);
    for (int j = 0; j < space.spreads.length; j++) {
      int column = j;
      space.add(j, space.stack(parts.stream().map(part -> part.map().getColumn(column)).toList()));
    }
    return space;
  }

  /** The space of the intercept and some other columns. */
  ModelSpace withOnly(List<Integer> others) {
    int[] columns = IntStream.concat(IntStream.of(0), others.stream().mapToInt(j -> j)).toArray();
    return of(
        parts.stream()
            .map(
                part -> {
                  int[] rows = IntStream.range(0, part.map().getRowDimension()).toArray();
                  return new Part(part.realRows(), part.map().getSubMatrix(rows, columns));
                })
            .toList());
  }

  private double[] stack(List<double[]> pieces) {
    return IntStream.range(0, pieces.size())
        .boxed()
        .flatMapToDouble(k -> Arrays.stream(pieces.get(k)).map(x -> x * Math.sqrt(weight(k))))
        .toArray();
  }

  private void add(int index, double[] column) {
    double length = Kernels.norm(column);
    double[] loading = removeSpan(column);
    double left = Kernels.norm(column);
    double[] centred = Arrays.copyOfRange(loading, Math.min(1, rank()), loading.length);
    spreads[index] = Math.sqrt(Kernels.dot(centred, centred) + left * left);
    if (left > ALIASED * spreads[index] && left > CONSTANT * length) {
      loading[rank()] = left;
      Kernels.scale(column, 1 / left);
      orthonormal.add(column);
      kept.add(index);
    }
    loadings.add(loading);
  }

  /** Gram-Schmidt, done twice, which is enough to keep Q orthonormal to rounding. */
  private double[] removeSpan(double[] column) {
    double[] loading = new double[rank() + 1];
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < rank(); i++) {
        double amount = Kernels.dot(orthonormal.get(i), column);
        Kernels.addScaled(column, -amount, orthonormal.get(i));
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
    double[] weights = toCoefficients().operate(Arrays.copyOf(loadings.get(aliased), rank()));
    double size = Math.max(spreads[aliased], Math.abs(loadings.get(aliased)[0]));
    return IntStream.range(0, rank())
        .filter(i -> Math.abs(weights[i]) * spreads[kept.get(i)] > ALIASED * size)
        .mapToObj(kept::get)
        .toList();
  }

  /** Whether a column, given at each site, is a combination of the model's. */
  boolean spans(List<double[]> pieces) {
    double[] column = stack(pieces);
    double squares = Kernels.dot(column, column);
    removeSpan(column);
    return Kernels.dot(column, column) <= Cholesky.ROUNDING * squares;
  }

  /** The same, by the measure of aliasing, which a large mean does not sway. It is for one part. */
  boolean explains(List<double[]> pieces) {
    double[] column = stack(pieces);
    double length = Kernels.norm(column);
    double spread = Kernels.norm(Arrays.copyOfRange(column, 1, column.length));
    removeSpan(column);
    return Kernels.norm(column) <= Math.max(ALIASED * spread, CONSTANT * length);
  }

  /** A column's standard deviation over all the real rows; 1 for the intercept. */
  double spread(int column) {
    return spreads[column];
  }

  /** N, the real rows of all the parts. */
  double total() {
    return total;
  }

  /** nₖ/N. */
  private double weight(int part) {
    return parts.get(part).realRows() / total;
  }

  /** Each part's share of the rows, and its map Qₖ from b to its own coordinates. */
  Pooling pooling() {
    List<Pooling.Share> shares = new ArrayList<>();
    int from = 0;
    for (int k = 0; k < parts.size(); k++) {
      int to = from + parts.get(k).map().getRowDimension();
      shares.add(
          new Pooling.Share(weight(k), rows(from, to).scalarMultiply(1 / Math.sqrt(weight(k)))));
      from = to;
    }
    return new Pooling(shares);
  }

  private RealMatrix rows(int from, int to) {
    return MatrixUtils.createRealMatrix(
            orthonormal.stream()
                .map(column -> Arrays.copyOfRange(column, from, to))
                .toArray(double[][]::new))
        .transpose();
  }

  /** U⁻¹, the map from b to the kept columns' coefficients. */
  RealMatrix toCoefficients() {
    if (toCoefficients == null) {
      RealMatrix upper = MatrixUtils.createRealMatrix(rank(), rank());
      IntStream.range(0, rank())
          .forEach(i -> upper.setColumn(i, Arrays.copyOf(loadings.get(kept.get(i)), rank())));
      toCoefficients = Matrices.inverseOfUpper(upper);
    }
    return toCoefficients;
  }
}
