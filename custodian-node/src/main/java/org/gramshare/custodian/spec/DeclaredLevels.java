package org.gramshare.custodian.spec;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.plan.PlannedColumn;

/** A factor's released levels, as its spec alone gives them: whether or not anyone has them. */
public final class DeclaredLevels {
  private DeclaredLevels() {}

  /** The spec's levels after its merges, then any level for missing values, and any event last. */
  public static List<String> of(ColumnSpec spec) {
    return Stream.concat(
            spec.levels().stream(),
            Stream.of(PlannedColumn.MISSING)
                .filter(unused -> spec.missing() == ColumnSpec.Missing.LEVEL))
        .map(level -> released(spec, level))
        .filter(
            level ->
                !spec.missingCodes().contains(level) || spec.recodedLevels().containsValue(level))
        .distinct()
        .sorted(Comparator.comparing(spec.event()::equals))
        .toList();
  }

  /** What a level is called once it is merged. */
  public static String released(ColumnSpec spec, String level) {
    List<String> names = spec.lineage(level);
    return names.get(names.size() - 1);
  }

  /**
   * What was done to the factor. Without a plan, a merge does not name its members, as in an exact
   * release.
   */
  static List<Change> changes(String name, ColumnSpec spec) {
    List<Change> changes = new ArrayList<>();
    for (String level : of(spec)) {
      if (level.equals(PlannedColumn.MISSING)) {
        changes.add(new Change.MissingAsLevel(name, level));
      }
      if (spec.planned().isPresent()
          ? spec.plannedMembers(level).size() > 1
          : spec.mergedLevels().stream()
              .anyMatch(member -> !member.equals(level) && released(spec, member).equals(level))) {
        changes.add(new Change.Merged(name, level, spec.plannedMembers(level)));
      }
    }
    return changes;
  }
}
