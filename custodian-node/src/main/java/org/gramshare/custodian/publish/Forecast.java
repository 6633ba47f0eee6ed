package org.gramshare.custodian.publish;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.WarningReason.WOULD_BE_SWAMPED;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gramshare.custodian.mechanism.Accounting;
import org.gramshare.custodian.noisy.NoisyRelease;
import org.gramshare.custodian.spec.Domain;
import org.gramshare.custodian.synthesis.DeclaredModel;
import org.gramshare.custodian.table.BoundedTable;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.Basis;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.FittedRows;
import org.gramshare.shared.solver.GlmEquation;
import org.gramshare.shared.solver.ModelVariance;
import org.gramshare.shared.solver.Newton;
import org.gramshare.shared.solver.NoiseVariance;
import org.gramshare.shared.solver.RobustVariance;
import org.gramshare.shared.solver.Sandwich;
import org.gramshare.shared.solver.Search;
import org.gramshare.shared.solver.Swamping;
import org.gramshare.shared.solver.VarianceTerm;
import org.hipparchus.linear.RealMatrix;

/**
 * How wide a declared model's intervals would be. It comes from trial releases that are thrown
 * away, and from the real rows. No budget covers either, so it is for the steward's eyes only.
 *
 * @param epsilons the one that was asked for, between its half and its double
 */
public record Forecast(String outcome, Family family, List<Double> epsilons, List<Term> terms) {
  /** The normal quantile of a 95% interval. */
  private static final double QUANTILE = 1.959964;

  static final int ASKED = 1;

  /** Releases at each ε. Near the edge of being swamped, one differs much from the next. */
  public static final int TRIALS = 5;

  /**
   * Half the width of one coefficient's 95% interval.
   *
   * @param exact on the real rows, unless they have no fit
   * @param noisy at each ε, the median of the trials, unless the noise swamps it in most
   * @param swamped the trials at the ε that was asked for in which it does
   */
  public record Term(String name, OptionalDouble exact, List<OptionalDouble> noisy, long swamped) {}

  /** The ε that a dry run tries. */
  static List<Double> around(double epsilon) {
    return List.of(
        Math.max(Accounting.LEAST_EPSILON, epsilon / 2),
        epsilon,
        Math.min(Accounting.MOST_EPSILON, 2 * epsilon));
  }

  /** One for each declared outcome, from the trials at each of those ε. */
  static List<Forecast> of(BoundedTable table, List<List<NoisyRelease>> trials) {
    Domain domain = table.domain();
    Map<String, String> families = new LinkedHashMap<>();
    domain
        .outcomes()
        .forEach((outcome, family) -> families.put(outcome, family.distribution().toString()));
    Rows sample = trials.get(trials.size() - 1).get(0).sample();
    List<DeclaredModel> real =
        table.exact().map(exact -> DeclaredModel.of(families, exact, sample)).orElse(List.of());
    List<String> names =
        Arrays.stream(domain.covariates()).mapToObj(domain.schema().slotNames()::get).toList();
    return domain.outcomes().keySet().stream()
        .map(
            outcome -> {
              Map<String, Double> exact =
                  real.stream()
                      .filter(model -> model.outcome().equals(outcome))
                      .findFirst()
                      .map(DeclaredModel::standardErrors)
                      .orElse(Map.of());
              List<List<Map<String, Double>>> noisy =
                  trials.stream()
                      .map(
                          some ->
                              some.stream()
                                  .map(trial -> standardErrors(domain, outcome, trial))
                                  .toList())
                      .toList();
              return new Forecast(
                  outcome,
                  requireNonNull(domain.outcomes().get(outcome)),
                  trials.stream().map(some -> some.get(0).guarantee().epsilon()).toList(),
                  names.stream()
                      .map(
                          name ->
                              new Term(
                                  name,
                                  halfWidth(List.of(exact), name),
                                  noisy.stream().map(errors -> halfWidth(errors, name)).toList(),
                                  noisy.get(ASKED).stream()
                                      .filter(errors -> !errors.containsKey(name))
                                      .count()))
                      .toList());
            })
        .toList();
  }

  private static OptionalDouble halfWidth(List<Map<String, Double>> trials, String term) {
    return trials.stream()
        .mapToDouble(errors -> QUANTILE * errors.getOrDefault(term, Double.POSITIVE_INFINITY))
        .sorted()
        .skip(trials.size() / 2)
        .filter(Double::isFinite)
        .findFirst();
  }

  /** As an analyst would find them, in the model of every covariate that is not swamped. */
  private static Map<String, Double> standardErrors(
      Domain domain, String outcome, NoisyRelease trial) {
    Moments noisy = trial.moments();
    Family family = requireNonNull(domain.outcomes().get(outcome));
    Basis basis = new Basis(noisy, Swamping.clearSlots(noisy, domain.covariates()));
    Combination response = Combination.slot(domain.slotOf(outcome));
    Optional<FittedRows> fitted =
        basis
            .tryAlign(trial.sample())
            .flatMap(
                aligned -> {
                  GlmEquation equation =
                      GlmEquation.onRows(family.link(), basis.project(response), aligned);
                  return Optional.of(Newton.SOLVER.solve(equation, equation.start()))
                      .filter(Search::foundRoot)
                      .map(root -> new FittedRows(aligned, root.coefficients(), family.link()));
                });
    if (fitted.isEmpty()) {
      return Map.of();
    }
    FittedRows rows = fitted.get();
    double n = (double) noisy.n();
    int m = trial.sample().count();
    VarianceTerm noise =
        new NoiseVariance(
            noisy,
            basis,
            response,
            rows.moment(),
            noisy.noise().orElseThrow().balances().getOrDefault(outcome, 0.0));
    if (Swamping.blurs(family.link(), noise, rows.information(), n)) {
      return Map.of();
    }
    VarianceTerm ofRealRows =
        family.hasDispersion() && family.isLinear()
            ? new ModelVariance(rows, family, basis.residualVariance(response))
            : family.isRobustByDefault()
                ? new RobustVariance(rows, response.values(trial.sample()))
                : new ModelVariance(rows, family, 1);
    RealMatrix covariance =
        Sandwich.of(basis.toCoefficients(), rows.information(), n)
            .covariance(
                () ->
                    ofRealRows
                        .perRow()
                        .add(noise.perRow())
                        .add(
                            Matrices.covariance(rows.influence(rows.leftSide()), m)
                                .scalarMultiply(n / m + 1)));
    int[] slots = basis.keptSlots();
    return IntStream.range(0, slots.length)
        .boxed()
        .collect(
            Collectors.toMap(
                j -> domain.schema().slotNames().get(slots[j]),
                j -> Math.sqrt(covariance.getEntry(j + 1, j + 1)),
                (first, second) -> first));
  }

  /**
   * How many times as wide as on the real rows the median interval is, at the ε that was asked for.
   */
  public OptionalDouble widening() {
    double[] ratios =
        terms.stream()
            .filter(term -> term.exact.isPresent() && term.noisy.get(ASKED).isPresent())
            .mapToDouble(term -> term.noisy.get(ASKED).orElseThrow() / term.exact.orElseThrow())
            .sorted()
            .toArray();
    return ratios.length == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(ratios[ratios.length / 2]);
  }

  Optional<Warning> warning() {
    List<String> swamped = terms.stream().filter(term -> term.swamped > 0).map(Term::name).toList();
    return swamped.isEmpty()
        ? Optional.empty()
        : Optional.of(
            WOULD_BE_SWAMPED
                .warning(
                    "In %d of %d trials the noise swamped %s in the model of %s, and analysts' fits with %s would be refused. Fewer columns, tighter bounds, merged levels or a larger epsilon would help."
                        .formatted(
                            terms.stream().mapToLong(Term::swamped).max().orElseThrow(),
                            TRIALS,
                            swamped.size() == terms.size()
                                ? "every term"
                                : String.join(", ", swamped),
                            outcome,
                            swamped.size() == 1 ? "it" : "them"))
                .with("column", outcome)
                .with("terms", swamped));
  }
}
