package org.gramshare.shared.solver;

import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Noise;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.numeric.Matrices;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * What a private release's noise adds to the variance, in a basis's whitened coordinates z.
 *
 * <p>Alignment makes the sample's Σ μ z follow the noisy Gram matrix, through the projection z'θ of
 * μ. So noise E in Σ w u u' moves the equation by E a, where a'u = y − z'θ. With entries that are
 * independent up to symmetry, of variance v,
 *
 * <pre>
 * Var(E a)ⱼⱼ = Σₖ vⱼₖ aₖ²,   Var(E a)ⱼₖ = vⱼₖ aⱼ aₖ
 * </pre>
 *
 * @param projection θ = mean[μ z] at the root
 * @param balance the variance that balancing left in each entry of Σ w u μ, which a linear model
 *     does not meet
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record NoiseVariance(
    Moments noisy, Basis basis, Combination outcome, double[] projection, double balance)
    implements VarianceTerm {
  @Override
  public RealMatrix perRow() {
    Noise noise = noisy.noise().orElseThrow();
    RealMatrix whitened = basis.weightsOn(noise.coordinates());
    double[] residual =
        Kernels.minus(outcome.weightsOn(noise.coordinates()), whitened.preMultiply(projection));
    RealMatrix variance =
        MatrixUtils.createRealIdentityMatrix(residual.length).scalarMultiply(balance);
    for (int j = 0; j < residual.length; j++) {
      for (int k = 0; k < residual.length; k++) {
        variance.addToEntry(j, j, noise.variance(j, k) * residual[k] * residual[k]);
        if (j != k) {
          variance.setEntry(j, k, noise.variance(j, k) * residual[j] * residual[k]);
        }
      }
    }
    return Matrices.through(whitened.transpose(), variance).scalarMultiply(1 / (double) noisy.n());
  }
}
