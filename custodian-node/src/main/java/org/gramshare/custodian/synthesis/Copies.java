package org.gramshare.custodian.synthesis;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.gramshare.custodian.table.Table;
import org.gramshare.shared.data.Rows;

/** Counts the real rows that equal each synthetic row, by 64-bit hashes of the measured columns. */
public final class Copies {
  private Copies() {}

  /** For each synthetic row, how many real rows are exactly the same. */
  public static long[] sharers(Rows synthetic, Table real) {
    long[] hashes = hashes(synthetic);
    long[] sorted = Arrays.stream(hashes).sorted().toArray();
    AtomicLongArray counts = new AtomicLongArray(sorted.length);
    IntStream.range(0, real.blocks())
        .parallel()
        .forEach(
            block -> {
              for (long hash : hashes(real.block(block))) {
                // Among equal hashes the search always stops at the same one.
                int at = Arrays.binarySearch(sorted, hash);
                if (at >= 0) {
                  counts.incrementAndGet(at);
                }
              }
            });
    return Arrays.stream(hashes)
        .map(hash -> counts.get(Arrays.binarySearch(sorted, hash)))
        .toArray();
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
