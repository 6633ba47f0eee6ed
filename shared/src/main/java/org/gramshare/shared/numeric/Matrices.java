package org.gramshare.shared.numeric;

import java.util.Arrays;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.QRDecomposer;
import org.hipparchus.linear.RealMatrix;

/**
 * Small matrix operations. The inverses do not mistake a badly scaled matrix for a singular one.
 */
public final class Matrices {
  private Matrices() {}

  /** R⁻¹ for upper triangular R, by back substitution. */
  public static RealMatrix inverseOfUpper(RealMatrix r) {
    int p = r.getRowDimension();
    RealMatrix inverse = MatrixUtils.createRealMatrix(p, p);
    for (int j = 0; j < p; j++) {
      double[] x = new double[p];
      x[j] = 1;
      for (int i = j; i >= 0; i--) {
        x[i] /= r.getEntry(i, i);
        for (int k = 0; k < i; k++) {
          x[k] -= r.getEntry(k, i) * x[i];
        }
      }
      inverse.setColumn(j, x);
    }
    return inverse;
  }

  /** A⁻¹, for a matrix that is known to be regular. */
  public static RealMatrix inverse(double[][] a) {
    return new QRDecomposer(0).decompose(MatrixUtils.createRealMatrix(a)).getInverse();
  }

  /** Q'AQ: the quadratic form A, in terms of b where its own argument is Qb. */
  public static RealMatrix through(RealMatrix map, RealMatrix form) {
    return map.transposeMultiply(form.multiply(map));
  }

  /** The covariance of some columns, with a given divisor. It centres them in place. */
  public static RealMatrix covariance(double[][] columns, int divisor) {
    Arrays.stream(columns).forEach(column -> Kernels.shift(column, -Kernels.mean(column)));
    return MatrixUtils.createRealMatrix(Kernels.gram(columns)).scalarMultiply(1.0 / divisor);
  }

  /**
   * The eigenvalues, largest first, and eigenvectors of a matrix that is symmetric but for
   * rounding.
   */
  public static EigenDecompositionSymmetric eigen(double[][] a) {
    RealMatrix matrix = MatrixUtils.createRealMatrix(a);
    return new EigenDecompositionSymmetric(matrix.add(matrix.transpose()).scalarMultiply(0.5));
  }

  /** The nearest symmetric matrix with no eigenvalue below a floor. */
  public static RealMatrix withEigenvaluesAbove(double floor, double[][] a) {
    EigenDecompositionSymmetric parts = eigen(a);
    RealMatrix raised =
        through(
            parts.getVT(),
            MatrixUtils.createRealDiagonalMatrix(
                Arrays.stream(parts.getEigenvalues())
                    .map(value -> Math.max(floor, value))
                    .toArray()));
    return raised.add(raised.transpose()).scalarMultiply(0.5);
  }
}
