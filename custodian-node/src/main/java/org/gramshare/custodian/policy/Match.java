package org.gramshare.custodian.policy;

import java.util.List;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.solver.Combination;

/**
 * A proposed column, and one of an earlier release that holds the same thing.
 *
 * @param conversion for two numbers, what brings the earlier to the proposed one's unit
 * @param groups otherwise, the levels that stand for each other
 * @param alike whether a person has the same value in both, as far as the specs tell
 */
record Match(
    Column now, Column then, Conversion conversion, List<LevelGroup> groups, boolean alike) {
  /** The same quantity in the proposed matrix, and in the earlier one. */
  record Pair(Combination now, Combination then) {}

  boolean isOfNumbers() {
    return !now.isFactor() && !then.isFactor();
  }

  /** Whether subtracting compares all that either column holds. */
  boolean isWhole() {
    return isOfNumbers()
        || (groups.size() == Compared.levelsOf(now).size()
            && groups.size() == Compared.levelsOf(then).size());
  }

  boolean joinsTheSameAs(Match other) {
    return now.equals(other.now) && then.equals(other.then);
  }

  List<Pair> pairs(Compared proposed, Compared earlier) {
    if (isOfNumbers()) {
      return List.of(
          new Pair(
              proposed.number(now),
              Combination.constant(conversion.shift())
                  .plus(conversion.scale(), earlier.number(then))));
    }
    return groups.stream()
        .map(
            group ->
                new Pair(
                    proposed.indicator(now, group.now()), earlier.indicator(then, group.then())))
        .toList();
  }
}
