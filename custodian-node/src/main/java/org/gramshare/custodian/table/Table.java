package org.gramshare.custodian.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.plan.Plan;

/**
 * The complete real rows of a dataset after its spec is applied, derived columns included. They may
 * not fit in memory, or be on this machine, so the only way to them is an {@link Aggregate}.
 */
public interface Table {
  /** The released columns. Every level in it has at least one row. */
  Schema schema();

  /** The Gram matrix of all the rows. */
  Moments moments();

  /** Runs one pass over all the rows. Safe to call from many threads. */
  <T> T aggregate(Aggregate<Rows, T> aggregate);

  /** Why the rows cannot be taken for one person each, if they cannot. */
  default Optional<Obstacle> repetition() {
    return Optional.empty();
  }

  /** The order of a factor's levels, if it has one. */
  default Optional<Scale> scale(String column) {
    return Optional.empty();
  }

  /** Where each measured column came from, by name, as far as that is known. */
  default Map<String, Origin> origins() {
    return Map.of();
  }

  /** The plan that it follows. Its levels are public, so naming one tells nothing new. */
  default Optional<Plan> plan() {
    return Optional.empty();
  }

  /**
   * Its groups, if it is to be released by a column.
   *
   * @throws GramshareException if that column has no groups
   */
  default List<Group> groups() {
    return List.of();
  }

  /**
   * Its completed copies, if values were imputed. Its own rows are the first.
   *
   * @param peopleForEach what varies between the copies does so in so many people for each, or in
   *     nobody
   */
  default Imputations imputations(double peopleForEach) {
    return Imputations.NONE;
  }

  /** Whether a remedy can take rows out, which none can of a sum. */
  default boolean canDropRows() {
    return true;
  }

  /** The numbers whose missing values were filled. */
  default List<Fill> fills() {
    return List.of();
  }

  /** A number that holds {@code value} wherever its flag is 1. Both are indexes of columns. */
  record Fill(int column, int flag, double value) {}

  /**
   * Rows that are already in memory.
   *
   * @throws GramshareException if there are none
   */
  static Table of(Rows rows) {
    return new RowsInMemory(rows, Moments.of(rows));
  }
}
