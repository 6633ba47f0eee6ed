package org.gramshare.custodian.table;

import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.DatasetSpec;

/**
 * Finds the rows that share a cell. Cells are sorted into groups by a hash, so that equal ones meet
 * and no machine need hold a whole column.
 *
 * @param place the column's, in a block
 * @param ignored the rows that are not looked at, by their place in the source
 * @param keep which of a person's rows is not surplus
 */
record Comparison(int place, BitSet ignored, DatasetSpec.Keep keep) {
  /** Some cells by their bits, and their rows in rising order. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Keys(long[] cells, int[] rows) {
    /** The parts may come in any order, but must not interleave. */
    static Keys joined(List<Keys> parts) {
      List<Keys> inOrder =
          parts.stream()
              .filter(part -> part.rows.length > 0)
              .sorted(Comparator.comparingInt(part -> part.rows[0]))
              .toList();
      int count = inOrder.stream().mapToInt(part -> part.rows.length).sum();
      LongBuffer cells = LongBuffer.allocate(count);
      IntBuffer rows = IntBuffer.allocate(count);
      for (Keys part : inOrder) {
        cells.put(part.cells);
        rows.put(part.rows);
      }
      return new Keys(cells.array(), rows.array());
    }

    /** One part for each group. */
    List<Keys> split(int groups) {
      int[] groupOf = new int[cells.length];
      int[] sizes = new int[groups];
      for (int i = 0; i < cells.length; i++) {
        long mixed = (cells[i] ^ (cells[i] >>> 32)) * 0x9e3779b97f4a7c15L;
        groupOf[i] = (int) (((mixed >>> 32) * groups) >>> 32);
        sizes[groupOf[i]]++;
      }
      List<Keys> parts =
          Arrays.stream(sizes).mapToObj(size -> new Keys(new long[size], new int[size])).toList();
      int[] filled = new int[groups];
      for (int i = 0; i < cells.length; i++) {
        Keys part = parts.get(groupOf[i]);
        int next = filled[groupOf[i]]++;
        part.cells[next] = cells[i];
        part.rows[next] = rows[i];
      }
      return parts;
    }
  }

  /** How many cells of a group repeat, and the rows that are surplus for it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Repeats(int repeated, int[] surplusRows) {}

  /** The cells of a block that have a value and are not ignored. */
  Keys keysOf(double[] cells, long firstRow) {
    int first = Math.toIntExact(firstRow);
    int[] rows =
        IntStream.range(first, first + cells.length)
            .filter(row -> !RawColumn.isMissing(cells[row - first]) && !ignored.get(row))
            .toArray();
    return new Keys(
        Arrays.stream(rows)
            .mapToLong(row -> Double.doubleToRawLongBits(cells[row - first]))
            .toArray(),
        rows);
  }

  /** The repeats within one whole group. */
  Repeats among(List<Keys> parts) {
    Keys all = Keys.joined(parts);
    long[] repeated = repeatedCells(all.cells().clone());
    IntStream.Builder surplus = IntStream.builder();
    int[] latest = new int[repeated.length];
    Arrays.fill(latest, -1);
    for (int i = 0; i < all.rows().length && repeated.length > 0; i++) {
      int person = Arrays.binarySearch(repeated, all.cells()[i]);
      if (person >= 0 && latest[person] >= 0) {
        surplus.add(keep == DatasetSpec.Keep.FIRST ? all.rows()[i] : latest[person]);
      }
      if (person >= 0) {
        latest[person] = all.rows()[i];
      }
    }
    return new Repeats(repeated.length, surplus.build().toArray());
  }

  private static long[] repeatedCells(long[] cells) {
    Arrays.sort(cells);
    return IntStream.range(1, cells.length)
        .filter(i -> cells[i] == cells[i - 1] && (i == 1 || cells[i] != cells[i - 2]))
        .mapToLong(i -> cells[i])
        .toArray();
  }
}
