package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.Reason.REPEATED_SITE;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.data.Strata;
import org.gramshare.shared.release.ReleasedMoments;

/**
 * What a model is fitted on.
 *
 * @param releases where the data came from, in the same order; empty if nothing vouches for it
 * @param realRows whether each sample is a subsample of the real rows
 * @param strata present if the one site is a consortium
 * @param subset present if the data are only some groups of the releases
 */
record Sites(
    List<SiteData> data,
    List<Release> releases,
    boolean realRows,
    Optional<Strata> strata,
    Optional<Subset> subset) {
  Sites {
    if (data.isEmpty()) {
      throw BAD_OPTION.error("A fit needs at least one release.");
    }
    if (data.stream().map(SiteData::site).distinct().count() < data.size()) {
      throw REPEATED_SITE.error("Two sites have the same name. Give each its own.");
    }
    if (realRows && data.stream().anyMatch(site -> site.sample().count() > site.moments().n())) {
      throw INVALID_DATA.error("A subsample cannot have more rows than its table.");
    }
  }

  /** Whole tables. */
  Sites(List<SiteData> data, List<Release> releases, boolean realRows, Optional<Strata> strata) {
    this(data, releases, realRows, strata, Optional.empty());
  }

  /** A site is named for its node, and for its dataset too if the node has several. */
  static Sites of(List<Release> releases) {
    List<SiteData> data = new ArrayList<>();
    for (int k = 0; k < releases.size(); k++) {
      Release release = releases.get(k);
      releases.subList(0, k).forEach(earlier -> checkDistinct(earlier, release));
      if (release.consortium().isPresent() && releases.size() > 1) {
        throw UNSUITABLE_KIND
            .error(
                title(release)
                    + " is a consortium's sum, which cannot be pooled with other releases: they might count its members twice. Fit it by itself, or have the other sites join a call.")
            .with("node", release.provenance().node());
      }
      String node = release.provenance().node();
      boolean alone =
          releases.stream().filter(other -> other.provenance().node().equals(node)).count() == 1;
      data.add(dataOf(release, alone ? node : title(release)));
    }
    return new Sites(
        data,
        List.copyOf(releases),
        false,
        releases.stream()
            .flatMap(release -> release.consortium().stream())
            .map(ReleasedMoments.Consortium::strata)
            .findFirst());
  }

  /** Each kind of release enters a fit here, or is refused by name. */
  private static SiteData dataOf(Release release, String site) {
    return switch (release.kind()) {
      case EXACT, CONSORTIUM, PRIVATE, IMPUTED ->
          new SiteData(site, release.moments(), release.sample());
    };
  }

  static Sites unverified(List<SiteData> data, boolean realRows) {
    return new Sites(List.copyOf(data), List.of(), realRows, Optional.empty());
  }

  private static void checkDistinct(Release a, Release b) {
    if (title(a).equals(title(b))) {
      throw REPEATED_SITE
          .error(
              "Dataset %s of %s is given twice (versions %d and %d), which would count its people twice. Give one."
                  .formatted(
                      a.provenance().dataset(),
                      a.provenance().node(),
                      a.provenance().version(),
                      b.provenance().version()))
          .with("node", a.provenance().node())
          .with("dataset", a.provenance().dataset());
    }
    if (sameRows(a, b)) {
      throw REPEATED_SITE
          .error(
              "%s and %s have the same Gram matrix, so they are the same dataset twice. Give one."
                  .formatted(title(a), title(b)))
          .with("sites", List.of(title(a), title(b)));
    }
  }

  private static boolean sameRows(Release a, Release b) {
    List<String> namesA = a.schema().slotNames();
    List<String> namesB = b.schema().slotNames();
    int[] common =
        IntStream.range(0, namesA.size()).filter(j -> namesB.contains(namesA.get(j))).toArray();
    return a.moments().n() == b.moments().n()
        && common.length > 1
        && Arrays.stream(common)
            .allMatch(
                j ->
                    Arrays.stream(common)
                        .allMatch(
                            k -> {
                              double other =
                                  b.moments()
                                      .covariance(
                                          namesB.indexOf(namesA.get(j)),
                                          namesB.indexOf(namesA.get(k)));
                              return Math.abs(a.moments().covariance(j, k) - other)
                                  <= 1e-10
                                      * Math.sqrt(
                                          a.moments().covariance(j, j)
                                              * a.moments().covariance(k, k));
                            }));
  }

  private static String title(Release release) {
    return release.provenance().node() + "/" + release.provenance().dataset();
  }

  /** The fidelity that a release reports for the people who are fitted. */
  List<Disclosure.Outcome> declared(int site) {
    return subset
        .map(own -> own.outcomes().get(site))
        .orElseGet(() -> releases.get(site).disclosure().outcomes());
  }

  /** Whether any release was made under a plan. */
  boolean arePlanned() {
    return releases.stream().anyMatch(release -> release.plan().isPresent());
  }

  /**
   * The same, with the products that its groups give at any site that lacks a term without them.
   */
  Sites withTermsOf(Design design) {
    List<SiteData> wider = new ArrayList<>(data);
    for (int k = 0; k < releases.size() && subset.isEmpty(); k++) {
      if (releases.get(k).groups().isPresent() && !design.isReleasedAt(data.get(k))) {
        wider.set(k, GroupProducts.added(data.get(k), releases.get(k).groups().get()));
      }
    }
    return new Sites(wider, releases, realRows, strata, subset);
  }

  /** The samples taken for real rows. */
  List<SiteData> samplesAlone() {
    return data.stream()
        .map(site -> new SiteData(site.site(), Moments.of(site.sample()), site.sample()))
        .toList();
  }
}
