package org.gramshare.custodian.table;

import static java.util.stream.Collectors.joining;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gramshare.custodian.source.DecimalMark;
import org.gramshare.custodian.source.Grid;
import org.gramshare.custodian.spec.ColumnSpec;
import org.gramshare.shared.data.Levels;

/**
 * What is known of one column before it has a type. A cell is a double: the number itself, NaN if
 * it is missing, or a NaN whose low bits point at a text.
 */
final class RawColumn {
  private static final long NAN_BITS = Double.doubleToRawLongBits(Double.NaN);
  private static final Set<String> MISSING =
      Set.of(
          "", "NA", "N/A", "n/a", "NULL", "null", "Null", ".", "?", "#N/A", "NaN", "nan", "<NA>",
          "\\N", "#NULL!");

  private final String name;
  private final ColumnSpec spec;
  private final double[] missingNumbers;
  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> texts = new ArrayList<>();
  private final List<Long> firstRows = new ArrayList<>();
  private final Tally tally = new Tally();
  private final NumberSummary numbers = new NumberSummary();
  private long textCells;
  private boolean leadingZeros;

  RawColumn(String name, ColumnSpec spec) {
    this.name = name;
    this.spec = spec;
    this.missingNumbers =
        spec.missingCodes().stream().mapToDouble(DecimalMark.POINT::parse).toArray();
  }

  static boolean isMissing(double cell) {
    return Double.doubleToRawLongBits(cell) == NAN_BITS;
  }

  static boolean spellsMissing(String trimmed) {
    return MISSING.contains(trimmed);
  }

  double cell(double number) {
    for (double code : missingNumbers) {
      if (number == code) {
        return Double.NaN;
      }
    }
    if (!Double.isFinite(number)) {
      return Double.isNaN(number) ? Double.NaN : cell(number > 0 ? "Inf" : "-Inf");
    }
    return number + 0.0; // Turns −0 into 0.
  }

  double cell(String padded) {
    String text = Grid.trim(padded);
    Integer code = codes.get(text);
    if (code == null) {
      if (spellsMissing(text) || spec.missingCodes().contains(text)) {
        return Double.NaN;
      }
      double number = text.contains(",") ? Double.NaN : DecimalMark.POINT.parse(text);
      boolean padsWithZeros =
          !Double.isNaN(number)
              && text.length() > 1
              && text.charAt(0) == '0'
              && !text.contains(".");
      if (!Double.isNaN(number) && !(padsWithZeros && spec.needsFactor())) {
        leadingZeros |= padsWithZeros;
        return cell(number);
      }
      code = texts.size();
      if (code <= Tally.CAPACITY) {
        codes.put(text, code);
        texts.add(Normalizer.normalize(text, Normalizer.Form.NFC));
      }
    }
    return Double.longBitsToDouble(NAN_BITS + 1 + Math.min(code, Tally.CAPACITY));
  }

  /** Takes account of a finished block, whose rows have the given numbers in the source. */
  void observe(double[] cells, long[] rowNumbers, int count) {
    if (numbers.add(cells, count) == count && tally.overflowed()) {
      return;
    }
    for (int i = 0; i < count; i++) {
      double cell = cells[i];
      if (!Double.isNaN(cell)) {
        tally.add(cell);
      } else if (!isMissing(cell)) {
        textCells++;
        tally.add(cell);
        if (code(cell) == firstRows.size()) {
          firstRows.add(rowNumbers[i]);
        }
      }
    }
  }

  private static int code(double cell) {
    return (int) (Double.doubleToRawLongBits(cell) - NAN_BITS - 1);
  }

  /** A cell that is not missing, as a level. */
  String label(double cell) {
    return Double.isNaN(cell) ? texts.get(code(cell)) : Levels.plain(cell);
  }

  /** The rows of each distinct cell, in the order of levels. Incomplete if the tally overflowed. */
  Map<String, Long> labelCounts() {
    Map<String, Long> counts = new TreeMap<>(Levels.ORDER);
    Arrays.stream(tally.cells())
        .forEach(cell -> counts.merge(label(cell), tally.count(cell), Long::sum));
    return counts;
  }

  /** "'<5' in row 17", for the first few cells that are not numbers. */
  String strays() {
    return IntStream.range(0, Math.min(3, firstRows.size()))
        .mapToObj(code -> "'%.40s' in row %d".formatted(texts.get(code), firstRows.get(code)))
        .collect(joining(", "));
  }

  String name() {
    return name;
  }

  ColumnSpec spec() {
    return spec;
  }

  List<String> texts() {
    return texts;
  }

  Tally tally() {
    return tally;
  }

  NumberSummary numbers() {
    return numbers;
  }

  long textCells() {
    return textCells;
  }

  long filledCells() {
    return textCells + numbers.count();
  }

  boolean hasLeadingZeros() {
    return leadingZeros;
  }
}
