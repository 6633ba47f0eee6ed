package org.gramshare.custodian.table;

import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The complete real rows of a dataset after its spec is applied, derived columns included. They
 * come in blocks, because they may not fit in memory.
 */
public interface Table {
  /** The released columns. Every level in it has at least one row. */
  Schema schema();

  /** The Gram matrix of all the rows. */
  Moments moments();

  /** Runs one pass over all the rows. Safe to call from many threads. */
  <T> T aggregate(Aggregate<Rows, T> aggregate);

  /** The number of blocks. */
  int blocks();

  /** One block, with at least one row. Safe to call from many threads. */
  Rows block(int index);

  /** Why the rows cannot be taken for one person each, if they cannot. */
  default Optional<Obstacle> repetition() {
    return Optional.empty();
  }

  /** The order of a factor's levels, if it has one. */
  default Optional<Scale> scale(String column) {
    return Optional.empty();
  }

  /** The numbers whose missing values were filled. */
  default List<Fill> fills() {
    return List.of();
  }

  /** A number that holds {@code value} wherever its flag is 1. Both are indexes of columns. */
  record Fill(int column, int flag, double value) {}

  /** Maps the blocks in parallel and merges the results in order, so that threads cannot matter. */
  default <T> T reduce(Function<Rows, T> map, BinaryOperator<T> merge) {
    return Blocks.reduce(blocks(), index -> map.apply(block(index)), merge);
  }

  /** Rows that are already in memory. */
  static Table of(Rows rows) {
    Moments moments = Moments.of(rows);
    return new Table() {
      @Override
      public Schema schema() {
        return rows.schema();
      }

      @Override
      public Moments moments() {
        return moments;
      }

      @Override
      public <T> T aggregate(Aggregate<Rows, T> aggregate) {
        return Blocks.reduce(
            blocks(), i -> aggregate.of(block(i), (long) i * Blocks.ROWS), aggregate::merge);
      }

      @Override
      public int blocks() {
        return (rows.count() + Blocks.ROWS - 1) / Blocks.ROWS;
      }

      @Override
      public Rows block(int index) {
        return rows.slice(index * Blocks.ROWS, Math.min(rows.count(), (index + 1) * Blocks.ROWS));
      }
    };
  }
}
