package org.gramshare.shared.solver;

import java.util.function.Supplier;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * An equation's left side s and its derivative J, at some coefficients. That of a whole is the sum
 * of its parts', each times its share of the rows, whether the parts are sites or blocks.
 *
 * <p>J costs far more than s, and a line search needs only s, so J is put off until it is asked
 * for. No array is copied, and none may be changed.
 */
public final class LeftSide {
  private final double[] moment;
  private final Supplier<double[][]> information;

  /** Takes s, and a way to compute J. */
  public LeftSide(double[] moment, Supplier<double[][]> information) {
    this.moment = moment;
    this.information = information;
  }

  /** s, which for a GLM is mean[μ z]. */
  public double[] moment() {
    return moment;
  }

  /** J, which for a GLM is mean[μ' z z']. */
  public double[][] information() {
    return information.get();
  }

  /** This part, weighted. */
  public LeftSide times(double weight) {
    double[] weighted = moment.clone();
    Kernels.scale(weighted, weight);
    return new LeftSide(weighted, () -> matrix().scalarMultiply(weight).getData());
  }

  /** This part and another, in the same coordinates. */
  public LeftSide plus(LeftSide other) {
    return new LeftSide(
        Kernels.plusScaled(moment, 1, other.moment), () -> matrix().add(other.matrix()).getData());
  }

  /** Q's and Q'JQ: this part in terms of b, where its own coefficients are Qb plus a constant. */
  public LeftSide through(RealMatrix map) {
    return new LeftSide(map.preMultiply(moment), () -> Matrices.through(map, matrix()).getData());
  }

  /** The same with J computed, so that it no longer holds on to rows or to its parts. */
  public LeftSide computed() {
    return new LeftSide(moment, new Known(information()));
  }

  /** Unlike a lambda, it can be sent to another process. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Known(double[][] get) implements Supplier<double[][]> {}

  private RealMatrix matrix() {
    return MatrixUtils.createRealMatrix(information());
  }
}
