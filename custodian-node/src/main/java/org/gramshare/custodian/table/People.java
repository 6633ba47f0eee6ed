package org.gramshare.custodian.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * One row for each person. The policy counts rows, so it protects people only if they are the same.
 *
 * @param repeated the people who have more than one row
 * @param surplusRows the rows to leave out, by their place in the source
 * @param namelessRows the rows with no value in the column
 */
record People(int repeated, BitSet surplusRows, BitSet namelessRows) {

  /** Looks at the rows that have a value in the column. */
  static People of(RawTable raw, RawColumn id, DatasetSpec.Keep keep) {
    BitSet surplus = new BitSet();
    AtomicInteger repeated = new AtomicInteger();
    raw.compare(
        id,
        new BitSet(),
        keep,
        group -> {
          repeated.addAndGet(group.repeated());
          Arrays.stream(group.surplusRows()).forEach(surplus::set);
        });
    BitSet nameless = new BitSet();
    if (id.filledCells() < raw.rows()) {
      raw.aggregate(id, new Nameless(id.name())).stream()
          .flatMapToInt(Arrays::stream)
          .forEach(nameless::set);
    }
    return new People(repeated.get(), surplus, nameless);
  }

  private record Nameless(String column) implements Aggregate<RawBlock, List<int[]>> {
    @Override
    public List<int[]> of(RawBlock block, long firstRow) {
      double[] ids = block.cells(column);
      return new ArrayList<>(
          List.of(
              IntStream.range(0, ids.length)
                  .filter(i -> RawColumn.isMissing(ids[i]))
                  .map(i -> Math.toIntExact(firstRow + i))
                  .toArray()));
    }

    @Override
    public List<int[]> merge(List<int[]> earlier, List<int[]> later) {
      earlier.addAll(later);
      return earlier;
    }
  }
}
