package org.gramshare.custodian.table;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * One pass over the real rows, in the form that any engine can run: a result for each block, and a
 * way to join the results of neighbouring rows.
 *
 * <p>The whole result must not depend on where the blocks are cut, beyond rounding, nor on the
 * order or the thread in which they are run. So an aggregate is a named type that holds only its
 * parameters, changes none of them, and derives anything random from a seed and the row's place. An
 * engine copies it and its results between machines, so neither holds a lambda.
 *
 * @param <B> a block, which is {@code Rows} once the table is coded
 * @param <T> the result, for some rows or for all
 */
public interface Aggregate<B, T> {
  /**
   * The result for one block, which has at least one row and must not be changed.
   *
   * @param firstRow the place of the block's first row in the table, from 0
   */
  T of(B block, long firstRow);

  /**
   * The result for some rows and those just after them. It is associative, and need not be
   * commutative. It may change and return either argument, since neither is used again.
   */
  T merge(T earlier, T later);

  /** Merges two results, either of which may be of no rows. */
  static <T> Optional<T> mergeAny(
      Aggregate<?, T> aggregate, Optional<T> earlier, Optional<T> later) {
    return Stream.concat(earlier.stream(), later.stream()).reduce(aggregate::merge);
  }
}
