package org.gramshare.custodian.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Sandwich;
import org.gramshare.shared.solver.Search;
import org.gramshare.shared.solver.SeparatingTerms;
import org.hipparchus.linear.RealMatrix;

/**
 * An outcome on some of a table's slots, put to the fitting core: as an equation on the real rows,
 * or on a sample as an analyst would have it. Coefficients are in the basis's coordinates.
 */
sealed interface Regression permits GlmRegression, CoxRegression {
  Table table();

  DeclaredOutcome outcome();

  Basis basis();

  /** The same outcome on other slots. */
  Regression on(int[] slots);

  /** t, from the Gram matrix. */
  double[] target();

  /** Each evaluation passes over the table. */
  EstimatingEquation onRealRows();

  /** The real rows' left side and K. */
  EquationSums.Sums sums(double[] coefficients);

  /** The analyst's equation. Empty if the sample cannot give one. */
  Optional<EstimatingEquation> onSample(Rows sample);

  /** What a sample should match, given the real fit and the real rows' sums there. */
  Balancer.Target balanceTarget(double[] coefficients, EquationSums.Sums sums);

  /** The {@link #sums} of several on one table, each at its own coefficients. GLMs share a pass. */
  static List<EquationSums.Sums> sums(List<Regression> all, List<double[]> coefficients) {
    Table table = all.get(0).table();
    IntStream each = IntStream.range(0, all.size());
    return all.stream().allMatch(GlmRegression.class::isInstance)
        ? table.aggregate(
            new EquationSums(
                each.mapToObj(k -> ((GlmRegression) all.get(k)).withVarianceAt(coefficients.get(k)))
                    .toList(),
                table.moments().n()))
        : each.parallel().mapToObj(k -> all.get(k).sums(coefficients.get(k))).toList();
  }

  /** The analyst's fit on a sample, if there is one, searched for from the intercept alone. */
  default Optional<double[]> corrected(Rows sample) {
    return corrected(sample, onRealRows().start());
  }

  default Optional<double[]> corrected(Rows sample, double[] start) {
    return onSample(sample)
        .map(
            equation ->
                Newton.SOLVER.solve(
                    equation,
                    outcome().family().isCox() ? start : Secant.approach(equation, start)))
        .filter(Search::foundRoot)
        .map(Search::coefficients);
  }

  /** The slots to blame for a search of the real rows that found no root. */
  default List<String> separatingTerms(Search failed) {
    double[] moves = basis().toCoefficients().operate(failed.lastStep());
    int[] slots = basis().keptSlots();
    List<Integer> terms =
        SeparatingTerms.among(
            slots.length,
            j -> moves[j + 1] * Math.sqrt(table().moments().covariance(slots[j], slots[j])),
            some -> on(some.stream().mapToInt(j -> slots[j]).toArray()).onRealRows());
    return terms.stream().map(j -> table().schema().slotNames().get(slots[j])).toList();
  }

  /** A fit on a sample beside the real one, whose standard errors follow from its sums. */
  default List<DeclaredModel.Comparison> compare(
      double[] real, EquationSums.Sums atReal, double[] corrected) {
    RealMatrix toCoefficients = basis().toCoefficients();
    RealMatrix covariance =
        Sandwich.of(toCoefficients, atReal.side().information(), (double) table().moments().n())
            .covariance(atReal.variance()::orElseThrow);
    double[] realTerms = toCoefficients.operate(real);
    double[] correctedTerms = toCoefficients.operate(corrected);
    List<String> names = table().schema().slotNames();
    int[] slots = basis().keptSlots();
    return IntStream.range(outcome().family().isCox() ? 1 : 0, basis().size())
        .mapToObj(
            j ->
                new DeclaredModel.Comparison(
                    j == 0 ? "(Intercept)" : names.get(slots[j - 1]),
                    realTerms[j],
                    correctedTerms[j],
                    Math.sqrt(covariance.getEntry(j, j))))
        .toList();
  }
}
