package org.gramshare.validation.privacy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.SiteData;
import org.gramshare.validation.simulation.Performance;

/**
 * One model's fits on many private releases.
 *
 * @param fits none for a release on which the model was refused
 */
public record NoisyFits(List<List<Coefficient>> fits) {
  /** No coefficients if the model cannot be estimated. */
  static List<Coefficient> attempt(Glm model, List<SiteData> sites) {
    try {
      return model.variance(Glm.Variance.ANALYTIC).fitUnverified(sites).coefficients();
    } catch (GramshareException e) {
      if (e.kind() != GramshareException.Kind.NOT_ESTIMABLE) {
        throw e;
      }
      return List.of();
    }
  }

  /** Against some true coefficients. */
  public Performance against(double[] truth) {
    return new Performance(truth, fits);
  }

  /** The same fits, with intervals that leave the noise out. */
  public NoisyFits withoutNoise() {
    return scaled(found -> 1 - found.noiseShare());
  }

  /** With intervals for all that the real rows' fit would not have. */
  public NoisyFits onlyRelease() {
    return scaled(found -> found.noiseShare() + found.synthesisShare());
  }

  /** With intervals for the noise alone. */
  public NoisyFits onlyNoise() {
    return scaled(Coefficient::noiseShare);
  }

  private NoisyFits scaled(ToDoubleFunction<Coefficient> share) {
    return new NoisyFits(
        fits.stream()
            .map(
                fit ->
                    fit.stream()
                        .map(
                            found -> {
                              double factor = Math.sqrt(share.applyAsDouble(found));
                              double reach = factor * (found.high() - found.estimate());
                              return new Coefficient(
                                  found.term(),
                                  found.estimate(),
                                  factor * found.standardError(),
                                  Double.NaN,
                                  Double.NaN,
                                  found.estimate() - reach,
                                  found.estimate() + reach,
                                  0);
                            })
                        .toList())
            .toList());
  }
}
