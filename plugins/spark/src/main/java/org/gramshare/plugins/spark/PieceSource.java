package org.gramshare.plugins.spark;

import java.util.BitSet;
import org.apache.spark.api.java.JavaRDD;
import org.gramshare.custodian.engine.Piece;

/**
 * A table's pieces, as partitions that each hold one. A piece must be read in the task that made
 * it.
 */
interface PieceSource {
  /**
   * Pieces with the cells of every column, whose rows may be numbered wrongly beyond {@code last}.
   */
  JavaRDD<Piece> upTo(int last);

  /** Every piece, with the cells of at least the columns at these places in the header. */
  JavaRDD<Piece> all(BitSet needed);

  int count();
}
