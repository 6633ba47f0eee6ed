package org.gramshare.custodian.policy;

import java.util.List;
import java.util.Map;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.solver.Combination;

/** One side of a subtraction: an exact Gram matrix, and what is known of its columns. */
record Compared(Schema schema, Moments moments, Changes changes, Map<String, Origin> origins) {
  static Compared of(Proposal proposal) {
    return new Compared(
        proposal.schema(),
        proposal.table().moments(),
        proposal.changes(),
        proposal.table().origins());
  }

  /** Each matrix that has already left the node in a release. */
  static List<Compared> allOf(EarlierRelease release) {
    Manifest manifest = release.manifest();
    return manifest.moments().exactMatrices().stream()
        .map(
            moments ->
                new Compared(
                    manifest.schema(),
                    moments,
                    manifest.disclosure().specChanges(),
                    release.origins()))
        .toList();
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

  long count(Column column, List<String> levels) {
    return indicator(column, levels).count(moments);
  }
}
