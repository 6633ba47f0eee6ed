package org.gramshare.validation.roots;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.GlmEquation;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Search;
import org.gramshare.shared.solver.SeparatingTerms;

/**
 * What Gramshare makes of a table: coefficients, or else the terms that it blames.
 *
 * @param terms names of coefficients, where a reference level has one too
 */
record Answer(List<Double> coefficients, List<String> terms, String message) {
  /** The analyst's fit, with the real rows as the sample. */
  static Answer ofAnalyst(AwkwardTable table) {
    SiteData site = new SiteData("site", Moments.of(table.rows()), table.rows());
    try {
      return root(
          Glm.of("y ~ .", table.family()).fitSubsample(List.of(site)).coefficients().stream()
              .map(Coefficient::estimate));
    } catch (GramshareException e) {
      List<String> terms =
          e.reason() == Reason.SEPARATION && e.fields().get("terms") instanceof List<?> blamed
              ? blamed.stream().map(String::valueOf).toList()
              : List.of();
      return new Answer(List.of(), terms, e.getMessage());
    }
  }

  /** The solver alone on the real rows, where no exact count finds separation for it. */
  static Answer ofSolver(AwkwardTable table) {
    Moments moments = Moments.of(table.rows());
    Basis basis = new Basis(moments, IntStream.range(0, moments.width() - 1).toArray());
    EstimatingEquation equation = equation(table, basis);
    Search result = Newton.SOLVER.solve(equation, equation.start());
    if (result.foundRoot()) {
      double[] slopes = basis.slotWeights(result.coefficients());
      double intercept =
          result.coefficients()[0]
              - IntStream.range(0, slopes.length)
                  .mapToDouble(j -> slopes[j] * moments.mean(j))
                  .sum();
      return root(Stream.concat(Stream.of(intercept), Arrays.stream(slopes).boxed()));
    }
    double[] moves = basis.slotWeights(result.lastStep());
    List<Integer> slots =
        SeparatingTerms.among(
            moves.length,
            j -> moves[j] * Math.sqrt(moments.covariance(j, j)),
            terms ->
                equation(table, new Basis(moments, terms.stream().mapToInt(j -> j).toArray())));
    return new Answer(
        List.of(),
        slots.stream().map(table.rows().schema().slotNames()::get).toList(),
        result.ending().toString());
  }

  private static EstimatingEquation equation(AwkwardTable table, Basis basis) {
    Combination outcome = Combination.slot(table.rows().schema().width() - 1);
    return GlmEquation.onRows(
        table.family().link(), basis.project(outcome), basis.whiten(table.rows()));
  }

  private static Answer root(Stream<Double> coefficients) {
    return new Answer(coefficients.toList(), List.of(), "");
  }
}
