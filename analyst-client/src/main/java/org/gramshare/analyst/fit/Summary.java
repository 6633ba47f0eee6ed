package org.gramshare.analyst.fit;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.Internal;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.model.Ties;
import org.gramshare.shared.text.Escapes;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.TextTable;

/** A fit as text. */
@Internal
public final class Summary {
  private Summary() {}

  static String withWarnings(Fit fit) {
    return of(fit)
        + fit.warnings().stream()
            .map(warning -> "Warning: " + Escapes.terminal(warning) + "\n")
            .collect(joining());
  }

  /** The tables and notes. The warnings are left to the caller. */
  public static String of(Fit fit) {
    StringBuilder text = new StringBuilder();
    facts(fit)
        .forEach(
            (label, fact) ->
                text.append(
                    String.format(Locale.ROOT, "%-10s%s\n", label + ":", Escapes.terminal(fact))));
    text.append("\nCoefficients:\n").append(table(fit, fit.coefficients(), informing(fit)));
    text.append("---\nSignif. codes:  0 '***' 0.001 '**' 0.01 '*' 0.05 '.' 0.1 ' ' 1\n");
    fit.variance()
        .ifPresent(
            unused ->
                text.append(
                    "Synthesis: the share of the variance that comes from not having the real rows.\n"));
    if (fit.imputations() > 1) {
      text.append(
          "FMI: the fraction of the information that is missing, for want of the imputed values.\n");
    }
    if (isNoisy(fit)) {
      text.append(
          "Noise: the share of the variance that comes from the noise of differential privacy.\n");
    }
    text.append(
        informedBy(fit).stream().map(line -> Escapes.terminal(line) + "\n").collect(joining()));

    List<Coefficient> slopes =
        fit.coefficients().stream().filter(row -> !row.term().equals(Design.INTERCEPT)).toList();
    if (fit.ratioName().isPresent() && !slopes.isEmpty()) {
      text.append('\n').append(ratios(fit, slopes));
    }
    List<Fit.WaldTest> joint =
        fit.waldTests().stream().filter(test -> test.degreesOfFreedom() > 1).toList();
    if (!joint.isEmpty()) {
      TextTable tests = new TextTable("lrrr", "Joint Wald test", "Chisq", "Df", "p");
      joint.forEach(
          test ->
              tests.add(
                  test.term(),
                  Numbers.fixed(test.chiSquare(), 2),
                  String.valueOf(test.degreesOfFreedom()),
                  probability(test.pValue())));
      text.append('\n').append(tests);
    }
    List<String> closing =
        Stream.concat(goodness(fit).stream(), fit.notes().stream().map(note -> "Note: " + note))
            .toList();
    return text
        + (closing.isEmpty()
            ? ""
            : closing.stream().map(Escapes::terminal).collect(joining("\n", "\n", "\n")));
  }

  /** The sites that inform each effect, if several released under a plan. Otherwise nothing. */
  public static Map<String, List<String>> informing(Fit fit) {
    return fit.sites().size() > 1
            && fit.releases().stream().anyMatch(release -> release.plan().isPresent())
        ? fit.informingSites()
        : Map.of();
  }

  private static List<String> informedBy(Fit fit) {
    List<String> lines = new ArrayList<>();
    informing(fit)
        .forEach(
            (term, sites) -> {
              if (sites.size() < fit.sites().size()) {
                lines.add("  " + term + ": " + String.join(", ", sites));
              }
            });
    if (!informing(fit).isEmpty()) {
      lines.add(
          0,
          "Sites: how many inform the effect."
              + (lines.isEmpty() ? "" : " Where not all do, they are"));
    }
    return lines;
  }

  /** What was fitted, on what, and how, by label. */
  public static Map<String, String> facts(Fit fit) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Formula", fit.model().formula());
    facts.put(
        "Family",
        fit.model().family()
            + (fit.model().family().isCox() ? ", with %s's ties".formatted(ties(fit)) : "")
            + fit.event()
                .map(event -> "; the event is " + fit.outcome() + " = " + event)
                .orElse(""));
    fit.model().subset().ifPresent(condition -> facts.put("Subset", condition));
    facts.put(
        "Sites",
        fit.sites().stream()
            .map(
                site ->
                    "%s (n %s %s, m = %s)"
                        .formatted(
                            fit.strata()
                                .map(
                                    strata ->
                                        "a consortium of %,d, led by %s"
                                            .formatted(strata.sites(), site.site()))
                                .orElse(site.site()),
                            site.moments().noise().isPresent() ? "about" : "=",
                            Numbers.count(site.moments().n()),
                            Numbers.count(site.sample().count())))
            .collect(joining(", ")));
    if (fit.model().family().isCox()) {
      facts.put(
          "Events",
          Numbers.count(fit.events().orElseThrow())
              + (fit.sites().size() > 1 ? "; each site has its own baseline hazard" : ""));
    }
    if (!fit.guarantees().isEmpty()) {
      facts.put(
          "Privacy",
          fit.guarantees().entrySet().stream()
              .map(site -> site.getValue() + " at " + site.getKey())
              .collect(joining("; ")));
    }
    fit.randomIntercept()
        .ifPresent(
            unused -> facts.put("Random", "an intercept for each site, by " + mixedMethod(fit)));
    if (fit.imputations() > 1) {
      facts.put("Imputed", fit.imputations() + " times, and combined by Rubin's rules");
    }
    if (fit.model().estimator() != Glm.Estimator.CORRECTED) {
      facts.put("Estimator", fit.model().estimator().toString());
    }
    String kind =
        fit.model().standardErrors() == Glm.StandardErrors.ROBUST
            ? (fit.model().family().isCox() ? "robust" : "robust (HC0)")
            : "model-based";
    facts.put(
        "Variance",
        kind
            + fit.variance()
                .map(
                    method ->
                        method == Glm.Variance.ANALYTIC
                            ? ", plus synthesis in closed form"
                            : ", plus synthesis by %s bootstrap draws (seed %d)"
                                .formatted(Numbers.count(fit.model().draws()), fit.model().seed()))
                .orElse(
                    fit.model().family().isLinear()
                            && fit.model().estimator() != Glm.Estimator.NAIVE
                            && !isNoisy(fit)
                            && fit.imputations() == 1
                        ? (isRounded(fit)
                            ? "; the coefficients are from the Gram matrix and the sites' rounded totals"
                            : "; the coefficients are exact, from the Gram matrix")
                        : "")
            + (isNoisy(fit) ? ", plus the noise" : ""));
    return facts;
  }

  /** How a random intercept's variance was estimated. */
  public static String mixedMethod(Fit fit) {
    return fit.model().family().isLinear()
        ? "restricted maximum likelihood"
        : "Laplace's approximation to the likelihood";
  }

  /** Whether the coefficients each have degrees of freedom of their own. */
  public static boolean hasOwnDegrees(Fit fit) {
    return fit.randomIntercept().isPresent() || fit.imputations() > 1;
  }

  /** Whose method a Cox model has for ties. */
  public static String ties(Fit fit) {
    return fit.model().ties() == Ties.EFRON ? "Efron" : "Breslow";
  }

  /** Whether the standard errors allow for the noise in some private release. */
  public static boolean isNoisy(Fit fit) {
    return !fit.guarantees().isEmpty() && fit.model().estimator() != Glm.Estimator.NAIVE;
  }

  /**
   * Whether the fit rests on a consortium's rounded totals, so that not even a linear one is exact.
   */
  public static boolean isRounded(Fit fit) {
    return fit.strata().isPresent() && !fit.model().hasCommonIntercept();
  }

  /** The dispersion, or for a linear model σ, R² and F, and then any deviance, one line each. */
  public static List<String> goodness(Fit fit) {
    return Stream.concat(
            spread(fit).stream(), fit.deviance().map(deviance -> deviance(fit, deviance)).stream())
        .toList();
  }

  private static String deviance(Fit fit, Fit.Deviance deviance) {
    boolean exact = fit.model().family().isLinear();
    return "%s%s: %s on %d degrees of freedom%s. AIC: %s"
        .formatted(
            fit.randomIntercept().isPresent() ? "-2 log-likelihood at its maximum" : "Deviance",
            exact ? "" : " (approximate)",
            exact && fit.randomIntercept().isEmpty()
                ? Numbers.significant(deviance.residual(), 6)
                : Numbers.fixed(deviance.residual(), 1),
            deviance.degreesOfFreedom(),
            deviance.ofNull().stream()
                .mapToObj(
                    own ->
                        "; null, " + (exact ? Numbers.significant(own, 6) : Numbers.fixed(own, 1)))
                .collect(joining()),
            Numbers.fixed(deviance.aic(), 1));
  }

  private static List<String> spread(Fit fit) {
    if (fit.randomIntercept().isPresent()) {
      return List.of(
          "Standard deviation of the sites' intercepts: "
              + Numbers.significant(fit.randomIntercept().get().deviation())
              + fit.dispersion().stream()
                  .mapToObj(phi -> "; of the residuals: " + Numbers.significant(Math.sqrt(phi)))
                  .collect(joining()));
    }
    if (fit.linear().isEmpty()) {
      return fit.dispersion().stream()
          .mapToObj(phi -> "Dispersion: " + Numbers.significant(phi))
          .toList();
    }
    Fit.Linear linear = fit.linear().get();
    String sigma =
        "Residual standard error: "
            + Numbers.significant(linear.sigma())
            + " on "
            + linear.degreesOfFreedom()
            + " degrees of freedom";
    return Double.isNaN(linear.f())
        ? List.of(sigma)
        : List.of(
            sigma,
            "Multiple R-squared: "
                + Numbers.significant(linear.rSquared())
                + ", Adjusted R-squared: "
                + Numbers.significant(linear.adjustedRSquared()),
            "F-statistic: %s on %d and %d DF, p-value: %s"
                .formatted(
                    Numbers.significant(linear.f()),
                    isNoisy(fit)
                        ? fit.coefficients().size() - 1
                        : fit.n() - linear.degreesOfFreedom() - 1,
                    linear.degreesOfFreedom(),
                    probability(linear.pValue())));
  }

  /** Coefficients or contrasts, on the scale of the linear predictor. */
  public static TextTable table(Fit fit, List<Coefficient> rows) {
    return table(fit, rows, Map.of());
  }

  private static TextTable table(
      Fit fit, List<Coefficient> rows, Map<String, List<String>> informing) {
    String letter = fit.dispersion().isPresent() || hasOwnDegrees(fit) ? "t" : "z";
    boolean synthetic = fit.variance().isPresent();
    TextTable table =
        new TextTable(
            "lrrrrrlrrrrrr",
            "",
            "Estimate",
            "Std. Error",
            hasOwnDegrees(fit) ? "df" : "",
            letter + " value",
            "Pr(>|" + letter + "|)",
            "",
            tail(fit, -1),
            tail(fit, 1),
            synthetic ? "Synthesis" : "",
            isNoisy(fit) ? "Noise" : "",
            fit.imputations() > 1 ? "FMI" : "",
            informing.isEmpty() ? "" : "Sites");
    for (Coefficient row : rows) {
      table.add(
          row.term(),
          Numbers.significant(row.estimate()),
          Numbers.significant(row.standardError()),
          !hasOwnDegrees(fit)
              ? ""
              : Double.isInfinite(row.degreesOfFreedom())
                  ? "Inf"
                  : Numbers.fixed(row.degreesOfFreedom(), row.degreesOfFreedom() < 100 ? 1 : 0),
          Numbers.fixed(row.statistic(), 3),
          probability(row.pValue()),
          stars(row.pValue()),
          Numbers.significant(row.low()),
          Numbers.significant(row.high()),
          synthetic ? Numbers.fixed(100 * row.synthesisShare(), 1) + "%" : "",
          isNoisy(fit) ? Numbers.fixed(100 * row.noiseShare(), 1) + "%" : "",
          fit.imputations() > 1 ? Numbers.fixed(100 * row.missingInformation(), 1) + "%" : "",
          informing.containsKey(row.term())
              ? String.valueOf(informing.get(row.term()).size())
              : "");
    }
    return table;
  }

  /**
   * Coefficients or contrasts as ratios.
   *
   * @throws java.util.NoSuchElementException if the fit has no {@link Fit#ratioName}
   */
  public static TextTable ratios(Fit fit, List<Coefficient> rows) {
    TextTable table =
        new TextTable("lrrr", "", fit.ratioName().orElseThrow(), tail(fit, -1), tail(fit, 1));
    rows.forEach(
        row ->
            table.add(
                row.term(),
                ratio(row.estimate(), row),
                ratio(row.low(), row),
                ratio(row.high(), row)));
    return table;
  }

  /** exp(value), with enough digits to tell the interval's ends apart. */
  public static String ratio(double value, Coefficient of) {
    int digits = (int) Math.max(4, Math.min(10, 2 - Math.floor(Math.log10(of.standardError()))));
    // Just below 1 it takes one digit fewer to show as many decimals.
    return Math.abs(value) > 700
        ? "overflow"
        : Numbers.significant(Math.exp(value), value < 0 ? digits - 1 : digits);
  }

  /** "2.5 %" for side −1, and "97.5 %" for side 1. */
  public static String tail(Fit fit, int side) {
    return Levels.plain(Math.round(5e5 * (1 + side * fit.model().level())) / 1e4) + " %";
  }

  private static String stars(double p) {
    return p < 0.001 ? "***" : p < 0.01 ? "**" : p < 0.05 ? "*" : p < 0.1 ? "." : "";
  }

  /** A p-value, as R prints it. */
  public static String probability(double value) {
    return value < 2e-16 ? "<2e-16" : Numbers.significant(value, 3);
  }
}
