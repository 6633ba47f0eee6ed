package org.gramshare.analyst.fit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.solver.Combination;

/**
 * The coefficients that belong to one site: its intercept, and one for each level that it had to
 * merge. They come after the model's own columns, the intercepts first.
 */
final class SiteColumns {
  private final List<SiteModel> sites;
  private final List<Own> columns;
  private final int intercepts;
  private final Set<String> absorbing;

  /**
   * A column that is zero at every other site.
   *
   * @param merged the design's name for it, unless it is an intercept
   */
  private record Own(
      String name, Optional<String> merged, List<SiteModel> at, Combination values) {}

  private SiteColumns(
      List<SiteModel> sites, List<Own> columns, int intercepts, Set<String> absorbing) {
    this.sites = sites;
    this.columns = columns;
    this.intercepts = intercepts;
    this.absorbing = absorbing;
  }

  /**
   * Where all of a factor's levels at a site are merged ones, its intercept stands for the last.
   */
  static SiteColumns of(List<SiteModel> sites, boolean commonIntercept) {
    return of(
        sites,
        commonIntercept,
        sites.stream().flatMap(site -> merged(site.name(), List.of(site))).toList());
  }

  /** A consortium's levels were merged once, for all its strata. */
  static SiteColumns ofStrata(String lead, List<SiteModel> strata) {
    return of(strata, false, merged(lead, strata).toList());
  }

  private static Stream<Own> merged(String site, List<SiteModel> at) {
    return at.get(0).design().merged().entrySet().stream()
        .map(
            level ->
                new Own(
                    level.getKey() + " at " + site,
                    Optional.of(level.getKey()),
                    at,
                    level.getValue()));
  }

  private static SiteColumns of(List<SiteModel> sites, boolean commonIntercept, List<Own> merged) {
    List<Own> all = new ArrayList<>();
    sites.stream()
        .skip(commonIntercept ? sites.size() : 1)
        .forEach(
            site ->
                all.add(
                    new Own(
                        site.name(), Optional.empty(), List.of(site), Combination.constant(1))));
    int intercepts = all.size();
    all.addAll(merged);
    if (all.size() == intercepts) {
      return new SiteColumns(sites, all, intercepts, Set.of());
    }
    ModelSpace alone =
        new SiteColumns(sites, all, intercepts, Set.of())
            .after(unused -> List.of(Combination.constant(1)));
    Set<String> absorbing =
        alone.aliased().stream()
            .filter(j -> alone.partners(j).stream().anyMatch(partner -> partner <= intercepts))
            .flatMap(j -> all.get(j - 1).at().stream())
            .map(SiteModel::name)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    return new SiteColumns(
        sites,
        alone.kept().stream().skip(1).map(j -> all.get(j - 1)).toList(),
        intercepts,
        absorbing);
  }

  /** The space of the model's columns, and then these. */
  ModelSpace space() {
    return after(site -> site.design().columns());
  }

  private ModelSpace after(Function<SiteModel, List<Combination>> first) {
    return ModelSpace.of(
        sites.stream()
            .map(
                site ->
                    site.part(
                        Stream.concat(
                                first.apply(site).stream(),
                                columns.stream()
                                    .map(
                                        own ->
                                            own.at().contains(site)
                                                ? own.values()
                                                : Combination.constant(0)))
                            .toList()))
            .toList());
  }

  List<SiteModel> sites() {
    return sites;
  }

  List<String> intercepts() {
    return columns.stream().limit(intercepts).map(Own::name).toList();
  }

  /** The term of each, which for an intercept is the model's own intercept. */
  List<String> terms(Design design) {
    return columns.stream()
        .map(own -> own.merged().map(design::termOfMerged).orElse(Design.INTERCEPT))
        .toList();
  }

  List<String> merged() {
    return columns.stream().skip(intercepts).map(Own::name).toList();
  }

  /**
   * The sites whose intercept also holds the effect of a merged level, and so predicts for nobody
   * else.
   */
  Set<String> absorbing() {
    return absorbing;
  }

  /**
   * For each of the model's columns, the sites within which it varies beyond their merged levels.
   * One that varies only between sites rests on them all.
   */
  Map<String, List<String>> informing(List<String> names) {
    List<ModelSpace> own =
        sites.stream()
            .map(
                site ->
                    ModelSpace.of(
                        List.of(
                            site.part(
                                Stream.concat(
                                        Stream.of(Combination.constant(1)),
                                        site.design().merged().values().stream())
                                    .toList()))))
            .toList();
    Map<String, List<String>> informing = new LinkedHashMap<>();
    for (int j = 1; j < names.size(); j++) {
      int column = j;
      List<SiteModel> within =
          IntStream.range(0, sites.size())
              .filter(
                  k ->
                      !own.get(k)
                          .explains(
                              List.of(
                                  sites
                                      .get(k)
                                      .project(sites.get(k).design().columns().get(column)))))
              .mapToObj(sites::get)
              .toList();
      informing.put(
          names.get(j), (within.isEmpty() ? sites : within).stream().map(SiteModel::name).toList());
    }
    return Collections.unmodifiableMap(informing);
  }
}
