package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.SWAMPED;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.numeric.Matrices;
import org.gramshare.shared.solver.Swamping;
import org.hipparchus.linear.RealMatrix;

/** What private releases cannot be used for. With none among the sites, it allows everything. */
record NoiseLimits(Glm model, Design design, List<SiteModel> sites) {
  private Stream<SiteModel> noisy() {
    return sites.stream().filter(SiteModel::isNoisy);
  }

  /**
   * @throws GramshareException if the model needs more than a release has
   */
  void checkModel() {
    noisy()
        .filter(unused -> !model.family().isLinear())
        .forEach(
            site -> {
              if (model.estimator() != Glm.Estimator.CORRECTED) {
                throw UNSUITABLE_KIND
                    .error(
                        "The release of %s is private, so it has only the corrected estimator, and the naive one for comparison."
                            .formatted(site.name()))
                    .with("site", site.name());
              }
              if (site.balanceVariance().isEmpty()) {
                Set<String> balanced =
                    site.data().moments().noise().orElseThrow().balances().keySet();
                throw UNSUITABLE_KIND
                    .error(
                        "The private release of %s was not made for a model of %s with the %s link%s. Its sample's shape would bias the estimates by an unknown amount. Fit a linear model, or ask the steward for a release with that outcome and family."
                            .formatted(
                                site.name(),
                                design.outcome().column().name(),
                                model.family().link(),
                                balanced.isEmpty()
                                    ? ""
                                    : ", but for " + String.join(", ", balanced)))
                    .with("site", site.name());
              }
            });
  }

  /**
   * Each site is judged alone. A swamped Gram matrix has had eigenvalues raised, and that bias
   * would not average out over sites.
   *
   * @throws GramshareException if the noise swamps some of the model's columns
   */
  void checkColumns() {
    noisy()
        .forEach(
            site -> {
              List<String> names =
                  Stream.concat(design.names().stream(), site.design().merged().keySet().stream())
                      .toList();
              Swamping found =
                  Swamping.of(
                      site.data().moments(),
                      Stream.concat(
                              site.design().columns().stream(),
                              site.design().merged().values().stream())
                          .toList());
              if (found.isSwamped()) {
                List<String> terms = found.swamped().mapToObj(names::get).toList();
                throw SWAMPED
                    .error(
                        terms.isEmpty()
                            ? "The release of %s has too few people for its noise. %s"
                                .formatted(site.name(), otherwise(site))
                            : "At %s the noise swamps %s: too few people have %s, %s too closely from other terms, or most values lie in a small part of the bounds. No interval would hold. Leave %s out, or join levels with fct_collapse(). %s"
                                .formatted(
                                    site.name(),
                                    String.join(", ", terms),
                                    terms.size() == 1 ? "it" : "them",
                                    terms.size() == 1 ? "it follows" : "they follow",
                                    terms.size() == 1 ? "it" : "some",
                                    otherwise(site)))
                    .with("site", site.name())
                    .with("terms", terms);
              }
            });
  }

  private String otherwise(SiteModel site) {
    return (sites.size() > 1 ? "The other sites may do without " + site.name() + ". " : "")
        + "A release with fewer columns, tighter bounds or a larger epsilon has less noise.";
  }

  /**
   * Runs the search. Noise can take a root away just as separation does, and nothing tells which it
   * was.
   *
   * @throws GramshareException if there is none
   */
  double[] root(Supplier<double[]> search) {
    try {
      return search.get();
    } catch (GramshareException e) {
      if (noisy().findAny().isEmpty()
          || !Set.of(Reason.SEPARATION, Reason.NO_ROOT, Reason.OUTSIDE_LINK).contains(e.reason())) {
        throw e;
      }
      throw SWAMPED
          .error(
              "The equation has no root, which the noise at %s can cause where events, or the people in a level, are few. Leave out the rarest %s, or join levels with fct_collapse()."
                  .formatted(
                      noisy().map(SiteModel::name).collect(Collectors.joining(", ")),
                      e.fields().get("terms") instanceof Collection<?> terms
                          ? terms.stream()
                              .map(String::valueOf)
                              .collect(Collectors.joining(", ", "of ", ""))
                          : "term"))
          .because(e);
    }
  }

  /**
   * @throws GramshareException if a site's events are too few for its noise
   */
  void checkRoot(FittedSites fitted) {
    for (FittedSite site : fitted.sites().stream().filter(one -> one.site().isNoisy()).toList()) {
      RealMatrix own = site.site().ownSpace();
      if (Swamping.blurs(
          model.family().link(),
          () -> Matrices.through(own, site.noise().perRow()),
          site.leftSide().through(own).information(),
          site.site().n())) {
        List<String> terms = design.names().subList(1, design.names().size());
        throw SWAMPED
            .error(
                "At %s the noise swamps the model of %s on %s: the outcome varies too little beside its bounds, as when events are few. No interval would hold. Fit fewer terms. %s"
                    .formatted(
                        site.site().name(),
                        design.outcome().column().name(),
                        terms.isEmpty() ? "the intercept" : String.join(", ", terms),
                        otherwise(site.site())))
            .with("site", site.site().name())
            .with("terms", terms);
      }
    }
  }
}
