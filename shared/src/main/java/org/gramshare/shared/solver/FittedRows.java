package org.gramshare.shared.solver;

import java.util.Arrays;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * A GLM's mean μ on whitened rows z, at coefficients g, and the averages that follow from it. Used
 * by one thread.
 */
public final class FittedRows {
  private final double[][] whitened;
  private final double[] coefficients;
  private final Link link;
  private final double[] predictors;
  private final double[] means;
  private double @Nullable [][] information;

  /** Takes z by column. Neither array is copied. */
  public FittedRows(double[][] whitened, double[] coefficients, Link link) {
    this.whitened = whitened;
    this.coefficients = coefficients;
    this.link = link;
    this.predictors = Kernels.combine(whitened, coefficients);
    this.means = new double[predictors.length];
    Arrays.setAll(means, i -> link.mean(predictors[i]));
  }

  /** z by column, which must not be changed. */
  public double[][] whitened() {
    return whitened;
  }

  /** g. */
  public double[] coefficients() {
    return coefficients.clone();
  }

  /** μ for each row. */
  public double[] means() {
    return means.clone();
  }

  /** These rows' side of the equation. */
  public LeftSide leftSide() {
    return new LeftSide(moment(), this::information);
  }

  /** s = mean[μ z]. */
  public double[] moment() {
    return Kernels.weightedMean(whitened, means);
  }

  /** J = mean[μ' z z']. It is computed once, and must not be changed. */
  public double[][] information() {
    if (information == null) {
      double[] slopes = new double[predictors.length];
      Arrays.setAll(slopes, i -> link.slope(predictors[i]));
      information = Kernels.weightedGram(whitened, slopes);
    }
    return information;
  }

  /**
   * Each row's influence u on the aligned mean[μ z], by column. A row also moves the whitening, and
   * a and b are that effect on η and on z:
   *
   * <pre>
   * aⱼ = zⱼ (Σ_{k&gt;j} zₖgₖ + zⱼgⱼ/2),  bⱼ = zⱼ (Σ_{k&lt;j} zₖsₖ + zⱼsⱼ/2),  u = μz − b − Ja
   * </pre>
   *
   * @param aligned s and J of the rows that are aligned, which may be more than these
   */
  public double[][] influence(LeftSide aligned) {
    double[] moment = aligned.moment();
    double[][] slopes = aligned.information();
    double[][] influence = new double[whitened.length][];
    double[] partial = new double[means.length];
    for (int j = 0; j < whitened.length; j++) {
      Kernels.addScaled(partial, moment[j] / 2, whitened[j]);
      influence[j] = Kernels.times(whitened[j], Kernels.minus(means, partial));
      Kernels.addScaled(partial, moment[j] / 2, whitened[j]);
    }
    Arrays.fill(partial, 0);
    for (int j = whitened.length - 1; j >= 0; j--) {
      Kernels.addScaled(partial, coefficients[j] / 2, whitened[j]);
      double[] onPredictor = Kernels.times(whitened[j], partial);
      for (int k = 0; k < whitened.length; k++) {
        Kernels.addScaled(influence[k], -slopes[k][j], onPredictor);
      }
      Kernels.addScaled(partial, coefficients[j] / 2, whitened[j]);
    }
    return influence;
  }
}
