package org.gramshare.custodian.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.GlmEquation;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Sandwich;
import org.gramshare.shared.solver.Search;
import org.gramshare.shared.solver.SeparatingTerms;
import org.hipparchus.linear.RealMatrix;

/**
 * An outcome on some of a table's slots, put to the fitting core: as an equation on the real rows,
 * or on a sample as an analyst would have it. Coefficients are in the basis's coordinates.
 */
record Regression(Table table, DeclaredOutcome outcome, Basis basis) {
  /** The same outcome on other slots. */
  Regression on(int[] slots) {
    return new Regression(table, outcome, new Basis(table.moments(), slots));
  }

  Link link() {
    return outcome.family().link();
  }

  /** t = mean[y z], from the Gram matrix. */
  double[] target() {
    return basis.project(Combination.slot(table.schema().firstSlot(outcome.column())));
  }

  /** Each evaluation is a pass over the table. */
  EstimatingEquation onRealRows() {
    return new GlmEquation(
        link(),
        target(),
        (link, at) -> pass(new EquationSums.Point(basis, link, at, Optional.empty())).side());
  }

  /** What to ask of a pass, for the left side and K at some coefficients. */
  EquationSums.Point withVarianceAt(double[] coefficients) {
    return new EquationSums.Point(basis, link(), coefficients, Optional.of(outcome));
  }

  EquationSums.Sums pass(EquationSums.Point point) {
    return table.aggregate(new EquationSums(List.of(point), table.moments().n())).get(0);
  }

  /** The analyst's fit on a sample, if there is one, searched for from the intercept alone. */
  Optional<double[]> corrected(Rows sample) {
    return corrected(sample, onRealRows().start());
  }

  Optional<double[]> corrected(Rows sample, double[] start) {
    return basis
        .tryAlign(sample)
        .map(aligned -> Newton.SOLVER.solve(GlmEquation.onRows(link(), target(), aligned), start))
        .filter(Search::foundRoot)
        .map(Search::coefficients);
  }

  /** The slots to blame for a search of the real rows that found no root. */
  List<String> separatingTerms(Search failed) {
    double[] moves = basis.toCoefficients().operate(failed.lastStep());
    int[] slots = basis.keptSlots();
    List<Integer> terms =
        SeparatingTerms.among(
            slots.length,
            j -> moves[j + 1] * Math.sqrt(table.moments().covariance(slots[j], slots[j])),
            some -> on(some.stream().mapToInt(j -> slots[j]).toArray()).onRealRows());
    return terms.stream().map(j -> table.schema().slotNames().get(slots[j])).toList();
  }

  /** A fit on a sample beside the real one, whose standard errors follow from its sums. */
  List<DeclaredModel.Comparison> compare(
      double[] real, EquationSums.Sums atReal, double[] corrected) {
    RealMatrix toCoefficients = basis.toCoefficients();
    RealMatrix covariance =
        Sandwich.of(toCoefficients, atReal.side().information(), (double) table.moments().n())
            .covariance(atReal.variance()::orElseThrow);
    double[] realTerms = toCoefficients.operate(real);
    double[] correctedTerms = toCoefficients.operate(corrected);
    List<String> names = table.schema().slotNames();
    int[] slots = basis.keptSlots();
    return IntStream.range(0, basis.size())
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
