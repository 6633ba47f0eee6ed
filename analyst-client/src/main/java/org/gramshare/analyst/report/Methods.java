package org.gramshare.analyst.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gramshare.analyst.fit.Fit;
import org.gramshare.analyst.fit.Glm;
import org.gramshare.analyst.fit.MetaAnalysis;
import org.gramshare.analyst.fit.PlanStanding;
import org.gramshare.analyst.fit.Results;
import org.gramshare.analyst.fit.Summary;
import org.gramshare.shared.cli.Launcher;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.text.Numbers;

/** A methods paragraph for a manuscript, true to how the fit was made. */
final class Methods {
  private Methods() {}

  static String paragraph(Results results) {
    Fit fit = results.fit();
    Glm model = fit.model();
    int sites = fit.strata().map(Strata::sites).orElse(fit.sites().size());

    List<String> sentences = new ArrayList<>();
    sentences.add(
        "We modelled %s%s%s in %s people%s at %s with %s%s."
            .formatted(
                model.family().isCox() ? "the time to " : "",
                fit.outcome(),
                fit.event()
                    .filter(event -> !event.equals("1"))
                    .map(event -> " (event: " + event + ")")
                    .orElse(""),
                (fit.guarantees().isEmpty() ? "" : "about ") + Numbers.count(fit.n()),
                model.subset().map(condition -> " (those with " + condition + ")").orElse(""),
                sites == 1 ? "one site" : sites + " sites",
                model.family().isCox()
                    ? "Cox regression (%s events, %s's method for ties)"
                        .formatted(Numbers.count(fit.events().orElseThrow()), Summary.ties(fit))
                    : "a generalised linear model (%s family, %s link)"
                        .formatted(model.family().distribution(), model.family().link()),
                sites == 1 ? "" : ", with " + intercepts(fit, sites)));
    sentences.add(
        fit.strata().isPresent()
            ? "No patient rows left a site: the Gram matrices of their complete rows were added in a secure sum, which was released with the larger sites' rounded totals and a synthetic sample (%s rows). We verified each site's signed statement."
                .formatted(Numbers.count(fit.sites().get(0).sample().count()))
            : "No patient rows left a site: each released the Gram matrix of its %s rows and a synthetic sample (%s rows in all), whose signatures we verified."
                .formatted(
                    imputation(fit).isPresent() ? "complete or imputed" : "complete",
                    Numbers.count(
                        fit.sites().stream().mapToLong(site -> site.sample().count()).sum())));
    caps(fit).ifPresent(sentences::add);
    imputation(fit).ifPresent(sentences::add);
    sentences.addAll(privacy(fit));
    results
        .standing()
        .ifPresent(
            standing ->
                sentences.add(
                    standing.timing() == PlanStanding.Timing.BEFORE_ANY_RELEASE
                        ? "The model was fixed in a signed plan before any site released data"
                            + (standing.sitesAsPlanned()
                                ? "."
                                : ", though its sites were chosen later.")
                        : "The model was specified after data had been released."));
    if (Summary.informing(fit).values().stream().anyMatch(informing -> informing.size() < sites)) {
      sentences.add(
          "Each level's effect was estimated from the sites that had it and kept it apart. A level that a site had to merge was given a coefficient of that site's own.");
    }
    sentences.add(estimator(fit));
    sentences.add(
        "Standard errors were %s%s, and we report %s Wald confidence intervals."
            .formatted(
                model.standardErrors() == Glm.StandardErrors.ROBUST
                    ? "robust (sandwich)"
                    : "model-based",
                fit.variance()
                        .map(
                            method ->
                                " and included the variance due to synthesis, estimated "
                                    + (method == Glm.Variance.BOOTSTRAP
                                        ? "from "
                                            + Numbers.count(model.draws())
                                            + " bootstrap draws"
                                        : "in closed form"))
                        .orElse("")
                    + (Summary.isNoisy(fit)
                        ? ", with the variance of the privacy noise added"
                        : ""),
                AnalystReport.percent(fit)));
    results
        .groupFits()
        .ifPresent(
            fits ->
                sentences.add(
                    "We also fitted each group of "
                        + fits.column()
                        + " by itself, and compared their effects by Wald tests."));
    results
        .ratios()
        .ifPresent(
            ratios ->
                sentences.add(
                    "Terms were also tested by likelihood ratios"
                        + (ratios.approximate()
                            ? ", which were approximated from the samples."
                            : ".")));
    if (!model.family().isCanonical()) {
      sentences.add(
          "With this link the estimator is consistent, but is not the maximum-likelihood estimator.");
    }
    if (sites > 1 && results.siteFits().isPresent()) {
      sentences.add(
          "We also fitted each site alone, and described heterogeneity by Cochran's Q and I², with τ² estimated by "
              + (results.meta() == MetaAnalysis.Method.REML
                  ? "restricted maximum likelihood."
                  : "the method of DerSimonian and Laird."));
    }
    sentences.add("The analysis used Gramshare " + Launcher.Version.number() + ".");
    return String.join(" ", sentences);
  }

  private static String intercepts(Fit fit, int sites) {
    if (fit.model().family().isCox()) {
      return "a baseline hazard for each site";
    }
    if (fit.randomIntercept().isPresent()) {
      return "a normally distributed random intercept for sites, fitted by %s, with Satterthwaite's degrees of freedom"
          .formatted(Summary.mixedMethod(fit));
    }
    return fit.coefficients().size() == fit.design().names().size()
        ? "one intercept for all sites"
        : fit.strata()
            .flatMap(Strata::shared)
            .map(
                shared ->
                    "an intercept for each of the %d larger sites and one for the rest"
                        .formatted(sites - shared.members().size()))
            .orElse("an intercept for each site");
  }

  /** A cap changes what a slope means, and a reader of the paper cannot see the notes. */
  private static Optional<String> caps(Fit fit) {
    String columns =
        fit.design().measuredColumns().stream()
            .filter(
                column ->
                    fit.releases().stream()
                        .flatMap(
                            release -> release.disclosure().specChanges().about(column).stream())
                        .anyMatch(
                            change ->
                                change instanceof Change.TopCoded
                                    || change instanceof Change.BottomCoded))
            .collect(joining(", "));
    return Optional.of(columns)
        .filter(some -> !some.isEmpty())
        .map(
            "Values of %s beyond set bounds were moved to those bounds before release."::formatted);
  }

  private static Optional<String> imputation(Fit fit) {
    String columns =
        fit.design().measuredColumns().stream()
            .filter(
                column ->
                    fit.releases().stream()
                        .anyMatch(
                            release -> release.disclosure().specChanges().imputedShare(column) > 0))
            .collect(joining(", "));
    return Optional.of(columns)
        .filter(some -> !some.isEmpty())
        .map(
            some ->
                "Missing values of %s were taken to be missing at random, and imputed within sites by chained equations, with predictive mean matching for numbers and logistic models for factors, from all the released columns, outcomes included. %s"
                    .formatted(
                        some,
                        fit.imputations() > 1
                            ? "We combined %d imputations by Rubin's rules. For privacy, a value that few people lacked was the same in all."
                                .formatted(fit.imputations())
                            : "Few people lacked them, so for privacy they were imputed once."));
  }

  private static List<String> privacy(Fit fit) {
    if (fit.guarantees().isEmpty()) {
      return List.of();
    }
    Map<Guarantee, List<String>> sites = new LinkedHashMap<>();
    fit.guarantees()
        .forEach(
            (site, guarantee) ->
                sites.computeIfAbsent(guarantee, unused -> new ArrayList<>()).add(site));
    List<String> sentences = new ArrayList<>();
    sentences.add(
        sites.entrySet().stream()
            .map(
                same ->
                    "ε = %s and δ = %s at %s"
                        .formatted(
                            Levels.plain(same.getKey().epsilon()),
                            same.getKey().deltaText(),
                            String.join(", ", same.getValue())))
            .collect(
                Collectors.joining(
                    "; ",
                    "The release was differentially private for one person added or removed, with ",
                    ".")));
    sentences.add(
        "There, values were held to bounds that were fixed beforehand, rows with extreme covariates were given less weight, discrete Gaussian noise was added to every sum, and the sample was made from the noisy sums alone.");
    List<String> exact =
        fit.sites().stream()
            .map(SiteData::site)
            .filter(site -> !fit.guarantees().containsKey(site))
            .toList();
    if (!exact.isEmpty()) {
      sentences.add("No noise was added at " + String.join(", ", exact) + ".");
    }
    if (fit.siteWeights().values().stream().anyMatch(weight -> weight < 1)) {
      sentences.add("Each site's rows were weighted inversely to their variance, noise included.");
    }
    return sentences;
  }

  private static String estimator(Fit fit) {
    if (fit.model().estimator() == Glm.Estimator.NAIVE) {
      return "For comparison only, the model was fitted to the synthetic rows as if they were real, which does not give valid inference.";
    }
    if (fit.model().family().isCox()) {
      return "Coefficients maximised the partial likelihood of the samples, each weighted to match its site's exact products of the covariates, the event and a cumulative hazard.";
    }
    if (fit.model().family().isLinear() && fit.randomIntercept().isPresent()) {
      return "The fit follows exactly from the Gram matrices.";
    }
    if (fit.model().family().isLinear() && (Summary.isNoisy(fit) || fit.imputations() > 1)) {
      return "The least-squares coefficients follow from the Gram matrices.";
    }
    if (fit.linear().isPresent()) {
      return Summary.isRounded(fit)
          ? "The least-squares coefficients follow from the Gram matrix and the rounded totals."
          : "The least-squares coefficients follow exactly from the Gram matrices.";
    }
    return "Coefficients solved the corrected estimating equation of Keret and Shojaie"
        + switch (fit.model().estimator()) {
          case UNALIGNED -> ", without aligning the samples.";
          case XTY_ONLY ->
              ", in its form that uses only the products of the covariates with the outcome.";
          default ->
              fit.strata().isPresent()
                  ? ", after the sample was aligned to the pooled Gram matrix."
                  : ", after each sample was aligned to its site's Gram matrix.";
        };
  }
}
