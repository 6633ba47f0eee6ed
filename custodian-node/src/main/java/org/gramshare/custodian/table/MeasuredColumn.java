package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.custodian.spec.Computation;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Column;

/** A released column that comes from the source, and is not derived. */
final class MeasuredColumn {
  private final Column column;
  private final Coding coding;

  /** The coding's place among all the codings, some of which are not released. */
  private final int place;

  /** For a factor, the coding's levels that have rows. */
  private final int[] present;

  private final Optional<Scale> scale;

  private MeasuredColumn(
      Column column, Coding coding, int place, int[] present, Optional<Scale> scale) {
    this.column = column;
    this.coding = coding;
    this.place = place;
    this.present = present;
    this.scale = scale;
  }

  /** The narrowest column that holds what the census found. */
  static MeasuredColumn of(Coding coding, int place, Census.Result census, DatasetSpec spec) {
    int[] present = census.levels(place);
    if (coding instanceof FactorCoding factor) {
      Column column = factor.column(Arrays.stream(present).mapToObj(factor.levels()::get).toList());
      return new MeasuredColumn(column, coding, place, present, factor.scale());
    }
    Column column = census.values(place).column(coding.name(), spec.column(coding.name()), null);
    if (spec.hazards().stream().anyMatch(hazard -> hazard.time().equals(coding.name()))) {
      // Rounded to a whole number, a synthetic time would often be some one person's.
      column =
          new Column(
              column.name(),
              Column.Type.NUMBER,
              List.of(),
              column.sign(),
              column.label(),
              column.unit(),
              null);
    }
    return new MeasuredColumn(column, coding, place, present, Optional.empty());
  }

  Column column() {
    return column;
  }

  Coding coding() {
    return coding;
  }

  /** Takes its values out of a coded block. A factor's levels are numbered anew, in place. */
  double[] values(double[][] coded) {
    double[] values = coded[place];
    if (column.isFactor()) {
      Arrays.setAll(
          values,
          i ->
              Double.isNaN(values[i]) ? Double.NaN : Arrays.binarySearch(present, (int) values[i]));
    }
    return values;
  }

  /** What its coding gives for a released level. */
  int codeOf(int level) {
    return column.isFactor() ? present[level] : level;
  }

  /** The rows that are kept though they lack it. */
  long gaps(Census.Result census) {
    return census.kept() - census.values(place).count();
  }

  Optional<Scale> scale() {
    return scale;
  }

  Origin origin(DatasetSpec spec) {
    String name = coding.source();
    if (coding instanceof NumberCoding number && number.isFlag()) {
      return new Origin(spec.sourcesOf(name), Origin.PRESENCE, new Conversion(-1, 1), Map.of());
    }
    return new Origin(
        spec.sourcesOf(name),
        spec.column(name).computation().map(Computation::signature).orElse(""),
        spec.column(name).conversion(),
        coding instanceof FactorCoding factor ? factor.labelsIn(column.levels()) : Map.of());
  }

  /** What the spec did to it. */
  List<Change> changes(ColumnSpec settings) {
    List<Change> changes = new ArrayList<>();
    if (coding instanceof FactorCoding factor) {
      changes.addAll(factor.changes(column.levels()));
    } else if (coding instanceof NumberCoding number) {
      changes.addAll(number.changes(settings));
    }
    changes.addAll(settings.changesOfCells(coding.name()));
    return changes;
  }
}
