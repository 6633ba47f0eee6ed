package org.gramshare.validation.simulation;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Levels;
import org.gramshare.shared.text.Numbers;
import org.gramshare.shared.text.Templates;

/** Lines on logarithmic axes, as SVG. */
final class LinePlot {
  private static final List<String> COLOURS = List.of("#0b5394", "#c77700", "#1b7f5c", "#566273");

  private final List<Integer> xs;
  private final Map<String, double[]> series = new LinkedHashMap<>();

  LinePlot(List<Integer> xs) {
    this.xs = xs;
  }

  void add(String name, double[] values) {
    series.put(name, values);
  }

  /** The ticks are the whole range of y. */
  String svg(String title, String xLabel, double... yTicks) {
    DoubleUnaryOperator x = scale(xs.get(0), xs.get(xs.size() - 1), 80, 520);
    DoubleUnaryOperator y = scale(yTicks[0], yTicks[yTicks.length - 1], 290, 50);
    List<Map<String, Object>> lines = new ArrayList<>();
    series.forEach(
        (name, values) ->
            lines.add(
                Map.of(
                    "name",
                    name,
                    "colour",
                    COLOURS.get(lines.size()),
                    "legend",
                    60 + 20 * lines.size(),
                    "points",
                    IntStream.range(0, values.length)
                        .mapToObj(
                            i ->
                                Math.round(x.applyAsDouble(xs.get(i)))
                                    + ","
                                    + Math.round(y.applyAsDouble(Math.max(yTicks[0], values[i]))))
                        .collect(joining(" ")))));
    return Templates.render(
        LinePlot.class,
        "lines.svg",
        Map.of(
            "title",
            title,
            "xLabel",
            xLabel,
            "lines",
            lines,
            "xTicks",
            xs.stream()
                .map(
                    value ->
                        Map.of(
                            "at",
                            Math.round(x.applyAsDouble(value)),
                            "label",
                            Numbers.count(value)))
                .toList(),
            "yTicks",
            Arrays.stream(yTicks)
                .mapToObj(
                    value ->
                        Map.of(
                            "at", Math.round(y.applyAsDouble(value)), "label", Levels.plain(value)))
                .toList()));
  }

  private static DoubleUnaryOperator scale(double low, double high, double from, double to) {
    return value -> from + (to - from) * Math.log(value / low) / Math.log(high / low);
  }
}
