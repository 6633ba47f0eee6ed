package org.gramshare.analyst.cli;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.util.ArrayList;
import java.util.List;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.model.Ties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which model to fit, and how. */
public final class ModelOptions {
  @Option(
      names = "--formula",
      required = true,
      paramLabel = "FORMULA",
      description = "As in R: 'y ~ a + b + offset(x)'.")
  private String formula;

  @Option(
      names = "--family",
      paramLabel = "FAMILY",
      description =
          "binomial, poisson, quasipoisson, gamma, exponential, gaussian, mean-only or cox. Surv() needs none.")
  private @Nullable String family;

  @Option(
      names = "--link",
      paramLabel = "LINK",
      description =
          "logit, probit, cauchit, cloglog, log, inverse, identity or arctan (default: as in R).")
  private @Nullable String link;

  @Option(
      names = "--se",
      paramLabel = "KIND",
      description =
          "model or robust (default: model for logistic, linear and Cox regression, else robust).")
  private Glm.@Nullable StandardErrors standardErrors;

  @Option(
      names = "--variance",
      paramLabel = "METHOD",
      description = "The synthesis part: bootstrap (the default) or analytic.")
  private Glm.Variance variance = Glm.Variance.BOOTSTRAP;

  @Option(
      names = "--estimator",
      paramLabel = "KIND",
      description = "${COMPLETION-CANDIDATES} (default: corrected).")
  private Glm.Estimator estimator = Glm.Estimator.CORRECTED;

  @Option(
      names = "--draws",
      paramLabel = "B",
      description = "Bootstrap draws (default: ${DEFAULT-VALUE}).")
  private int draws = 1000;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "The bootstrap's seed (default: ${DEFAULT-VALUE}).")
  private long seed = 1;

  @Option(
      names = "--level",
      paramLabel = "LEVEL",
      description = "The confidence level (default: ${DEFAULT-VALUE}).")
  private double level = 0.95;

  @Option(
      names = "--common-intercept",
      description = "One intercept for all sites, in place of one each.")
  private boolean commonIntercept;

  @Option(
      names = "--ties",
      paramLabel = "METHOD",
      description = "For a Cox model: efron (the default) or breslow.")
  private @Nullable Ties ties;

  @Option(
      names = "--subset",
      paramLabel = "CONDITION",
      description = "Fit one group of releases that were made 'by' a column, as in 'sex == \"F\"'.")
  private @Nullable String subset;

  /** Only so that whoever tries R's argument is told the nearest way. */
  @Option(names = "--weights", hidden = true)
  private @Nullable String weights;

  /**
   * The model.
   *
   * @throws GramshareException if the formula is malformed, or an option is unknown or out of range
   */
  public Glm model() {
    if (weights != null) {
      throw Glm.noWeights();
    }
    if (family == null && !Formula.parse(formula).isSurvival()) {
      throw BAD_OPTION.error(
          "Give --family: binomial for a yes/no outcome, poisson for a count, or gaussian for a measure. 'gramshare fit --help' lists the others.");
    }
    Family named = family == null ? Family.cox() : Family.named(family);
    Glm model = Glm.of(formula, link == null ? named : named.withLink(Link.named(link)));
    model = subset == null ? model : model.subset(subset);
    model = ties == null ? model : model.ties(ties);
    return (standardErrors == null ? model : model.standardErrors(standardErrors))
        .variance(variance)
        .estimator(estimator)
        .draws(draws)
        .seed(seed)
        .level(level)
        .commonIntercept(commonIntercept);
  }

  /** The options that give a model. */
  static List<String> wordsFor(Glm model) {
    List<String> words =
        new ArrayList<>(
            List.of(
                "--formula=" + model.formula(),
                "--family=" + model.family().distribution(),
                "--se=" + model.standardErrors(),
                "--variance=" + model.variance(),
                "--estimator=" + model.estimator(),
                "--draws=" + model.draws(),
                "--seed=" + model.seed(),
                "--level=" + model.level(),
                model.family().isCox()
                    ? "--ties=" + model.ties()
                    : "--link=" + model.family().link().name()));
    model.subset().ifPresent(condition -> words.add("--subset=" + condition));
    if (model.hasCommonIntercept()) {
      words.add("--common-intercept");
    }
    return words;
  }
}
