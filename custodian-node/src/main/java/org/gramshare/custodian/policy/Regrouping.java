package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.table.Labels;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.solver.Combination;

/**
 * Two groupings of the same people's levels, of which neither is nested in the other. From {A+B, C}
 * and {A, B+C}, subtracting gives the rare B that each merge hid.
 *
 * @param merges those that would nest the proposed grouping in the earlier one
 */
record Regrouping(Column column, List<List<String>> merges) {
  private static final double ROUNDING = 1e-9;

  /** Takes releases of the same rows, and all that they share. */
  static List<Regrouping> allOf(List<Match> matches, Compared proposed, Compared earlier) {
    List<Match.Pair> shared =
        matches.stream().flatMap(match -> match.pairs(proposed, earlier).stream()).toList();
    return matches.stream()
        .filter(match -> !match.isOfNumbers())
        .flatMap(match -> of(match, shared, proposed, earlier).stream())
        .toList();
  }

  private static Optional<Regrouping> of(
      Match match, List<Match.Pair> shared, Compared proposed, Compared earlier) {
    LevelGroup all =
        new LevelGroup(Compared.levelsOf(match.now()), Compared.levelsOf(match.then()));
    if (all.now().isEmpty() || all.then().isEmpty()) {
      // A number's sums tell apart the values that a level joins.
      return joinsValues(match.now(), proposed) || joinsValues(match.then(), earlier)
          ? Optional.of(new Regrouping(match.now(), List.of()))
          : Optional.empty();
    }
    List<LevelGroup> groups = new ArrayList<>(match.groups());
    for (String level : all.without(groups).now()) {
      Combination now = proposed.indicator(match.now(), List.of(level));
      all.without(groups).then().stream()
          .filter(
              old ->
                  holdTheSamePeople(
                      new Match.Pair(now, earlier.indicator(match.then(), List.of(old))),
                      shared,
                      proposed,
                      earlier))
          .findFirst()
          .ifPresent(old -> groups.add(new LevelGroup(List.of(level), List.of(old))));
    }
    groups.add(all.without(groups));
    boolean nested =
        groups.stream().allMatch(group -> group.now().size() <= 1)
            || groups.stream().allMatch(group -> group.then().size() <= 1);
    return nested
        ? Optional.empty()
        : Optional.of(
            new Regrouping(
                match.now(),
                groups.stream().map(LevelGroup::now).filter(levels -> levels.size() > 1).toList()));
  }

  private static boolean joinsValues(Column column, Compared side) {
    return !side.changes().merges(column).isEmpty()
        || side.origin(column).labels().entrySet().stream()
            .anyMatch(
                level -> !level.getKey().equals(Labels.MISSING) && level.getValue().size() > 1);
  }

  /** A level that is only respelled has the same count, and the same sum of every shared column. */
  private static boolean holdTheSamePeople(
      Match.Pair level, List<Match.Pair> shared, Compared proposed, Compared earlier) {
    double variance = level.now().covariance(level.now(), proposed.moments());
    return level.now().count(proposed.moments()) == level.then().count(earlier.moments())
        && shared.stream()
            .allMatch(
                other ->
                    Math.abs(
                            level.now().covariance(other.now(), proposed.moments())
                                - level.then().covariance(other.then(), earlier.moments()))
                        <= ROUNDING
                                * Math.sqrt(
                                    Math.abs(
                                        variance
                                            * other
                                                .now()
                                                .covariance(other.now(), proposed.moments())))
                            + Math.ulp(1.0));
  }

  /** Merges, if they leave two levels. */
  List<Remedy> remedies(Proposal proposal) {
    if (merges.isEmpty() || !column.isFactor() || merges.get(0).size() == column.levels().size()) {
      return proposal.leaveOut(column, "an earlier release groups the same people otherwise");
    }
    Map<String, List<String>> named = new LinkedHashMap<>();
    for (List<String> levels : merges) {
      String name = String.join("+", levels);
      while (column.levels().contains(name)) {
        name += "+";
      }
      named.put(name, levels);
    }
    return List.of(
        Remedy.on(column.name(), Remedy.merging(named))
            .doubting("the earlier release's own merges would also do, and keep more levels"));
  }
}
