package org.gramshare.shared.data;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.Reason.UNKNOWN_COLUMN;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a release, in order.
 *
 * <p>Dummy coding turns columns into <em>slots</em>, which index the {@link Moments}: a number
 * takes one slot, and a factor one for each level after its first. The intercept has no slot.
 */
public final class Schema {
  private final List<Column> columns;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final int[] firstSlots;

  /**
   * Checks that names are distinct, and that derived columns read earlier, measured ones.
   *
   * @throws GramshareException if not, or if there are no columns
   */
  public Schema(List<Column> columns) {
    this.columns = List.copyOf(columns);
    this.firstSlots = new int[columns.size() + 1];
    if (columns.isEmpty()) {
      throw INVALID_DATA.error("There are no columns. Name at least one.");
    }
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      if (column.derivation() != null) {
        checkInputs(column.name(), column.derivation());
      }
      if (indexes.put(column.name(), i) != null) {
        throw INVALID_DATA.error("Two columns are named '" + column.name() + "'. Rename one.");
      }
      firstSlots[i + 1] = firstSlots[i] + column.width();
    }
  }

  private void checkInputs(String name, Derivation derivation) {
    if (derivation instanceof Derivation.Interaction interaction) {
      interaction.transforms().forEach(transform -> checkInputs(name, transform));
      checkParts(name, interaction.parts());
    } else if (derivation instanceof Derivation.Product product) {
      checkParts(name, product.parts());
    } else if (derivation instanceof Derivation.Hazard hazard) {
      checkParts(name, List.of(new Derivation.Part(hazard.time(), null)));
      if (find(hazard.event())
          .filter(event -> event.derivation() == null && event.width() == 1)
          .isEmpty()) {
        throw INVALID_DATA
            .error(
                "%s needs '%s' to be a measured column with two values, the event and censoring."
                    .formatted(hazard.outcome(), hazard.event()))
            .with("column", hazard.event());
      }
    } else {
      checkParts(name, List.of(new Derivation.Part(derivation.inputs().get(0), null)));
    }
  }

  private void checkParts(String name, List<Derivation.Part> parts) {
    for (Derivation.Part part : parts) {
      boolean usable =
          find(part.column())
              .filter(input -> input.derivation() == null)
              .filter(input -> input.isFactor() == (part.level() != null))
              .isPresent();
      if (!usable) {
        throw INVALID_DATA.error(
            "Derived column '%s' needs '%s' to be a measured %s that is released before it."
                .formatted(name, part.column(), part.level() == null ? "number" : "factor"));
      }
    }
  }

  /** The columns, in order. */
  public List<Column> columns() {
    return columns;
  }

  /** The column at an index. */
  public Column column(int index) {
    return columns.get(index);
  }

  /** The column with exactly this name, if there is one. */
  public Optional<Column> find(String name) {
    return Optional.ofNullable(indexes.get(name)).map(columns::get);
  }

  /**
   * The index of a column that must exist.
   *
   * @throws GramshareException if it does not
   */
  public int indexOf(String name) {
    Integer index = indexes.get(name);
    if (index == null) {
      throw UNKNOWN_COLUMN
          .error(
              "There is no column '%s'. The columns are: %s."
                  .formatted(name, columns.stream().map(Column::name).collect(joining(", "))))
          .with("column", name);
    }
    return index;
  }

  /** The number of slots: p, the released columns after dummy coding. */
  public int width() {
    return firstSlots[columns.size()];
  }

  /** The first slot of the column at an index. */
  public int firstSlot(int column) {
    return firstSlots[column];
  }

  /** The index of the column that a slot belongs to. */
  public int columnOfSlot(int slot) {
    Objects.checkIndex(slot, width());
    int column = 0;
    while (firstSlots[column + 1] <= slot) {
      column++;
    }
    return column;
  }

  /**
   * The slots that owe nothing to these columns, nor to what they are derived from. For declared
   * outcomes, they are the covariates of the full model. A name that is no column is passed over.
   */
  @Internal
  public int[] slotsApartFrom(Collection<String> names) {
    List<String> origins =
        names.stream()
            .flatMap(name -> find(name).stream())
            .flatMap(column -> column.origins().stream())
            .toList();
    return IntStream.range(0, width())
        .filter(slot -> Collections.disjoint(column(columnOfSlot(slot)).origins(), origins))
        .toArray();
  }

  /** The hazards that were derived, one for each survival outcome. */
  @Internal
  public List<Derivation.Hazard> hazards() {
    return columns.stream()
        .flatMap(
            column ->
                column.derivation() instanceof Derivation.Hazard hazard
                    ? Stream.of(hazard)
                    : Stream.empty())
        .toList();
  }

  /** The slots' names, as R names dummies: {@code age}, {@code sexmale}. */
  public List<String> slotNames() {
    List<String> names = new ArrayList<>();
    for (Column column : columns) {
      if (column.isFactor()) {
        column.levels().stream().skip(1).forEach(level -> names.add(column.name() + level));
      } else {
        names.add(column.name());
      }
    }
    return List.copyOf(names);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Schema schema && columns.equals(schema.columns);
  }

  @Override
  public int hashCode() {
    return columns.hashCode();
  }

  @Override
  public String toString() {
    return "Schema" + columns;
  }
}
