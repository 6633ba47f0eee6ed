package org.gramshare.custodian.spec;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;

/**
 * All that a private release may take for known: its columns with their levels and bounds, its
 * outcomes, and what the spec does to a row. It is made from the spec alone, before any table is
 * opened.
 *
 * @param measured the columns that are not derived, which come first in the schema
 * @param ranges what each slot can be
 * @param outcomes the family of each declared outcome
 */
public record Domain(
    Schema schema,
    List<Measured> measured,
    List<Range> ranges,
    Map<String, Family> outcomes,
    Changes changes) {
  /** From the least value to the most. */
  public record Range(double least, double most) {
    /** The distance between its ends. */
    public double width() {
      return most - least;
    }
  }

  /**
   * A column that is read from the table. A factor's values are the indexes of its levels.
   *
   * @param source the spec's name for what it reads, which is its own unless it flags the filled
   *     rows of another
   * @param fill what a number's missing values become. The flag that says so is the next column
   */
  public record Measured(Column column, String source, Range bounds, OptionalDouble fill) {
    /** Whether it marks the rows in which the column before it was filled. */
    public boolean flagsFills() {
      return !source.equals(column.name());
    }
  }

  /** Copies the collections. */
  public Domain {
    measured = List.copyOf(measured);
    ranges = List.copyOf(ranges);
    outcomes = Collections.unmodifiableMap(new LinkedHashMap<>(outcomes));
  }

  /**
   * What a spec declares.
   *
   * @throws GramshareException listing all that it leaves to be found from the rows
   */
  public static Domain of(DatasetSpec spec) {
    return new DomainReader(spec).read();
  }

  /** The slots that owe nothing to an outcome. */
  public int[] covariates() {
    return schema.slotsApartFrom(outcomes.keySet());
  }

  /**
   * All the other slots: the outcomes, what they are derived from, and what is derived from those.
   */
  public int[] outcomeSlots() {
    int[] covariates = covariates();
    return IntStream.range(0, schema.width())
        .filter(slot -> Arrays.binarySearch(covariates, slot) < 0)
        .toArray();
  }

  /** A declared outcome's slot. */
  public int slotOf(String outcome) {
    return schema.firstSlot(schema.indexOf(outcome));
  }

  /** The outcomes whose models rest on the sample's shape, which are all but the linear ones. */
  public List<String> curvedOutcomes() {
    return outcomes.entrySet().stream()
        .filter(outcome -> !outcome.getValue().isLinear())
        .map(Map.Entry::getKey)
        .toList();
  }
}
