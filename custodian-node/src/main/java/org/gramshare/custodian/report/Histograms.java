package org.gramshare.custodian.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.text.Numbers;

/** Real against synthetic, one panel of paired bars for each column, in a box of 100 by 40. */
final class Histograms {
  private static final int BINS = 20;
  private static final double HEIGHT = 40;

  private Histograms() {}

  static List<Map<String, Object>> of(Rows real, Rows sample) {
    return IntStream.range(0, real.schema().columns().size())
        .mapToObj(j -> panel(real.schema().column(j), real.column(j), sample.column(j)))
        .toList();
  }

  /** The outer bins take the half percent beyond them. */
  private static Map<String, Object> panel(Column column, double[] real, double[] synthetic) {
    Arrays.sort(real);
    boolean levels = column.isFactor() || column.type() == Column.Type.FLAG;
    int trimmed = levels ? 0 : real.length / 200;
    double low = real[trimmed];
    double high = real[real.length - 1 - trimmed];
    boolean whole = column.type() != Column.Type.NUMBER;
    double step =
        levels
            ? 1
            : whole ? Math.ceil((high - low + 1) / BINS) : high > low ? (high - low) / BINS : 1;
    int bins = whole ? (int) ((high - low) / step) + 1 : BINS;
    double[] realShares = shares(real, low, step, bins);
    double[] syntheticShares = shares(synthetic, low, step, bins);
    double tallest =
        DoubleStream.concat(Arrays.stream(realShares), Arrays.stream(syntheticShares))
            .max()
            .orElseThrow();
    double width = 100.0 / bins;
    List<Map<String, String>> bars = new ArrayList<>();
    for (int bin = 0; bin < bins; bin++) {
      String where = end(column, low + bin * step);
      bars.add(bar((bin + 0.1) * width, 0.4 * width, realShares[bin], tallest, "#566273", where));
      bars.add(
          bar((bin + 0.5) * width, 0.4 * width, syntheticShares[bin], tallest, "#e69f00", where));
    }
    return Map.of(
        "name", column.name(), "bars", bars, "low", end(column, low), "high", end(column, high));
  }

  private static String end(Column column, double value) {
    if (column.isFactor()) {
      return column.levels().get((int) value);
    }
    return value == Math.rint(value) ? Levels.plain(value) : Numbers.significant(value, 3);
  }

  private static double[] shares(double[] values, double low, double step, int bins) {
    double[] shares = new double[bins];
    for (double value : values) {
      shares[(int) Math.max(0, Math.min(bins - 1, (value - low) / step))] += 1.0 / values.length;
    }
    return shares;
  }

  private static Map<String, String> bar(
      double x, double width, double share, double tallest, String colour, String where) {
    double height = HEIGHT * share / tallest;
    return Map.of(
        "x",
        Numbers.fixed(x, 2),
        "y",
        Numbers.fixed(HEIGHT - height, 2),
        "width",
        Numbers.fixed(width, 2),
        "height",
        Numbers.fixed(height, 2),
        "colour",
        colour,
        "title",
        where + ": " + Numbers.fixed(100 * share, 1) + "%");
  }
}
