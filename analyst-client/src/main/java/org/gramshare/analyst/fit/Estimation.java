package org.gramshare.analyst.fit;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.ALIASED;
import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.TOO_FEW_ROWS;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;
import static org.gramshare.shared.WarningReason.META_WITHOUT_SITE;
import static org.gramshare.shared.WarningReason.META_WITHOUT_TERMS;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.PlannedLevels;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.SiteData;

/** One run of a model: match the formula, solve the equation, and find the variance. */
final class Estimation {
  private final Glm model;
  private final Sites sites;
  private final Design design;
  private final List<SiteModel> models;

  private Estimation(Glm model, Sites sites, Design design, List<SiteModel> models) {
    this.model = model;
    this.sites = sites;
    this.design = design;
    this.models = models;
  }

  /** Matches the formula to the sites. The result serves for the pooled fit and for each site's. */
  static Estimation of(Glm model, Sites wholes) {
    Sites sites = model.subset().map(condition -> Subset.select(condition, wholes)).orElse(wholes);
    Plans plans = new Plans(sites);
    try {
      return of(model, sites, plans.levels(model.parsed()));
    } catch (GramshareException e) {
      throw plans.withWayForward(e, model.parsed());
    }
  }

  private static Estimation of(Glm model, Sites given, Map<String, PlannedLevels> planned) {
    Design design =
        Design.of(
            model.parsed().without(given.subset().map(Subset::constant).orElse(Set.of())),
            given.data(),
            given.subset().map(Subset::wholes).orElse(given.data()),
            planned,
            model.conventions());
    Sites sites = given.withTermsOf(design);
    design.checkSurvival(model.family());
    design.checkRandomIntercept(model.family());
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
    Optional<ConsortiumLimits> limits =
        sites.strata().map(strata -> new ConsortiumLimits(strata, model));
    limits.ifPresent(ConsortiumLimits::check);
    List<SiteData> data =
        estimator == Glm.Estimator.NAIVE
            ? sites.samplesAlone()
            : limits
                .filter(unused -> model.hasCommonIntercept())
                .map(own -> List.of(own.asOneSite(sites.data().get(0))))
                .orElse(sites.data());
    List<SiteModel> models =
        data.stream().map(site -> new SiteModel(site, design.at(site), estimator)).toList();
    if (design.hasRandomIntercept()) {
      MixedFitting.check(model, sites, models);
    }
    if (model.family().isCox()) {
      new CoxLimits(model, sites, design).check();
    }
    new NoiseLimits(model, design, models).checkModel();
    return new Estimation(model, sites, design, models);
  }

  /** Where sites are to be weighted, a first fit shows how noisy each is. */
  Fit fit() {
    if (!SiteWeights.applyTo(model, models)) {
      return fitAsWeighted();
    }
    Fit unweighted =
        new Estimation(model.variance(Glm.Variance.ANALYTIC), sites, design, models)
            .fitAsWeighted();
    return new Estimation(
            model, sites, design, SiteWeights.of(model, models, unweighted.solution().means()))
        .fitAsWeighted();
  }

  private record Solved(SiteColumns own, Solution solution) {}

  private Fit fitAsWeighted() {
    Solved solved = overImputations(Estimation::solvePooled);
    Cautions cautions = Cautions.of(model, sites, design, models, solved.own, solved.solution);
    return new Fit(
        model, sites, design, solved.own, solved.solution, cautions.warnings(), cautions.notes());
  }

  /**
   * Solves once for each imputation, with the same samples. They share the bootstrap's draws out
   * among them.
   */
  private Solved overImputations(Function<Estimation, Solved> solve) {
    int count = models.stream().mapToInt(SiteModel::imputations).max().orElseThrow();
    if (count == 1) {
      return solve.apply(this);
    }
    List<Solved> each =
        IntStream.range(0, count)
            .mapToObj(
                m ->
                    solve.apply(
                        new Estimation(
                            model.forImputation(m, count),
                            sites,
                            design,
                            models.stream().map(site -> site.imputed(m)).toList())))
            .toList();
    double observations =
        models.stream()
            .mapToDouble(
                site ->
                    model.family().isCox()
                        ? (double) site.design().outcome().count(site.data().moments())
                        : site.n())
            .sum();
    double complete = Math.max(1, observations - each.get(0).solution.estimates().names().size());
    return new Solved(
        each.get(0).own, Rubin.combine(each.stream().map(Solved::solution).toList(), complete));
  }

  private Solved solvePooled() {
    Optional<Stack> stack =
        sites
            .strata()
            .filter(
                unused -> !model.hasCommonIntercept() && model.estimator() != Glm.Estimator.NAIVE)
            .map(strata -> Stack.of(models.get(0), strata));
    SiteColumns ofReleases =
        SiteColumns.of(models, model.hasCommonIntercept() || design.hasRandomIntercept());
    SiteColumns own =
        stack
            .map(strata -> SiteColumns.ofStrata(models.get(0).name(), strata.sites(model.family())))
            .orElse(ofReleases);
    List<String> names = namesWith(own);
    if (new HashSet<>(names).size() < names.size()) {
      throw BAD_FORMULA.error(
          "Two coefficients would have the same name, among: "
              + String.join(", ", names)
              + ". Wrap one column in I().");
    }
    ModelSpace space = own.space();
    if (!space.aliased().isEmpty()) {
      throw aliased(space, names, own);
    }
    // Only the sums of a whole release are exact, and so can prove separation.
    checkEstimable(models, stack.isPresent() ? ofReleases.space() : space);

    return new Solved(
        own, solve(own.sites(), space, names, stack).only(name -> isReported(name, own)));
  }

  SiteFits fitEachSite() {
    if (sites.strata().isPresent()) {
      throw UNSUITABLE_KIND.error(
          "A consortium's release has no site's own Gram matrix, so its sites cannot be fitted one by one.");
    }
    Map<String, List<Coefficient>> fits = new LinkedHashMap<>();
    List<Warning> warnings = new ArrayList<>();
    for (SiteModel site : models) {
      try {
        Solved solved =
            new Estimation(model, sites, design, List.of(site))
                .overImputations(Estimation::solveAlone);
        Set<String> unknowable = unknowable(solved.own);
        fits.put(
            site.name(),
            solved.solution.estimates().coefficients(model.level()).stream()
                .filter(
                    found ->
                        !unknowable.contains(found.term()) && isReported(found.term(), solved.own))
                .toList());
        warnings.addAll(solved.solution.remarks());
        // Under a plan, the fit itself says which sites inform each effect.
        if (!unknowable.isEmpty() && !sites.arePlanned()) {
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

  /** One site, without whatever columns are aliased there. */
  private Solved solveAlone() {
    SiteColumns own = SiteColumns.of(models, true);
    ModelSpace space = own.space();
    checkEstimable(models, space);
    return new Solved(own, solve(models, space, namesWith(own), Optional.empty()));
  }

  /** Where a level is absent, its partners would silently measure against another reference. */
  private Set<String> unknowable(SiteColumns own) {
    ModelSpace space = own.space();
    Set<String> unknowable = new LinkedHashSet<>();
    space
        .aliased()
        .forEach(
            j ->
                Stream.concat(space.partners(j).stream(), Stream.of(j))
                    .map(namesWith(own)::get)
                    .forEach(unknowable::add));
    if (!own.absorbing().isEmpty()) {
      unknowable.add(Design.INTERCEPT);
    }
    unknowable.removeIf(name -> !isReported(name, own));
    return unknowable;
  }

  private List<String> namesWith(SiteColumns own) {
    return Stream.of(design.names(), own.intercepts(), own.merged()).flatMap(List::stream).toList();
  }

  /**
   * A merged level's coefficient is no effect of the model, and a baseline hazard has no intercept.
   */
  private boolean isReported(String name, SiteColumns own) {
    return !own.merged().contains(name)
        && !(model.family().isCox()
            && (name.equals(Design.INTERCEPT) || own.intercepts().contains(name)));
  }

  private void checkEstimable(List<SiteModel> these, ModelSpace space) {
    if (space.total() <= space.rank()) {
      throw TOO_FEW_ROWS.error("There are no more rows than coefficients. Fit a smaller model.");
    }
    if (these.stream().anyMatch(SiteModel::isNoisy)) {
      // Noisy sums prove no separation.
      new NoiseLimits(model, design, these).checkColumns();
    } else {
      new Separation(these, space, design, model.family().link()).check(model.conventions());
    }
  }

  private Solution solve(
      List<SiteModel> these, ModelSpace space, List<String> names, Optional<Stack> stack) {

    Problem problem = new Problem(model, design, these, space, names, sites.realRows());
    if (design.hasRandomIntercept() && these.size() > 1) {
      return MixedFitting.solve(problem);
    }
    return model.family().isCox()
        ? CoxFitting.solve(problem, new CoxLimits(model, sites, design)::followUp)
        : GlmFitting.solve(problem, stack);
  }

  private GramshareException aliased(ModelSpace space, List<String> names, SiteColumns own) {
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
                + (space.aliased().stream().map(names::get).anyMatch(own.intercepts()::contains)
                        && !model.family().isCox()
                    ? ", or use a common intercept."
                    : ".")
                + (space.aliased().stream().map(names::get).anyMatch(own.merged()::contains)
                    ? " The sites' merges leave no way to compare those levels: join them with fct_collapse()."
                    : "")
                + design.unmatchedLevels().stream()
                    .map(warning -> " " + warning.message())
                    .collect(joining()))
        .with("terms", space.aliased().stream().map(names::get).toList());
  }
}
