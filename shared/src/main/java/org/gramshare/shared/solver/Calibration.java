package org.gramshare.shared.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Cholesky;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;

/**
 * Regression on the products f of a sample's whitened columns, whose real means the Gram matrix
 * gives. For any r, it estimates the real mean as
 *
 * <pre>
 * mean[r] + B'(real mean of f − sample mean of f) = mean[w r]
 * </pre>
 *
 * where B is the regression of r on f in the sample, and the weights w do not depend on r.
 */
public final class Calibration {
  /** Beyond so many, products of covariates cost more time than they take from the variance. */
  private static final int MOST_PRODUCTS = 200;

  /** With fewer rows for each product, the noise in B would undo what it gains. */
  private static final int ROWS_PER_PRODUCT = 5;

  /** Products of indicators follow from each other, but for this much rounding. */
  private static final double DEPENDENT = 1e-8;

  /** Above this, regression and raking give nearly the same weights, and regression is quicker. */
  private static final double LEAST_WEIGHT = 0.1;

  /**
   * In rows. A product that rests on one row is then nearly matched, and one that rests on none is
   * given up.
   */
  private static final double RIDGE = 0.05;

  private final Basis basis;
  private final List<int[]> pairs;
  private final double[][] products;
  private final Cholesky gram;

  private Calibration(Basis basis, List<int[]> pairs, double[][] products, Cholesky gram) {
    this.basis = basis;
    this.pairs = pairs;
    this.products = products;
    this.gram = gram;
  }

  /**
   * Takes every product with the constant or an auxiliary slot, and the others if there is room.
   */
  public static Calibration of(Moments real, Rows sample, Basis covariates, int[] auxiliary) {
    Basis basis =
        new Basis(
            real,
            IntStream.concat(Arrays.stream(covariates.slots()), Arrays.stream(auxiliary))
                .toArray());
    int size = covariates.size();
    List<int[]> pairs = new ArrayList<>();
    IntStream.range(0, basis.size()).forEach(j -> pairs.add(new int[] {0, j}));
    IntStream.range(size, basis.size())
        .forEach(k -> IntStream.rangeClosed(1, k).forEach(j -> pairs.add(new int[] {j, k})));
    IntStream.range(0, size)
        .boxed()
        .flatMap(gap -> IntStream.range(1, size - gap).mapToObj(j -> new int[] {j, j + gap}))
        .limit(
            Math.max(0, Math.min(MOST_PRODUCTS, sample.count() / ROWS_PER_PRODUCT) - pairs.size()))
        .forEach(pairs::add);
    double[][] products = products(basis, pairs, sample);
    return new Calibration(basis, pairs, products, Cholesky.of(Kernels.gram(products), DEPENDENT));
  }

  private static double[][] products(Basis basis, List<int[]> pairs, Rows rows) {
    double[][] z = basis.whiten(rows);
    return pairs.stream()
        .map(pair -> Kernels.times(z[pair[0]], z[pair[1]]))
        .toArray(double[][]::new);
  }

  /**
   * w. Whitening makes a product's real mean 1 for a square, and otherwise 0. Where regression
   * would take some weight near zero or below, they are raked instead, which keeps them all above
   * it.
   */
  public double[] weights() {
    double[] target = pairs.stream().mapToDouble(pair -> pair[0] == pair[1] ? 1 : 0).toArray();
    double[] linear = Kernels.combine(products, gram.solve(target));
    Kernels.scale(linear, rows());
    return Arrays.stream(linear).allMatch(weight -> weight > LEAST_WEIGHT)
        ? linear
        : raked(gram.forward(target));
  }

  /**
   * w = exp(λ'f), in orthonormal products. The ridge gives a root even where the sample cannot have
   * the real means.
   */
  private double[] raked(double[] target) {
    double[][] white =
        gram.whitenInPlace(Arrays.stream(products).map(double[]::clone).toArray(double[][]::new));
    Arrays.stream(white).forEach(column -> Kernels.scale(column, Math.sqrt(rows())));
    Kernels.scale(target, Math.sqrt(rows()));
    double ridge = RIDGE / rows();
    EstimatingEquation equation =
        EstimatingEquation.of(
            target,
            at ->
                new FittedRows(white, at, Link.LOG)
                    .leftSide()
                    .plus(
                        new LeftSide(
                                at, () -> MatrixUtils.createRealIdentityMatrix(at.length).getData())
                            .times(ridge)));
    return Arrays.stream(
            new FittedRows(
                    white, Newton.SOLVER.solve(equation, equation.start()).coefficients(), Link.LOG)
                .means())
        .map(weight -> Math.max(weight, 1e-9))
        .toArray();
  }

  /** B for each of the sample's columns. */
  public double[][] slopes(double[][] columns) {
    return Arrays.stream(columns)
        .map(
            column ->
                gram.solve(
                    Arrays.stream(products)
                        .mapToDouble(product -> Kernels.dot(product, column))
                        .toArray()))
        .toArray(double[][]::new);
  }

  /** r − B'f in the sample, enlarged by what fitting B takes from its variance. */
  public double[][] residuals(double[][] columns) {
    double[][] residuals = less(columns, slopes(columns), products);
    Arrays.stream(residuals)
        .forEach(
            column -> Kernels.scale(column, Math.sqrt(rows() / Math.max(1, rows() - gram.rank()))));
    return residuals;
  }

  /** r − B'f in other rows. */
  public double[][] residuals(double[][] columns, double[][] slopes, Rows others) {
    return less(columns, slopes, products(basis, pairs, others));
  }

  private static double[][] less(double[][] columns, double[][] slopes, double[][] products) {
    return IntStream.range(0, columns.length)
        .mapToObj(j -> Kernels.minus(columns[j], Kernels.combine(products, slopes[j])))
        .toArray(double[][]::new);
  }

  private double rows() {
    return products[0].length;
  }
}
