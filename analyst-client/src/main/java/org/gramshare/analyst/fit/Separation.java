package org.gramshare.analyst.fit;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.SEPARATION;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.analyst.formula.Conventions;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.model.Link;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.SeparatingTerms;
import org.gramshare.shared.text.Numbers;

/**
 * Finds the separation that the exact sums in the Gram matrices prove. The solver cannot be left to
 * find it: aligned dummies are not exactly 0 and 1, so the equation can have a root there that
 * means nothing.
 */
final class Separation {
  /** A sum from a Gram matrix may be off by this share of the sums that it was computed from. */
  private static final double ROUNDING = 1e-11;

  private final List<SiteModel> sites;
  private final ModelSpace space;
  private final Design design;
  private final Link link;

  /** What rounding can leave of the outcome's sum over a group. */
  private final double slack;

  /**
   * Some people, by their indicator at each site, with their number and their outcomes' sum.
   *
   * @param terms the coefficient that stands for them; none if they are everyone
   */
  private record Group(
      String name,
      List<String> terms,
      List<Combination> indicators,
      double people,
      double events) {}

  Separation(List<SiteModel> sites, ModelSpace space, Design design, Link link) {
    this.sites = sites;
    this.space = space;
    this.design = design;
    this.link = link;
    this.slack =
        ROUNDING * sites.stream().mapToDouble(site -> site.n() * site.leastSquares()[0]).sum();
  }

  /** Refuses a model whose real rows are sure to have no root. */
  void check(Conventions conventions) {
    boolean countable =
        design.outcome().event().isPresent()
            || design.outcome().column().sign() == Column.Sign.NON_NEGATIVE;
    if (!countable || link.lowerLimit() != 0) {
      return;
    }
    checkGroup(group("the data", List.of(), site -> Combination.constant(1)));
    List<Group> groups = new ArrayList<>();
    sites.get(0).design().cells().keySet().stream()
        .filter(cell -> sites.stream().allMatch(site -> site.design().cells().containsKey(cell)))
        .forEach(cell -> groups.addAll(groupsOf(cell)));
    sites.forEach(
        one ->
            groups.add(
                group(
                    one.name(),
                    List.of(one.name()),
                    site -> Combination.constant(site.equals(one) ? 1 : 0))));
    groups.forEach(this::checkGroup);
    if (conventions == Conventions.CURRENT) {
      checkAmounts();
      groups.forEach(first -> groups.forEach(second -> checkDifference(first, second)));
    }
  }

  /** A merged level is a group at each site that has it, since each has its own coefficient. */
  private List<Group> groupsOf(String cell) {
    Function<SiteModel, Combination> indicator =
        site -> requireNonNull(site.design().cells().get(cell));
    if (!design.isMergedCell(cell)) {
      return List.of(group(cell, List.of(design.termOfCell(cell)), indicator));
    }
    return sites.stream()
        .filter(one -> indicator.apply(one).count(one.data().moments()) > 0)
        .map(
            one ->
                group(
                    cell + " at " + one.name(),
                    List.of(design.termOfCell(cell) + " at " + one.name()),
                    site -> site.equals(one) ? indicator.apply(site) : Combination.constant(0)))
        .toList();
  }

  private Group group(String name, List<String> terms, Function<SiteModel, Combination> indicator) {
    List<Combination> indicators = sites.stream().map(indicator).toList();
    return new Group(
        name,
        terms,
        indicators,
        sum(k -> (double) indicators.get(k).count(moments(k))),
        outcomeSum(indicators));
  }

  private void checkGroup(Group group) {
    boolean none = isZero(group.events(), 1);
    boolean all = link.upperLimit() == 1 && isZero(group.people() - group.events(), 1);
    if (group.people() > 0 && (none || all) && spans(group.indicators())) {
      throw SEPARATION
          .error(
              "Separation: %s has %s among its %s people, so its effect is infinite. Merge that level with another, or leave the term out."
                  .formatted(
                      group.name(),
                      none ? "no events" : "only events",
                      Numbers.count(Math.round(group.people()))))
          .with("terms", group.terms());
    }
  }

  /** A column that is never negative, such as a dose, and is zero wherever there is an event. */
  private void checkAmounts() {
    for (int j : space.kept()) {
      Optional<Column> amount =
          j < design.names().size() ? design.plainColumn(j) : Optional.empty();
      if (amount.isEmpty() || amount.get().sign() != Column.Sign.NON_NEGATIVE) {
        continue;
      }
      List<Combination> values =
          sites.stream().map(site -> site.design().columns().get(j)).toList();
      double total = sum(k -> values.get(k).productSum(Combination.constant(1), moments(k)));
      double size = space.spread(j) + total / space.total();
      boolean none = isZero(outcomeSum(values), size);
      boolean all = link.upperLimit() == 1 && isZero(total - outcomeSum(values), size);
      if (none || all) {
        throw SEPARATION
            .error(
                "Separation: there are %s where '%s' is above zero, so its effect is infinite. Leave the term out."
                    .formatted(none ? "no events" : "only events", design.names().get(j)))
            .with("terms", List.of(design.names().get(j)));
      }
    }
  }

  /**
   * The difference of two indicators separates if those in the second group alone have no events,
   * and those in the first alone, if there are any, have only events.
   */
  private void checkDifference(Group first, Group second) {
    double surplus = first.events() - second.events();
    if (!isZero(Math.max(0, first.people() - second.people()) - surplus, 1)
        || (surplus > 0.5 && link.upperLimit() != 1)) {
      return;
    }
    double both =
        Math.rint(
            sum(k -> first.indicators().get(k).productSum(second.indicators().get(k), moments(k))));
    double firstAlone = first.people() - both;
    boolean separates =
        firstAlone == 0
            ? second.people() > both
            : link.upperLimit() == 1 && isZero(firstAlone - surplus, 1);
    if (separates && spans(difference(first, second))) {
      throw SEPARATION
          .error(
              "Separation: %s, so their effects are infinite. Merge one of those levels with another, or leave its term out."
                  .formatted(SeparatingTerms.sentence(List.of(first.name(), second.name()))))
          .with(
              "terms",
              Stream.concat(first.terms().stream(), second.terms().stream()).distinct().toList());
    }
  }

  private List<Combination> difference(Group first, Group second) {
    return IntStream.range(0, sites.size())
        .mapToObj(k -> first.indicators().get(k).plus(-1, second.indicators().get(k)))
        .toList();
  }

  /** Σ xy over all sites. */
  private double outcomeSum(List<Combination> column) {
    return sum(k -> column.get(k).productSum(sites.get(k).design().outcome(), moments(k)));
  }

  /** Whether Σ xy, for an x of about this size, is zero. */
  private boolean isZero(double outcomeSum, double size) {
    return outcomeSum <= slack * size;
  }

  private boolean spans(List<Combination> column) {
    return space.spans(
        IntStream.range(0, sites.size())
            .mapToObj(k -> sites.get(k).project(column.get(k)))
            .toList());
  }

  private Moments moments(int site) {
    return sites.get(site).data().moments();
  }

  private double sum(IntToDoubleFunction ofSite) {
    return IntStream.range(0, sites.size()).mapToDouble(ofSite).sum();
  }
}
