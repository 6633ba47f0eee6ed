package org.gramshare.custodian.table;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.engine.Pieces;

/** The cells of a table that an engine keeps, with one stretch for each of its pieces. */
record PiecewiseStore(Pieces pieces, List<Stretch> stretches) implements RawStore {
  /** A group of this many keys takes 64 MB to compare, which a worker's least heap has to spare. */
  private static final int KEYS_IN_A_GROUP = 2_000_000;

  /** Keys are sent on for this many blocks at once, so that each group's part is worth sending. */
  private static final int BLOCKS_AT_ONCE = 256;

  /**
   * Where a piece lies in the table.
   *
   * @param respellings one for each place in a block, or none if its cells are the table's
   */
  record Stretch(long firstRow, long rows, List<Respelling> respellings) {
    private int rowsFrom(long row) {
      return (int) Math.min(Blocks.ROWS, firstRow + rows - row);
    }

    private double[] cells(Pieces.Block block, long row, int place) {
      double[] cells = block.cells(place, rowsFrom(row));
      return respellings.isEmpty() ? cells : respellings.get(place).apply(cells);
    }
  }

  private record Aggregating<T>(
      List<Stretch> stretches, Map<String, Integer> places, Aggregate<RawBlock, T> aggregate)
      implements Pieces.Pass<Optional<T>> {
    @Override
    public Optional<T> over(int piece, Iterator<Pieces.Block> blocks) {
      Stretch stretch = stretches.get(piece);
      T total = null;
      for (long row = stretch.firstRow(); blocks.hasNext(); row += Blocks.ROWS) {
        T part = aggregate.of(named(stretch, blocks.next(), row), row);
        total = total == null ? part : aggregate.merge(total, part);
      }
      return Optional.ofNullable(total);
    }

    private RawBlock named(Stretch stretch, Pieces.Block block, long row) {
      return new RawBlock(
          stretch.rowsFrom(row),
          name -> stretch.cells(block, row, requireNonNull(places.get(name))));
    }
  }

  private record Comparing(List<Stretch> stretches, Comparison comparison, int groups)
      implements Pieces.Exchange<Comparison.Keys, Comparison.Repeats> {
    @Override
    public Iterator<List<Comparison.Keys>> split(int piece, Iterator<Pieces.Block> blocks) {
      Stretch stretch = stretches.get(piece);
      return new Iterator<>() {
        private long row = stretch.firstRow();

        @Override
        public boolean hasNext() {
          return blocks.hasNext();
        }

        @Override
        public List<Comparison.Keys> next() {
          List<Comparison.Keys> keys = new ArrayList<>();
          for (; keys.size() < BLOCKS_AT_ONCE && blocks.hasNext(); row += Blocks.ROWS) {
            keys.add(comparison.keysOf(stretch.cells(blocks.next(), row, comparison.place()), row));
          }
          return Comparison.Keys.joined(keys).split(groups);
        }
      };
    }

    @Override
    public Comparison.Repeats gather(List<Comparison.Keys> parts) {
      return comparison.among(parts);
    }
  }

  @Override
  public <T> T aggregate(Map<String, Integer> places, Aggregate<RawBlock, T> aggregate) {
    AtomicReference<Optional<T>> total = new AtomicReference<>(Optional.empty());
    pieces.run(
        new Aggregating<>(stretches, places, aggregate),
        part -> total.set(Aggregate.mergeAny(aggregate, requireNonNull(total.get()), part)));
    return requireNonNull(total.get()).orElseThrow();
  }

  @Override
  public void compare(Comparison comparison, Consumer<Comparison.Repeats> eachGroup) {
    long rows = stretches.stream().mapToLong(Stretch::rows).sum();
    pieces.run(new Comparing(stretches, comparison, (int) (1 + rows / KEYS_IN_A_GROUP)), eachGroup);
  }

  @Override
  public void close() {
    pieces.close();
  }
}
