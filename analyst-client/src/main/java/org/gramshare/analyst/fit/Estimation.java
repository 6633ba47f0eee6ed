package org.gramshare.analyst.fit;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.ALIASED;
import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.NO_ROOT;
import static org.gramshare.shared.Reason.NO_STANDARD_ERROR;
import static org.gramshare.shared.Reason.TOO_FEW_ROWS;
import static org.gramshare.shared.WarningReason.META_WITHOUT_SITE;
import static org.gramshare.shared.WarningReason.META_WITHOUT_TERMS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.SiteData;
import org.hipparchus.linear.RealMatrix;

/** One run of a model: match the formula, solve the equation, and find the variance. */
final class Estimation {
  private final Glm model;
  private final Sites sites;
  private final Design design;
  private final List<SiteModel> models;

  Estimation(Glm model, Sites sites) {
    this.model = model;
    this.sites = sites;
    this.design = new Design(model.parsed(), sites.data(), model.conventions());
    if (model.conventions() == Conventions.CURRENT) {
      new Recodings(sites, design).checkOutcome();
    }
    model
        .family()
        .checkOutcome(
            design.outcome().column(),
            sites.data().stream().map(SiteData::site).collect(joining(", ", " at ", "")));
    Glm.Estimator estimator =
        model.family().isLinear() && model.estimator() != Glm.Estimator.NAIVE
            ? Glm.Estimator.CORRECTED
            : model.estimator();
    this.models =
        (estimator == Glm.Estimator.NAIVE ? sites.samplesAlone() : sites.data())
            .stream().map(site -> new SiteModel(site, design.at(site), estimator)).toList();
  }

  Fit fit() {
    List<String> ownIntercepts =
        model.hasCommonIntercept()
            ? List.of()
            : models.stream().skip(1).map(SiteModel::name).toList();
    List<String> names = Stream.concat(design.names().stream(), ownIntercepts.stream()).toList();
    if (new HashSet<>(names).size() < names.size()) {
      throw BAD_FORMULA.error(
          "Two coefficients would have the same name, among: "
              + String.join(", ", names)
              + ". Wrap one column in I().");
    }
    ModelSpace space =
        new ModelSpace(
            models,
            models.stream()
                .map(
                    site ->
                        site.map(
                            ownIntercepts.stream()
                                .mapToDouble(name -> name.equals(site.name()) ? 1 : 0)
                                .toArray()))
                .toList());
    if (!space.aliased().isEmpty()) {
      throw aliased(space, names, ownIntercepts);
    }
    Solution solution = solve(models, space, names);
    Cautions cautions = new Cautions(model, sites, design, models, solution);
    return new Fit(model, sites, design, solution, cautions.warnings(), cautions.notes());
  }

  SiteFits fitEachSite() {
    Map<String, List<Coefficient>> fits = new LinkedHashMap<>();
    List<Warning> warnings = new ArrayList<>();
    for (SiteModel site : models) {
      ModelSpace space = new ModelSpace(List.of(site), List.of(site.map(new double[0])));
      // Where a level is absent, its partners would silently measure against another reference.
      Set<String> unknowable = new LinkedHashSet<>();
      space
          .aliased()
          .forEach(
              j ->
                  Stream.concat(space.partners(j).stream(), Stream.of(j))
                      .map(design.names()::get)
                      .forEach(unknowable::add));
      try {
        Solution solution = solve(List.of(site), space, design.names());
        fits.put(
            site.name(),
            solution.coefficients(model.level()).stream()
                .filter(found -> !unknowable.contains(found.term()))
                .toList());
        solution.remarks().forEach(warnings::add);
        if (!unknowable.isEmpty()) {
          warnings.add(
              META_WITHOUT_TERMS
                  .warning(
                      site.name()
                          + " alone cannot estimate "
                          + String.join(", ", unknowable)
                          + ", so the meta-analysis of those is without it.")
                  .with("site", site.name())
                  .with("terms", unknowable));
        }
      } catch (GramshareException e) {
        if (e.kind() != GramshareException.Kind.NOT_ESTIMABLE) {
          throw e;
        }
        warnings.add(
            META_WITHOUT_SITE
                .warning(
                    site.name()
                        + " cannot be fitted alone, so the meta-analysis is without it. "
                        + e.getMessage())
                .with("site", site.name())
                .with("cause", e.reason().code()));
      }
    }
    return new SiteFits(design.names(), fits, warnings, model);
  }

  private Solution solve(List<SiteModel> these, ModelSpace space, List<String> names) {
    if (space.total() <= space.rank()) {
      throw TOO_FEW_ROWS.error("There are no more rows than coefficients. Fit a smaller model.");
    }
    new Separation(these, space, design, model.family().link()).check(model.conventions());
    Equation equation = new Equation(these, space, model.family());
    if (model.conventions() == Conventions.VERSION_0_1 && equation.stalledInVersion01()) {
      throw NO_ROOT.error("Version 0.1 found no root.");
    }
    List<Warning> remarks = new ArrayList<>();
    double[] b = equation.solve(names, remarks::add);
    Sandwich sandwich = new Sandwich(model, sites.realRows(), these, space, equation, b);
    List<String> kept = space.kept().stream().map(names::get).toList();
    RealMatrix covariance = sandwich.covariance();
    for (int j = 0; j < kept.size(); j++) {
      double variance = covariance.getEntry(j, j);
      if (!(variance > 0 && Double.isFinite(variance))) {
        throw NO_STANDARD_ERROR.error(
            variance <= 0
                ? "The model fits the outcome exactly, for everyone or within a level, so '"
                    + kept.get(j)
                    + "' has no standard error. Leave out the column that restates the outcome, or merge that level."
                : "The variance of '"
                    + kept.get(j)
                    + "' overflows. Rescale it, or choose another link.");
      }
    }
    remarks.addAll(sandwich.remarks());
    return new Solution(kept, space.toCoefficients().operate(b), sandwich, remarks);
  }

  private GramshareException aliased(
      ModelSpace space, List<String> names, List<String> ownIntercepts) {
    List<String> reasons = new ArrayList<>();
    for (int j : space.aliased()) {
      List<String> partners =
          space.partners(j).stream().filter(i -> i > 0).map(names::get).toList();
      reasons.add(
          "'"
              + names.get(j)
              + (partners.isEmpty()
                  ? "' is constant"
                  : "' follows from " + String.join(", ", partners)));
    }
    return ALIASED
        .error(
            "Aliased columns: "
                + String.join("; ", reasons)
                + ". Leave one of each set out of the formula"
                + (space.aliased().stream().map(names::get).anyMatch(ownIntercepts::contains)
                    ? ", or use a common intercept."
                    : ".")
                + design.unmatchedLevels().stream()
                    .map(warning -> " " + warning.message())
                    .collect(joining()))
        .with("terms", space.aliased().stream().map(names::get).toList());
  }
}
