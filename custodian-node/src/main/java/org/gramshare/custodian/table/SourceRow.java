package org.gramshare.custodian.table;

import java.util.Arrays;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.spi.TableSource;
import org.gramshare.shared.data.Levels;
import org.jspecify.annotations.Nullable;

/** The row that is being read, as its source gave it, held until it is known to be kept. */
final class SourceRow {
  private final double[] numbers;
  private final @Nullable String[] texts;
  private long number;
  private long earlier;

  private final TableRequest request;

  SourceRow(int width, TableRequest request) {
    this.request = request;
    this.numbers = new double[width];
    this.texts = new String[width];
    Arrays.fill(numbers, Double.NaN);
  }

  void put(int column, double value) {
    numbers[column] = value;
    texts[column] = null;
  }

  void put(int column, String value) {
    numbers[column] = Double.NaN;
    texts[column] = value;
  }

  /** Says that every cell is there, and which row the steward knows it as. */
  void end(long rowNumber) {
    number = rowNumber;
  }

  /** Empties it for the next row. */
  void clear() {
    Arrays.fill(numbers, Double.NaN);
    Arrays.fill(texts, null);
    earlier++;
  }

  /** Counts the rows that another has held. */
  void absorb(SourceRow later) {
    earlier += later.earlier;
  }

  long rowNumber() {
    return number;
  }

  /** As a message names it. */
  String place() {
    return request.row(number);
  }

  /** How many rows came before it. */
  long earlier() {
    return earlier;
  }

  int width() {
    return numbers.length;
  }

  /** The cell if it came as a number, and otherwise NaN. */
  double number(int column) {
    return numbers[column];
  }

  /** The cell without its padding, whichever way it came. Empty if there is none. */
  String text(int column) {
    String text = texts[column];
    if (text != null) {
      return Grid.trim(text);
    }
    double value = numbers[column];
    return Double.isFinite(value) ? Levels.plain(value) : Double.isNaN(value) ? "" : "Inf";
  }

  /** Passes one cell on, perhaps as another column's. */
  void pass(int column, TableSource.Cells cells, int as) {
    String text = texts[column];
    if (text != null) {
      cells.text(as, text);
    } else if (!Double.isNaN(numbers[column])) {
      cells.number(as, numbers[column]);
    }
  }
}
