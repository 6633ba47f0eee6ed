package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.custodian.table.Group;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.PresentLevels;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.UsualLimits;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.ReleasedMoments;
import org.gramshare.shared.solver.Combination;

/**
 * One side of a subtraction: an exact Gram matrix, and what is known of its columns.
 *
 * @param group its level, if it is one group's
 * @param imputation which it is of, from 0
 * @param sampleRows the synthetic rows that go with it
 */
record Compared(
    Schema schema,
    Moments moments,
    Changes changes,
    Map<String, Origin> origins,
    Optional<String> group,
    int imputation,
    int sampleRows) {
  static Compared of(Proposal proposal) {
    return new Compared(
        proposal.schema(),
        proposal.table().moments(),
        proposal.changes(),
        proposal.table().origins(),
        proposal.group().map(Group::level),
        proposal.imputation(),
        proposal.sampleRows());
  }

  /** Each matrix that has already left the node in a release. */
  static List<Compared> allOf(EarlierRelease release) {
    return release.manifest().moments().exactMatrices().stream()
        .map(matrix -> of(release, matrix))
        .toList();
  }

  private static Compared of(EarlierRelease release, ReleasedMoments.Matrix matrix) {
    Manifest manifest = release.manifest();
    Optional<PresentLevels> levels =
        matrix.group().map(unused -> PresentLevels.of(manifest.schema(), matrix.moments()));
    return new Compared(
        levels.map(PresentLevels::schema).orElse(manifest.schema()),
        levels.map(own -> own.narrow(matrix.moments())).orElse(matrix.moments()),
        manifest.disclosure().specChanges(),
        release.origins(),
        matrix.group().map(Groups.Group::level),
        matrix.imputation(),
        matrix.group().map(Groups.Group::sampleRows).orElse(manifest.sampleRows()));
  }

  /** Whether both are of the whole of their tables, or of one level. */
  boolean standsFor(Compared other) {
    return group.equals(other.group);
  }

  /**
   * A group and its whole table differ by many people, and yet by a low rank where the other groups
   * lack some level. So unlike parts are subtracted only if their sizes are near. Two releases of
   * the same rows must agree in each imputation, and then other pairs tell nothing new.
   */
  boolean isWorthSubtracting(Compared other) {
    return imputation == other.imputation
        && (standsFor(other) || Math.abs(moments.n() - other.moments.n()) < UsualLimits.ROWS);
  }

  /** A factor's levels, or a flag's 0 and 1. Any other column has none. */
  static List<String> levelsOf(Column column) {
    return column.type() == Column.Type.FLAG ? List.of("0", "1") : column.levels();
  }

  List<Column> measured() {
    return schema.columns().stream().filter(column -> column.derivation() == null).toList();
  }

  List<Column> derived() {
    return schema.columns().stream().filter(column -> column.derivation() != null).toList();
  }

  /** Its values then depend on every other column and row. */
  boolean isImputed(Column column) {
    return changes.imputedShare(column.name()) > 0;
  }

  Origin origin(Column column) {
    return origins.getOrDefault(column.name(), Origin.assumed(column.name()));
  }

  Combination number(Column column) {
    return Combination.slot(schema.firstSlot(schema.indexOf(column.name())));
  }

  /** One in the rows that have any of these levels. */
  Combination indicator(Column column, List<String> levels) {
    Combination sum = Combination.constant(0);
    for (String level : levels) {
      sum =
          sum.plus(
              1,
              Combination.level(
                  schema, schema.indexOf(column.name()), levelsOf(column).indexOf(level)));
    }
    return sum;
  }
}
