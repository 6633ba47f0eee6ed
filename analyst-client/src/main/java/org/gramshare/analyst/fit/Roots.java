package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_ROOT;
import static org.gramshare.shared.Reason.OUTSIDE_LINK;
import static org.gramshare.shared.Reason.SEPARATION;
import static org.gramshare.shared.WarningReason.NEAR_SEPARATION;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.solver.EstimatingEquation;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.Search;
import org.gramshare.shared.solver.SeparatingTerms;

/** Finds a pooled equation's root, or the terms that are to blame if there is none. */
final class Roots {
  private Roots() {}

  /**
   * The root b.
   *
   * @param equationOf the equation of this problem, or of one with fewer columns
   * @param remark takes what the analyst should know about the root
   * @throws GramshareException if there is none
   */
  static double[] find(
      Problem problem,
      Function<Problem, EstimatingEquation> equationOf,
      double[] start,
      Consumer<Warning> remark) {
    Search search = Newton.SOLVER.solve(equationOf.apply(problem), start);
    if (search.foundRoot() && search.flat()) {
      remark.accept(
          NEAR_SEPARATION.warning(
              "Near separation: the data hardly bound some coefficient, so its estimate and its huge standard error mean nothing. Leave that term out, or merge its levels."));
    }
    return switch (search.ending()) {
      case ROOT -> search.coefficients();
      case DIVERGED -> throw noRoot(separating(problem, equationOf, search.lastStep()));
      case OVERFLOWED ->
          throw OUTSIDE_LINK.error(
              "The fitted mean overflows, or leaves the range of the %s link. Check that any offset is on the link's scale, or choose another link."
                  .formatted(problem.model().family().link()));
    };
  }

  /** Columns that leave no root by themselves, and of which none can be spared. */
  private static List<String> separating(
      Problem problem, Function<Problem, EstimatingEquation> equationOf, double[] step) {
    ModelSpace space = problem.space();
    double[] moves = space.toCoefficients().operate(step);
    List<Integer> columns = space.kept().subList(1, space.rank());
    return SeparatingTerms.among(
            columns.size(),
            term -> moves[term + 1] * space.spread(columns.get(term)),
            terms -> equationOf.apply(problem.withOnly(terms.stream().map(columns::get).toList())))
        .stream()
        .map(term -> problem.names().get(columns.get(term)))
        .toList();
  }

  private static GramshareException noRoot(List<String> terms) {
    if (terms.isEmpty()) {
      return NO_ROOT.error(
          "The equation has no root, even for the intercept alone. Check that any offset is on the link's scale, or choose another link.");
    }
    return SEPARATION
        .error(
            ("The equation has no root: %s, so %s without bound. Leave %s out, merge levels, or choose another"
                    + " link. If the real rows are not separated, the sample is too thin there: ask the custodian for a larger one.")
                .formatted(
                    SeparatingTerms.sentence(terms),
                    terms.size() == 1 ? "its coefficient runs off" : "their coefficients run off",
                    terms.size() == 1 ? "that term" : "one of them"))
        .with("terms", terms);
  }
}
