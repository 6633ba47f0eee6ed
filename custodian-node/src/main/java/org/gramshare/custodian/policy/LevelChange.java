package org.gramshare.custodian.policy;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.solver.Combination;

/**
 * A level in two releases. If only one or two people have joined or left it, its row of the
 * difference is their records.
 *
 * @param now its indicator in the proposed matrix
 * @param then the same in the earlier one
 */
record LevelChange(
    Compared proposed,
    Compared earlier,
    Column column,
    List<String> levels,
    Combination now,
    Combination then) {
  /** In standard deviations. Few of a person's numbers lie further out. */
  private static final double USUAL = 4;

  static List<LevelChange> allOf(Match match, Compared proposed, Compared earlier) {
    return groupsOf(match).stream()
        .map(
            group ->
                new LevelChange(
                    proposed,
                    earlier,
                    match.now(),
                    group.now(),
                    proposed.indicator(match.now(), group.now()),
                    earlier.indicator(match.then(), group.then())))
        .toList();
  }

  private static List<LevelGroup> groupsOf(Match match) {
    if (match.now().type() != Column.Type.FLAG || match.then().type() != Column.Type.FLAG) {
      return match.groups();
    }
    boolean reversed = match.conversion().scale() < 0;
    return List.of(
        new LevelGroup(List.of("0"), List.of(reversed ? "1" : "0")),
        new LevelGroup(List.of("1"), List.of(reversed ? "0" : "1")));
  }

  long people() {
    return Math.abs(gained());
  }

  private long gained() {
    return now.count(proposed.moments()) - then.count(earlier.moments());
  }

  /**
   * Whether its row of the difference could be those people's. In tables of other people the counts
   * may be as near by chance, but the row is then a sum over many, and looks like nobody.
   */
  boolean looksLikeRecords(List<Match> matches, Rows real) {
    List<Match> others =
        matches.stream()
            .filter(match -> match.alike() && match.now().derivation() == null)
            .filter(match -> !match.now().equals(column))
            .toList();
    Map<Boolean, List<Match>> measures =
        others.stream()
            .collect(
                Collectors.partitioningBy(
                    match -> match.isOfNumbers() && match.now().type() != Column.Type.FLAG));
    List<Match> numbers = measures.getOrDefault(true, List.of());
    return !others.isEmpty()
        && measures.getOrDefault(false, List.of()).stream()
            .flatMap(match -> match.pairs(proposed, earlier).stream())
            .allMatch(pair -> Math.abs(meanOf(pair) - 0.5) < 0.51)
        && 2 * numbers.stream().filter(match -> isSomeones(match, real)).count() >= numbers.size();
  }

  private boolean isSomeones(Match number, Rows real) {
    Match.Pair pair = number.pairs(proposed, earlier).get(0);
    double value = meanOf(pair);
    double centre = pair.now().mean(proposed.moments());
    double reach = USUAL * Math.sqrt(pair.now().covariance(pair.now(), proposed.moments()));
    DoubleSummaryStatistics range = Arrays.stream(pair.now().values(real)).summaryStatistics();
    return value >= Math.min(centre - reach, range.getMin())
        && value <= Math.max(centre + reach, range.getMax());
  }

  /** What subtracting gives as the mean of those people. */
  private double meanOf(Match.Pair pair) {
    return (now.productSum(pair.now(), proposed.moments())
            - then.productSum(pair.then(), earlier.moments()))
        / (double) gained();
  }
}
