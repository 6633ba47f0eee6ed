package org.gramshare.analyst.fit;

import static org.gramshare.shared.Reason.NO_GROUPS;
import static org.gramshare.shared.Reason.TOO_FEW_ROWS;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.analyst.formula.Formula;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.PresentLevels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.solver.Combination;

/**
 * The people who meet a condition, where each release has them as whole groups.
 *
 * @param wholes the tables that they are part of
 * @param constant the columns that are the same for all of them at each site
 * @param outcomes for each site, the fidelity that was measured for just these people
 * @param without the sites that have nobody who meets it
 */
record Subset(
    List<SiteData> wholes,
    Set<String> constant,
    List<List<Disclosure.Outcome>> outcomes,
    List<String> without) {
  /**
   * @throws GramshareException if a release is not in groups by its column, or nobody meets it
   */
  static Sites select(String text, Sites all) {
    Formula condition = Formula.ofCondition(text);
    Design design =
        Design.of(condition, all.data(), new Plans(all).levels(condition), Conventions.CURRENT);
    List<SiteData> data = new ArrayList<>();
    List<Release> releases = new ArrayList<>();
    Subset subset =
        new Subset(
            new ArrayList<>(),
            new LinkedHashSet<>(design.outcomeColumns()),
            new ArrayList<>(),
            new ArrayList<>());
    for (int k = 0; k < all.data().size(); k++) {
      SiteData site = all.data().get(k);
      Optional<Release> release = all.releases().stream().skip(k).findFirst();
      List<Groups.Group> chosen = chosen(design, site, release.flatMap(Release::groups));
      if (chosen.isEmpty()) {
        subset.without.add(site.site());
        continue;
      }
      data.add(dataOf(site.site(), release.orElseThrow(), chosen));
      releases.add(release.orElseThrow());
      subset.wholes.add(site);
      subset.outcomes.add(chosen.size() == 1 ? chosen.get(0).outcomes() : List.of());
      subset.constant.removeIf(unused -> chosen.size() > 1);
    }
    if (data.isEmpty()) {
      throw TOO_FEW_ROWS.error("Nobody has " + condition + ".");
    }
    return new Sites(data, releases, false, Optional.empty(), Optional.of(subset));
  }

  private static List<Groups.Group> chosen(Design design, SiteData site, Optional<Groups> groups) {
    String column = design.outcomeColumns().stream().findFirst().orElse("FACTOR");
    if (groups.filter(own -> own.column().equals(column)).isEmpty()) {
      throw NO_GROUPS
          .error(
              "%s did not release its rows by '%s'%s, and rows cannot be taken out of a Gram matrix. %s"
                  .formatted(
                      site.site(),
                      column,
                      groups.map(own -> " but by '" + own.column() + "'").orElse(""),
                      groups.isEmpty() && isCategorical(site.schema(), column)
                          ? "Ask the custodian to publish with '--by %s', or put 'by: %1$s' in a plan."
                              .formatted(column)
                          : "Ask for a release of just those people, with 'where' in the spec or the plan; or for the interactions that you need."))
          .with("site", site.site())
          .with("column", column);
    }
    Combination meets = design.at(site).outcome();
    return groups.get().all().stream().filter(group -> meets.mean(group.moments()) > 0.5).toList();
  }

  private static SiteData dataOf(String site, Release release, List<Groups.Group> groups) {
    Moments moments = Groups.momentsOf(groups);
    PresentLevels levels = PresentLevels.of(release.schema(), moments);
    return new SiteData(site, levels.narrow(moments), levels.narrow(release.sampleOf(groups)));
  }

  Optional<String> note() {
    return Optional.of(without)
        .filter(sites -> !sites.isEmpty())
        .map(sites -> "Nobody at " + String.join(", ", sites) + " is in this subset.");
  }

  private static boolean isCategorical(Schema schema, String column) {
    return schema.find(column).isEmpty()
        || !Combination.indicators(schema, schema.indexOf(column)).isEmpty();
  }
}
