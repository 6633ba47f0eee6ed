package org.gramshare.analyst.formula;

import java.util.List;
import java.util.Map;

/**
 * A factor's levels in the plan, and those of them that each site's merged levels hold.
 *
 * @param merges by the merged level's name, which is the same at every site that has it
 */
public record PlannedLevels(List<String> levels, Map<String, List<String>> merges) {
  /** Copies both. */
  public PlannedLevels {
    levels = List.copyOf(levels);
    merges = Map.copyOf(merges);
  }

  /** The plan's levels that a released one stands for. */
  public List<String> membersOf(String released) {
    return merges.getOrDefault(released, List.of(released));
  }
}
