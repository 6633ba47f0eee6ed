package org.gramshare.analyst.fit;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.GramshareException.notEstimable;

import java.util.List;
import java.util.function.Function;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Numbers;

/**
 * Finds a group of people with no events, or only events, from the exact counts in the Gram
 * matrices. The solver cannot be left to find it: aligned dummies are not exactly 0 and 1, so the
 * equation can have a root there that means nothing.
 */
final class Separation {
  private Separation() {}

  static void check(
      List<SiteModel> sites, ModelSpace space, Family family, Design.Outcome outcome) {
    boolean bounded = family.distribution() == Family.Distribution.BINOMIAL;
    boolean countable =
        outcome.event().isPresent() || outcome.column().sign() == Column.Sign.NON_NEGATIVE;
    if (!countable || !(bounded || family.link().equals(Link.LOG))) {
      return;
    }
    check("the data", site -> Combination.constant(1), sites, space, bounded);
    for (String cell : sites.get(0).design().cells().keySet()) {
      if (sites.stream().allMatch(site -> site.design().cells().containsKey(cell))) {
        check(cell, site -> requireNonNull(site.design().cells().get(cell)), sites, space, bounded);
      }
    }
    for (SiteModel one : sites) {
      check(
          one.name(),
          site -> Combination.constant(site.equals(one) ? 1 : 0),
          sites,
          space,
          bounded);
    }
  }

  private static void check(
      String group,
      Function<SiteModel, Combination> indicator,
      List<SiteModel> sites,
      ModelSpace space,
      boolean bounded) {
    double people = 0;
    double events = 0;
    double scale = 0;
    for (SiteModel site : sites) {
      people += (double) indicator.apply(site).count(site.data().moments());
      events += indicator.apply(site).productSum(site.design().outcome(), site.data().moments());
      scale += site.n() * Math.abs(site.theta()[0]);
    }
    boolean none = events <= 1e-11 * scale;
    boolean all = bounded && people - events < 0.5;
    if (people > 0
        && (none || all)
        && space.spans(sites.stream().map(site -> site.project(indicator.apply(site))).toList())) {
      throw notEstimable(
          "Separation: %s has %s among its %s people, so its effect is infinite. Merge that level with another, or leave the term out."
              .formatted(
                  group, none ? "no events" : "only events", Numbers.count(Math.round(people))));
    }
  }
}
