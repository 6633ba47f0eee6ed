package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Aggregate;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;

/** Counts the real rows that equal each synthetic row, by 64-bit hashes of the measured columns. */
public final class Copies implements Aggregate<Rows, Map<Long, Long>> {
  private final long[] sortedHashes;

  private Copies(long[] sortedHashes) {
    this.sortedHashes = sortedHashes;
  }

  /** For each synthetic row, how many real rows are exactly the same. */
  public static long[] sharers(Rows synthetic, Table real) {
    long[] hashes = hashes(synthetic);
    Map<Long, Long> counts = real.aggregate(new Copies(Arrays.stream(hashes).sorted().toArray()));
    return Arrays.stream(hashes).map(hash -> counts.getOrDefault(hash, 0L)).toArray();
  }

  /** The block's count of rows for each synthetic row's hash that it has at all. */
  @Override
  public Map<Long, Long> of(Rows block, long firstRow) {
    Map<Long, Long> counts = new HashMap<>();
    for (long hash : hashes(block)) {
      if (Arrays.binarySearch(sortedHashes, hash) >= 0) {
        counts.merge(hash, 1L, Long::sum);
      }
    }
    return counts;
  }

  @Override
  public Map<Long, Long> merge(Map<Long, Long> earlier, Map<Long, Long> later) {
    later.forEach((hash, count) -> earlier.merge(hash, count, Long::sum));
    return earlier;
  }

  /** The synthetic rows, less those that equal a real row which fewer than so many people share. */
  public static Rows without(Rows synthetic, Table real, double fewestSharers) {
    long[] sharers = sharers(synthetic, real);
    return synthetic.select(
        IntStream.range(0, sharers.length)
            .filter(i -> sharers[i] == 0 || sharers[i] >= fewestSharers)
            .toArray());
  }

  private static long[] hashes(Rows rows) {
    long[] hashes = new long[rows.count()];
    for (int j = 0; j < rows.schema().columns().size(); j++) {
      if (rows.schema().column(j).derivation() == null) {
        for (int i = 0; i < hashes.length; i++) {
          long mixed = (hashes[i] ^ Double.doubleToRawLongBits(rows.value(i, j) + 0.0)) + j;
          mixed = (mixed ^ (mixed >>> 32)) * 0x9e3779b97f4a7c15L;
          hashes[i] = mixed ^ (mixed >>> 29);
        }
      }
    }
    return hashes;
  }
}
