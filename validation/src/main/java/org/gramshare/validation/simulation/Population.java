package org.gramshare.validation.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.custodian.synthesis.Cart;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.random.RandomDataGenerator;

/** Where simulated tables come from. */
public record Population(Response response, Covariates covariates) {
  /** Site k has its own intercept and shifted covariates. Site 0 is the paper's setting. */
  public Rows draw(int site, int n, SplittableRandom seeds) {
    RandomDataGenerator random = new RandomDataGenerator(seeds.nextLong());
    double[] beta = covariates.coefficients();
    double[][] columns = new double[beta.length][n];
    double[] x = new double[beta.length];
    x[0] = 1;
    for (int i = 0; i < n; i++) {
      covariates.draw(x, random);
      for (int j = 1; j < x.length; j++) {
        x[j] += 0.25 * site * (j % 3 - 1);
        columns[j - 1][i] = x[j];
      }
      columns[Covariates.COUNT][i] = response.draw(Kernels.dot(x, beta) + siteEffect(site), random);
    }
    return Rows.of(
        new Schema(
            IntStream.range(0, columns.length)
                .mapToObj(
                    j -> Column.describing(j < Covariates.COUNT ? "x" + (j + 1) : "y", columns[j]))
                .toList()),
        columns);
  }

  /** The true coefficients, with the later sites' intercepts last. */
  public double[] truth(int sites) {
    return DoubleStream.concat(
            Arrays.stream(covariates.coefficients()),
            IntStream.range(1, sites).mapToDouble(Population::siteEffect))
        .toArray();
  }

  /** The built-in generator, trained on some rows. */
  public static Cart generator(Rows real, boolean balanced) {
    return new Cart(
        real, Set.of(Covariates.COUNT), List.of(), Cart.leafRows(real.count(), balanced));
  }

  private static double siteEffect(int site) {
    return -0.3 * site;
  }

  @Override
  public String toString() {
    return response + ", " + covariates;
  }
}
