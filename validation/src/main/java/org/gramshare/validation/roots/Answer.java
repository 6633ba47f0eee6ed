package org.gramshare.validation.roots;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.fit.Coefficient;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Roots;
import org.gramshare.shared.solver.SeparatingTerms;

/**
 * What Gramshare makes of a table: coefficients, or else the terms that it blames.
 *
 * @param terms names of coefficients, where a reference level has one too
 */
record Answer(List<Double> coefficients, List<String> terms, String message) {
  /** A term in a message: x0, f2b, "f2 = b", or "x0 = 1" for a number that is only 0 or 1. */
  private static final Pattern TERM = Pattern.compile("\\b(x\\d|f\\d(?: = )?[a-e])\\b");

  /** The analyst's fit, with the real rows as the sample. */
  static Answer ofAnalyst(AwkwardTable table) {
    SiteData site = new SiteData("site", Moments.of(table.rows()), table.rows());
    try {
      return root(
          Glm.of("y ~ .", table.family()).fitSubsample(List.of(site)).coefficients().stream()
              .map(Coefficient::estimate));
    } catch (GramshareException e) {
      String message = String.valueOf(e.getMessage());
      boolean blames = message.startsWith("Separation") || message.contains("separate");
      return new Answer(
          List.of(),
          TERM.matcher(blames ? message : "")
              .results()
              .map(term -> term.group().replace(" = ", ""))
              .toList(),
          message);
    }
  }

  /** The solver alone on the real rows, where no exact count finds separation for it. */
  static Answer ofSolver(AwkwardTable table) {
    Moments moments = Moments.of(table.rows());
    Basis basis = new Basis(moments, IntStream.range(0, moments.width() - 1).toArray());
    Link link = table.family().link();
    Combination outcome = Combination.slot(moments.width() - 1);
    double[] start = new double[basis.size()];
    start[0] = link.predictor(outcome.mean(moments)).orElseThrow();
    Newton.Result result = Roots.find(link, basis.project(outcome), equation(table, basis), start);
    if (result.ending() == Newton.Ending.ROOT) {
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
            terms -> {
              Basis smaller = new Basis(moments, terms.stream().mapToInt(j -> j).toArray());
              return !Roots.exists(link, smaller.project(outcome), equation(table, smaller));
            });
    return new Answer(
        List.of(),
        slots.stream().map(table.rows().schema().slotNames()::get).toList(),
        result.ending().toString());
  }

  private static BiFunction<Link, double[], Newton.Point> equation(
      AwkwardTable table, Basis basis) {
    double[][] z = basis.whiten(table.rows());
    return (link, b) -> {
      FittedRows fitted = new FittedRows(z, b, link);
      return new Newton.Point(fitted.moment(), fitted::information);
    };
  }

  private static Answer root(Stream<Double> coefficients) {
    return new Answer(coefficients.toList(), List.of(), "");
  }
}
