package org.gramshare.custodian.table;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.custodian.engine.Blocks;

/** The pass over one raw column that finds all that typing needs. It runs as the source is read. */
record Tallies() implements Aggregate<Tallies.Cells, Tallies.Result> {
  /** Texts that a message quotes, to show why a column is not all numbers. */
  static final int QUOTED_TEXTS = 3;

  private static final long NOT_SEEN = Long.MAX_VALUE;

  /** The first {@code count} of some cells, and the numbers that their rows have in the source. */
  @SuppressWarnings("ArrayRecordComponent") // A view of the reader's buffers, never compared.
  record Cells(double[] values, long[] rowNumbers, int count) {}

  /** What some rows of a column hold. */
  static final class Result {
    private final Tally tally = new Tally();
    private final NumberSummary numbers = new NumberSummary();
    private final long[] rowsOfTexts = new long[QUOTED_TEXTS];
    private double[] head = {};
    private long textCells;

    Result() {
      Arrays.fill(rowsOfTexts, NOT_SEEN);
    }

    Tally tally() {
      return tally;
    }

    NumberSummary numbers() {
      return numbers;
    }

    /** Where each of the column's first few texts is first seen, by the source's row numbers. */
    SortedMap<Integer, Long> rowsOfTexts() {
      SortedMap<Integer, Long> rows = new TreeMap<>();
      IntStream.range(0, QUOTED_TEXTS)
          .filter(code -> rowsOfTexts[code] != NOT_SEEN)
          .forEach(code -> rows.put(code, rowsOfTexts[code]));
      return rows;
    }

    /** The cells that are among the table's first {@link Blocks#ROWS}. */
    double[] head() {
      return head;
    }

    long textCells() {
      return textCells;
    }

    void replaceHead(double[] cells) {
      head = cells;
    }

    /** The same of cells that are spelled otherwise, and of rows that are numbered otherwise. */
    Result respelled(Respelling respelling) {
      Result result = new Result();
      result.tally.merge(tally, respelling::apply);
      result.numbers.merge(numbers);

      result.head = respelling.apply(head);
      result.textCells = textCells;
      return result;
    }
  }

  @Override
  public Result of(Cells block, long firstRow) {
    Result result = new Result();
    double[] cells = block.values();
    result.head =
        Arrays.copyOf(cells, (int) Math.max(0, Math.min(block.count(), Blocks.ROWS - firstRow)));
    boolean allNumbers = result.numbers.add(cells, block.count()) == block.count();
    for (int i = 0; i < block.count() && !(allNumbers && result.tally.overflowed()); i++) {
      if (RawColumn.isMissing(cells[i])) {
        continue;
      }
      result.tally.add(cells[i]);
      if (Double.isNaN(cells[i])) {
        result.textCells++;
        long code = Texts.code(cells[i]);
        if (code < QUOTED_TEXTS && result.rowsOfTexts[(int) code] == NOT_SEEN) {
          result.rowsOfTexts[(int) code] = block.rowNumbers()[i];
        }
      }
    }
    return result;
  }

  @Override
  public Result merge(Result earlier, Result later) {
    earlier.tally.merge(later.tally);
    earlier.numbers.merge(later.numbers);
    Arrays.setAll(earlier.rowsOfTexts, i -> Math.min(earlier.rowsOfTexts[i], later.rowsOfTexts[i]));
    if (later.head.length > 0) {
      earlier.head =
          DoubleStream.concat(Arrays.stream(earlier.head), Arrays.stream(later.head)).toArray();
    }
    earlier.textCells += later.textCells;
    return earlier;
  }
}
