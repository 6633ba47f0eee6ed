package org.gramshare.shared.solver;

import java.util.Arrays;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.numeric.Kernels;

/** The model's mean on whitened rows z, at coefficients g, and the averages that follow from it. */
public final class FittedRows {
  private final double[][] z;
  private final double[] g;
  private final Link link;
  private final double[] eta;
  private final double[] mu;

  /** Takes z by column. Neither array is copied. */
  public FittedRows(double[][] z, double[] g, Link link) {
    this.z = z;
    this.g = g;
    this.link = link;
    this.eta = Kernels.combine(z, g);
    this.mu = new double[eta.length];
    Arrays.setAll(mu, i -> link.mean(eta[i]));
  }

  /** μ for each row. */
  public double[] means() {
    return mu.clone();
  }

  /** s = mean[μ z]. */
  public double[] moment() {
    return Kernels.weightedMean(z, mu);
  }

  /** J = mean[μ' z z']. */
  public double[][] information() {
    double[] slopes = new double[eta.length];
    Arrays.setAll(slopes, i -> link.slope(eta[i]));
    return Kernels.weightedGram(z, slopes);
  }

  /** mean[(y − μ)² z z']. */
  public double[][] robustMeat(double[] y) {
    double[] squares = new double[mu.length];
    Arrays.setAll(squares, i -> (y[i] - mu[i]) * (y[i] - mu[i]));
    return Kernels.weightedGram(z, squares);
  }

  /** mean[v(μ) z z']. */
  public double[][] modelMeat(Family family) {
    return Kernels.weightedGram(z, Arrays.stream(mu).map(family::variance).toArray());
  }

  /**
   * Each row's influence u on the aligned mean[μ z], by column. A row also moves the whitening, and
   * a and b are that effect on η and on z:
   *
   * <pre>
   * aⱼ = zⱼ (Σ_{k&gt;j} zₖgₖ + zⱼgⱼ/2),  bⱼ = zⱼ (Σ_{k&lt;j} zₖsₖ + zⱼsⱼ/2),  u = μz − b − Ja
   * </pre>
   *
   * @param s {@link #moment()} of the rows that were aligned
   * @param information their {@link #information()}
   */
  public double[][] influence(double[] s, double[][] information) {
    int p = z.length;
    double[][] u = new double[p][];
    double[] partial = new double[mu.length];
    for (int j = 0; j < p; j++) {
      Kernels.addScaled(partial, s[j] / 2, z[j]);
      double[] rest = mu.clone();
      Kernels.addScaled(rest, -1, partial);
      u[j] = Kernels.times(z[j], rest);
      Kernels.addScaled(partial, s[j] / 2, z[j]);
    }
    Arrays.fill(partial, 0);
    for (int j = p - 1; j >= 0; j--) {
      Kernels.addScaled(partial, g[j] / 2, z[j]);
      double[] a = Kernels.times(z[j], partial);
      for (int k = 0; k < p; k++) {
        Kernels.addScaled(u[k], -information[k][j], a);
      }
      Kernels.addScaled(partial, g[j] / 2, z[j]);
    }
    return u;
  }
}
