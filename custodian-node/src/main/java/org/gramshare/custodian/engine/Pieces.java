package org.gramshare.custodian.engine;

import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/**
 * A table that an {@link Engine} holds, in one or more pieces that have an order. Closing it frees
 * what the cluster keeps.
 *
 * <p>Work and its results are copied between machines, field by field, so they hold no lambda
 * outside a transient field. A {@link GramshareException} that the work throws is thrown to the
 * caller; of several, the earliest piece's.
 */
public interface Pieces extends AutoCloseable {
  /** Reads one piece into blocks, whose columns each have {@link Blocks#ROWS} values. */
  interface Reader<T> {
    /** What there is to know of the piece, once each block has gone to {@code blocks}. */
    T read(Piece piece, Consumer<double[][]> blocks);
  }

  /** One block that was kept. */
  interface Block {
    /** The first {@code rows} cells of the column that has this place. */
    double[] cells(int place, int rows);
  }

  /** A pass over the blocks that one piece gave. */
  interface Pass<T> {
    /** The result for one piece, from its blocks in order. */
    T over(int piece, Iterator<Block> blocks);
  }

  /** Sorts things from every piece into groups, and then looks at each group as a whole. */
  interface Exchange<M, T> {
    /** How many groups there are. */
    int groups();

    /** Lists that each have one part for every group. */
    Iterator<List<M>> split(int piece, Iterator<Block> blocks);

    /** The result for one group, from its parts in any order. */
    T gather(List<M> parts);
  }

  /** How many pieces there are. */
  int count();

  /** Reads one piece, and keeps nothing. The pieces before it must have been read to their ends. */
  <T> T preview(int piece, Reader<T> reader);

  /**
   * Reads every piece, once, and keeps the blocks.
   *
   * @param needed the places in the header of the columns whose cells the reader uses
   * @param inOrder hears each piece's result, on the caller's thread
   */
  <T> void keep(BitSet needed, Reader<T> reader, Consumer<T> inOrder);

  /** Runs a pass over each piece that was kept. Safe to call from many threads. */
  <T> void run(Pass<T> pass, Consumer<T> inOrder);

  /** Sorts what was kept into groups, and gives each group's result. */
  <M, T> void run(Exchange<M, T> exchange, Consumer<T> each);

  @Override
  void close();
}
