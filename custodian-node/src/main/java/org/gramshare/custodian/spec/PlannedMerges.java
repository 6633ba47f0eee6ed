package org.gramshare.custodian.spec;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.text.Setting;

/**
 * A site's merges of a plan's levels. Whatever the steward calls one, it is released under its
 * members' names, so that it can never pass for one of them.
 */
final class PlannedMerges {
  private final PlannedColumn column;

  /** The plan's levels behind each name that a later merge may use. */
  private final Map<String, Set<String>> members = new HashMap<>();

  /** What each of the plan's levels is released as, so far. */
  private final Map<String, String> released = new LinkedHashMap<>();

  PlannedMerges(PlannedColumn column) {
    this.column = column;
    Stream.concat(column.levels().stream(), Stream.of(PlannedColumn.MISSING))
        .forEach(
            level -> {
              members.put(level, Set.of(level));
              released.put(level, level);
            });
  }

  /**
   * Adds one group to a step of merging, which maps names to new ones. Its members may also be the
   * site's own codes.
   */
  void join(String name, Setting group, Map<String, String> step) {
    Set<String> groups =
        Stream.concat(Stream.of(name), group.texts().stream())
            .flatMap(member -> members.getOrDefault(member, Set.of()).stream())
            .map(released::get)
            .collect(Collectors.toSet());
    if (groups.isEmpty()) {
      throw group.error(
          "'%s' is no level of the plan, and holds none. The plan's levels of '%s' are %s."
              .formatted(name, column.name(), Setting.list(column.levels())));
    }
    Set<String> joined =
        released.keySet().stream()
            .filter(level -> groups.contains(released.get(level)))
            .collect(Collectors.toSet());
    String merged = column.nameOfMerge(joined);
    for (String old :
        Stream.concat(
                groups.stream(),
                group.texts().stream().filter(member -> !members.containsKey(member)))
            .toList()) {
      if (step.containsValue(old) || step.put(old, merged) != null) {
        throw group.error("level '" + old + "' is merged twice.");
      }
    }
    joined.forEach(level -> released.put(level, merged));
    members.put(name, joined);
    members.put(merged, joined);
  }

  /**
   * Whether a name is one of the plan's levels, or a merge of them, and not one of the site's own
   * codes.
   */
  boolean isPlanned(String name) {
    return members.containsKey(name);
  }

  /** The plan's levels that a released level holds, in order. None if it is not the plan's. */
  List<String> membersOf(String level) {
    return released.keySet().stream().filter(member -> level.equals(released.get(member))).toList();
  }
}
