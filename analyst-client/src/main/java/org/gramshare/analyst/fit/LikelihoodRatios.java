package org.gramshare.analyst.fit;

import static org.gramshare.shared.WarningReason.RATIO_TESTS_DOUBTFUL;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.Warning;
import org.gramshare.shared.text.Numbers;

/**
 * The likelihood-ratio test of each term that R's {@code drop1} would drop.
 *
 * @param tests in the formula's order
 * @param approximate whether the statistics rest on a sample, and so are not exactly those of the
 *     real rows
 * @param warnings reasons to prefer the Wald tests
 */
public record LikelihoodRatios(List<Test> tests, boolean approximate, List<Warning> warnings) {
  /** With this share of a variance from synthesis, a test at 5% can reject 8% of the time. */
  private static final double MUCH_SYNTHESIS = 0.2;

  /**
   * One term's.
   *
   * @param term the term
   * @param chiSquare twice the log of the ratio, over any dispersion
   * @param degreesOfFreedom the number of its coefficients
   * @param pValue from χ²
   * @param aic that of the model without it, where there is one
   */
  public record Test(
      String term, double chiSquare, int degreesOfFreedom, double pValue, OptionalDouble aic) {}

  /** Copies the lists. */
  public LikelihoodRatios {
    tests = List.copyOf(tests);
    warnings = List.copyOf(warnings);
  }

  /** {@code terms} has the term of each column of the model's space. */
  static LikelihoodRatios of(Fit fit, Likelihood likelihood, List<String> terms) {
    Optional<Fit.Deviance> deviance = fit.deviance();
    List<Test> tests = new ArrayList<>();
    for (String term : fit.design().droppableTerms()) {
      List<Integer> others =
          IntStream.range(1, terms.size()).filter(j -> !terms.get(j).equals(term)).boxed().toList();
      int dropped = terms.size() - 1 - others.size();
      double chiSquare = Math.max(0, likelihood.ratioTo(others));
      tests.add(
          new Test(
              term,
              chiSquare,
              dropped,
              Reference.upperTail(chiSquare, dropped, Double.POSITIVE_INFINITY),
              deviance.stream()
                  .mapToDouble(own -> own.aic() + chiSquare - 2 * dropped)
                  .findFirst()));
    }
    return new LikelihoodRatios(
        tests,
        !fit.model().family().isLinear(),
        Stream.concat(spread(fit).stream(), synthesis(fit).stream()).toList());
  }

  private static Optional<Warning> spread(Fit fit) {
    return fit.solution()
        .fitted()
        .filter(
            fitted ->
                !fit.model().family().hasDispersion()
                    && fit.event().isEmpty()
                    && Cautions.isOverdispersed(fitted))
        .map(
            fitted ->
                RATIO_TESTS_DOUBTFUL
                    .warning(
                        "The likelihood-ratio tests take the family's variance to hold, and Pearson's dispersion is %s. Their p-values are too small. Use the Wald tests with robust errors, or without (1 | site) the quasipoisson family."
                            .formatted(Numbers.significant(fitted.pearson(), 3)))
                    .with("dispersion", fitted.pearson()));
  }

  private static Optional<Warning> synthesis(Fit fit) {
    List<String> terms =
        fit.effects().stream()
            // Beyond these p-values, either test gives the same answer.
            .filter(
                effect ->
                    effect.synthesisShare() > MUCH_SYNTHESIS
                        && effect.pValue() > 0.005
                        && effect.pValue() < 0.2)
            .map(Coefficient::term)
            .toList();
    return Optional.of(terms)
        .filter(some -> !some.isEmpty())
        .map(
            some ->
                RATIO_TESTS_DOUBTFUL
                    .warning(
                        "The likelihood-ratio tests do not allow for synthesis, which is over a fifth of the variance of %s. Prefer the Wald tests there."
                            .formatted(String.join(", ", some)))
                    .with("terms", some));
  }
}
