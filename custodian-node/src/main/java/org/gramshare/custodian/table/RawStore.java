package org.gramshare.custodian.table;

import java.util.Map;
import java.util.function.Consumer;

/** Where the cells of a {@link RawTable} are kept. A column goes by its place in a block. */
interface RawStore extends AutoCloseable {
  /** Runs a pass that asks for columns by these names. The table must have a row. */
  <T> T aggregate(Map<String, Integer> places, Aggregate<RawBlock, T> aggregate);

  /** Compares the cells of one column, in groups that each fit in memory. */
  void compare(Comparison comparison, Consumer<Comparison.Repeats> eachGroup);

  @Override
  void close();
}
