package org.gramshare.analyst.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gramshare.shared.data.Derivation;

/** R's {@code cut}: a factor whose levels are differences of steps. */
final class Intervals {
  private Intervals() {}

  static Variable of(String column, Arguments arguments, List<String> labels, RowFacts rows) {
    List<Double> breaks = arguments.increasing("breaks");
    boolean right = arguments.flag("right", true);
    boolean closed = arguments.flag("include.lowest", false);
    int count = breaks.size() - 1;
    if (count < 2) {
      throw arguments.error(
          "list the breaks of two or more intervals, as in c(-Inf, 65, 80, Inf), so that every site has the same");
    }
    double low = breaks.get(0);
    double high = breaks.get(count);
    if (rows.mayHave(
        column,
        value -> value < low || value > high || (!closed && value == (right ? low : high)))) {
      throw arguments.error(
          "some values may lie in no interval, and rows cannot be dropped from a Gram matrix. Start the breaks at -Inf and end them at Inf");
    }
    List<String> names = labels.isEmpty() ? names(breaks, right, closed) : labels;
    if (names.size() != count) {
      throw arguments.error("give " + count + " different labels");
    }
    Map<String, Polynomial> levels = new LinkedHashMap<>();
    Polynomial beyond = Polynomial.constant(1);
    for (int i = 0; i < count; i++) {
      Polynomial next =
          i == count - 1
              ? Polynomial.constant(0)
              : Polynomial.of(Atom.of(new Derivation.Step(column, breaks.get(i + 1), !right)));
      levels.put(names.get(i), beyond.plus(-1, next));
      beyond = next;
    }
    return Variable.factor(levels);
  }

  /** As in R, with three digits, or as many more as tell the breaks apart. */
  private static List<String> names(List<Double> breaks, boolean right, boolean closed) {
    List<String> ends = List.of();
    for (int digits = 3; new HashSet<>(ends).size() < breaks.size(); digits++) {
      int shown = digits;
      ends =
          breaks.stream()
              .map(
                  end ->
                      end == Double.NEGATIVE_INFINITY
                          ? "-Inf"
                          // R pads one to the width of the other.
                          : end == Double.POSITIVE_INFINITY
                              ? breaks.get(0).isInfinite() ? " Inf" : "Inf"
                              : general(end, shown))
              .toList();
    }
    List<String> names = new ArrayList<>();
    for (int i = 1; i < ends.size(); i++) {
      names.add(
          (!right || (closed && i == 1) ? "[" : "(")
              + ends.get(i - 1)
              + ","
              + ends.get(i)
              + (right || (closed && i == ends.size() - 1) ? "]" : ")"));
    }
    return names;
  }

  /** C's %g, which Java's differs from by its trailing zeros. */
  private static String general(double value, int digits) {
    BigDecimal rounded =
        new BigDecimal(value)
            .round(new MathContext(digits, RoundingMode.HALF_EVEN))
            .stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < digits
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString()
            + String.format(Locale.ROOT, "e%+03d", exponent);
  }
}
