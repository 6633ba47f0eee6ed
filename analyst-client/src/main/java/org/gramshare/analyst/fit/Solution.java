package org.gramshare.analyst.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.Warning;
import org.gramshare.shared.numeric.Kernels;
import org.hipparchus.linear.RealMatrix;

/** Estimates with their covariance, and the interval of any linear combination of them. */
final class Solution {
  private final List<String> names;
  private final double[] estimates;
  private final Sandwich sandwich;
  private final List<Warning> remarks;

  Solution(List<String> names, double[] estimates, Sandwich sandwich, List<Warning> remarks) {
    this.names = names;
    this.estimates = estimates;
    this.sandwich = sandwich;
    this.remarks = List.copyOf(remarks);
  }

  List<String> names() {
    return names;
  }

  double[] estimates() {
    return estimates.clone();
  }

  Sandwich sandwich() {
    return sandwich;
  }

  List<Warning> remarks() {
    return remarks;
  }

  List<Coefficient> coefficients(double level) {
    Reference reference = new Reference(sandwich.degreesOfFreedom(), level);
    return IntStream.range(0, names.size())
        .mapToObj(
            j ->
                reference.coefficient(
                    names.get(j),
                    estimates[j],
                    sandwich.covariance().getEntry(j, j),
                    sandwich.synthesis().getEntry(j, j)))
        .toList();
  }

  /** w'β + constant. */
  Coefficient combine(String name, double[] weights, double constant, double level) {
    return new Reference(sandwich.degreesOfFreedom(), level)
        .coefficient(
            name,
            Kernels.dot(weights, estimates) + constant,
            form(sandwich.covariance(), weights),
            form(sandwich.synthesis(), weights));
  }

  private static double form(RealMatrix matrix, double[] weights) {
    return Kernels.dot(weights, matrix.operate(weights));
  }
}
