package org.gramshare.shared.solver;

import java.util.Arrays;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** K = φ mean[v(μ) z z'], from the family's variance function v and the dispersion φ. */
public record ModelVariance(FittedRows rows, Family family, double dispersion)
    implements VarianceTerm {
  @Override
  public RealMatrix perRow() {
    // A canonical link that increases has μ' = v, so J serves.
    boolean slopeIsVariance = family.isCanonical() && !family.link().equals(Link.INVERSE);
    return MatrixUtils.createRealMatrix(
            slopeIsVariance
                ? rows.information()
                : Kernels.weightedGram(
                    rows.whitened(), Arrays.stream(rows.means()).map(family::variance).toArray()))
        .scalarMultiply(dispersion);
  }
}
