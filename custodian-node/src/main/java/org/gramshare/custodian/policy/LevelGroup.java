package org.gramshare.custodian.policy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Some levels of a proposed column, and those of an earlier one that hold the same people. */
record LevelGroup(List<String> now, List<String> then) {
  /**
   * The smallest groups that hold the same source labels on both sides. Levels that share no label
   * with any other go by their names.
   */
  static List<LevelGroup> of(
      List<String> now,
      Map<String, List<String>> labelsNow,
      List<String> then,
      Map<String, List<String>> labelsThen) {
    List<LevelGroup> groups = new ArrayList<>();
    for (String level : now) {
      Set<String> labels = Set.copyOf(labelsNow.getOrDefault(level, List.of()));
      List<String> linked =
          then.stream()
              .filter(old -> !Collections.disjoint(labels, labelsThen.getOrDefault(old, List.of())))
              .toList();
      List<LevelGroup> touched =
          groups.stream().filter(group -> !Collections.disjoint(group.then, linked)).toList();
      if (!linked.isEmpty()) {
        groups.removeAll(touched);
        groups.add(
            Stream.concat(touched.stream(), Stream.of(new LevelGroup(List.of(level), linked)))
                .reduce(LevelGroup::join)
                .orElseThrow());
      }
    }
    LevelGroup rest = new LevelGroup(now, then).without(groups);
    rest.now.stream()
        .filter(rest.then::contains)
        .forEach(level -> groups.add(new LevelGroup(List.of(level), List.of(level))));
    return List.copyOf(groups);
  }

  private LevelGroup join(LevelGroup other) {
    return new LevelGroup(
        Stream.concat(now.stream(), other.now.stream()).toList(),
        Stream.concat(then.stream(), other.then.stream()).distinct().toList());
  }

  /** Its levels that are in none of the others. */
  LevelGroup without(List<LevelGroup> others) {
    return new LevelGroup(
        now.stream()
            .filter(level -> others.stream().noneMatch(other -> other.now.contains(level)))
            .toList(),
        then.stream()
            .filter(level -> others.stream().noneMatch(other -> other.then.contains(level)))
            .toList());
  }

  boolean isOneToOne() {
    return now.size() == 1 && then.size() == 1;
  }
}
