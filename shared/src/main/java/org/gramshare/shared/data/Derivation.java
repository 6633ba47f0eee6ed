package org.gramshare.shared.data;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.data.Levels.plain;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.Warning;
import org.gramshare.shared.WarningReason;
import org.jspecify.annotations.Nullable;

/**
 * How a derived column follows from measured ones. Equal derivations mean the same column at every
 * site.
 */
public sealed interface Derivation {

  /** The measured values of one row. */
  interface Inputs {
    /** The value of a numeric column. */
    double number(String column);

    /** The level of a factor. */
    String level(String column);
  }

  /** The measured columns that it reads. */
  List<String> inputs();

  /** The formula term that it is part of, such as {@code age:sex}. */
  String term();

  /** The name that R gives its coefficient, such as {@code age:sexmale}. */
  String coefficient();

  /** Its value in one row. */
  double evaluate(Inputs row);

  /**
   * One side of a product.
   *
   * @param column a measured column
   * @param level for a factor, the level whose indicator is multiplied; otherwise null
   */
  record Part(String column, @Nullable String level) {
    private String coefficient() {
      return column + Objects.requireNonNullElse(level, "");
    }

    private static double product(List<Part> parts, Inputs row) {
      double product = 1;
      for (Part part : parts) {
        if (part.level == null) {
          product *= row.number(part.column);
        } else if (!row.level(part.column).equals(part.level)) {
          return 0;
        }
      }
      return product;
    }
  }

  /**
   * One column of an interaction.
   *
   * @param parts the two or more things multiplied
   */
  record Product(List<Part> parts) implements Derivation {
    /**
     * Checks that there is something to multiply.
     *
     * @throws GramshareException if there are fewer than two parts
     */
    public Product {
      parts = List.copyOf(parts);
      if (parts.size() < 2) {
        throw INVALID_DATA.error("A product needs at least two columns.");
      }
    }

    @Override
    public List<String> inputs() {
      return parts.stream().map(Part::column).toList();
    }

    @Override
    public String term() {
      return String.join(":", inputs());
    }

    @Override
    public String coefficient() {
      return parts.stream().map(Part::coefficient).collect(joining(":"));
    }

    @Override
    public double evaluate(Inputs row) {
      return Part.product(parts, row);
    }
  }

  /**
   * The natural logarithm of {@code input + shift}.
   *
   * @param input a numeric column
   * @param shift what is added first, usually 0 or 1
   */
  record Log(String input, double shift) implements Derivation {
    /**
     * Checks that the shift is finite.
     *
     * @throws GramshareException if it is not
     */
    public Log {
      if (!Double.isFinite(shift)) {
        throw INVALID_DATA.error(
            "The shift in the logarithm of '" + input + "' must be a finite number.");
      }
    }

    @Override
    public List<String> inputs() {
      return List.of(input);
    }

    @Override
    public String term() {
      String added = shift == 0 ? "" : (shift > 0 ? " + " : " - ") + plain(Math.abs(shift));
      return "log(" + input + added + ")";
    }

    @Override
    public String coefficient() {
      return term();
    }

    @Override
    public double evaluate(Inputs row) {
      return StrictMath.log(row.number(input) + shift);
    }
  }

  /**
   * A power of a column.
   *
   * @param input a numeric column
   * @param exponent the power; 0.5 is written {@code sqrt(input)}
   */
  record Power(String input, double exponent) implements Derivation {
    /**
     * Checks that the exponent is finite.
     *
     * @throws GramshareException if it is not
     */
    public Power {
      if (!Double.isFinite(exponent)) {
        throw INVALID_DATA.error("The power of '" + input + "' must be a finite number.");
      }
    }

    @Override
    public List<String> inputs() {
      return List.of(input);
    }

    @Override
    public String term() {
      return exponent == 0.5 ? "sqrt(" + input + ")" : "I(" + input + "^" + plain(exponent) + ")";
    }

    @Override
    public String coefficient() {
      return term();
    }

    @Override
    public double evaluate(Inputs row) {
      return StrictMath.pow(row.number(input), exponent);
    }
  }

  /**
   * One non-linear column of a restricted cubic spline, scaled as in R's {@code rms::rcs}. With k
   * knots the term {@code rcs(x)} is x itself and k − 2 such columns, named x', x'' and so on.
   *
   * @param input a numeric column
   * @param knots three or more increasing knots
   * @param index which column, from 0 to k − 3
   */
  record Spline(String input, List<Double> knots, int index) implements Derivation {
    /**
     * Checks the knots and the index.
     *
     * @throws GramshareException unless there are three or more increasing knots, with a column at
     *     that index
     */
    public Spline {
      knots = List.copyOf(knots);
      boolean valid = index >= 0 && index < knots.size() - 2;
      for (int i = 0; i < knots.size(); i++) {
        valid &= Double.isFinite(knots.get(i)) && (i == 0 || knots.get(i - 1) < knots.get(i));
      }
      if (!valid) {
        throw INVALID_DATA.error(
            "The spline of '" + input + "' needs three or more increasing knots.");
      }
    }

    @Override
    public List<String> inputs() {
      return List.of(input);
    }

    @Override
    public String term() {
      return "rcs(" + input + ")";
    }

    @Override
    public String coefficient() {
      return input + "'".repeat(index + 1);
    }

    @Override
    public double evaluate(Inputs row) {
      double x = row.number(input);
      double knot = knots.get(index);
      double last = knots.get(knots.size() - 1);
      double penultimate = knots.get(knots.size() - 2);
      double range = last - knots.get(0);
      double tails =
          cubeAbove(x, last) * (penultimate - knot) - cubeAbove(x, penultimate) * (last - knot);
      return (cubeAbove(x, knot) + tails / (last - penultimate)) / (range * range);
    }

    private static double cubeAbove(double x, double knot) {
      double excess = Math.max(0, x - knot);
      return excess * excess * excess;
    }
  }

  /**
   * One where a number is above a bound, and otherwise zero. The intervals of {@code cut} are
   * differences of these.
   *
   * @param input a numeric column
   * @param bound where it steps
   * @param inclusive whether the bound itself gives one
   */
  record Step(String input, double bound, boolean inclusive) implements Derivation {
    /**
     * Checks that the bound is finite.
     *
     * @throws GramshareException if it is not
     */
    public Step {
      if (!Double.isFinite(bound)) {
        throw INVALID_DATA.error("A break of '" + input + "' must be a finite number.");
      }
      bound += 0.0; // A record tells −0 from 0.
    }

    @Override
    public List<String> inputs() {
      return List.of(input);
    }

    @Override
    public String term() {
      return "I(" + input + (inclusive ? " >= " : " > ") + plain(bound) + ")";
    }

    @Override
    public String coefficient() {
      return term();
    }

    @Override
    public double evaluate(Inputs row) {
      return isBeyond(row.number(input)) ? 1 : 0;
    }

    /** Whether a value gives one. */
    public boolean isBeyond(double value) {
      return value > bound || (inclusive && value == bound);
    }
  }

  /**
   * One column of an interaction in which some number is transformed, such as {@code
   * log(cost):sex}.
   *
   * @param transforms one or more logarithms, powers, spline columns or steps
   * @param parts the measured numbers and levels that multiply them
   */
  record Interaction(List<Derivation> transforms, List<Part> parts) implements Derivation {
    /**
     * Checks that there is something to multiply.
     *
     * @throws GramshareException unless there are two or more sides, and some transform, each of
     *     one number
     */
    public Interaction {
      transforms = List.copyOf(transforms);
      parts = List.copyOf(parts);
      if (transforms.isEmpty()
          || transforms.size() + parts.size() < 2
          || transforms.stream()
              .anyMatch(
                  side ->
                      side instanceof Product
                          || side instanceof Interaction
                          || side instanceof Hazard)) {
        throw INVALID_DATA.error(
            "An interaction needs a transform of one number, and something to multiply it by.");
      }
    }

    @Override
    public List<String> inputs() {
      return sides(side -> side.inputs().get(0), Part::column).distinct().toList();
    }

    @Override
    public String term() {
      return sides(Derivation::term, Part::column).collect(joining(":"));
    }

    @Override
    public String coefficient() {
      return sides(Derivation::coefficient, Part::coefficient).collect(joining(":"));
    }

    private Stream<String> sides(
        Function<Derivation, String> ofTransform, Function<Part, String> ofPart) {
      return Stream.concat(transforms.stream().map(ofTransform), parts.stream().map(ofPart));
    }

    @Override
    public double evaluate(Inputs row) {
      double product = Part.product(parts, row);
      for (Derivation transform : transforms) {
        product *= transform.evaluate(row);
      }
      return product + 0.0;
    }
  }

  /**
   * A rough cumulative hazard at each person's time, from a rate that is constant in each of a few
   * intervals. Its products with the other columns are what lets a Cox model be corrected. Each
   * site has its own.
   *
   * @param time the column of the follow-up
   * @param event the column that says who had the event then
   * @param breaks the increasing times at which the rate changes
   * @param rates one more than the breaks; none in a spec or a plan, which come before any rows
   */
  record Hazard(String time, String event, List<Double> breaks, List<Double> rates)
      implements Derivation {
    /**
     * Checks the intervals.
     *
     * @throws GramshareException unless the columns differ, the breaks increase from zero, and each
     *     interval has a finite rate
     */
    public Hazard {
      breaks = List.copyOf(breaks);
      rates = List.copyOf(rates);
      boolean valid =
          !time.equals(event)
              && breaks.size() == Math.max(0, rates.size() - 1)
              && rates.stream().allMatch(rate -> rate >= 0 && Double.isFinite(rate));
      for (int i = 0; i < breaks.size(); i++) {
        valid &= Double.isFinite(breaks.get(i)) && breaks.get(i) > (i == 0 ? 0 : breaks.get(i - 1));
      }
      if (!valid) {
        throw INVALID_DATA.error(
            "A survival outcome needs a time, another column for its event, and a rate for each interval.");
      }
    }

    /** One that is still to be fitted to a site's rows. */
    public static Hazard of(String time, String event) {
      return new Hazard(time, event, List.of(), List.of());
    }

    /** What whoever caps a survival time should know, while that can still be undone. */
    @Internal
    public static Warning cappedTime(String time) {
      return WarningReason.TIMES_CAPPED
          .warning(
              "'%s' is a survival time with a 'top'. Later events are moved to it, and are not censored, which draws hazard ratios towards 1. Keep it only if few times pass it: a release cannot be made again without it."
                  .formatted(time))
          .with("column", time);
    }

    /** A declared outcome as a formula writes it, given its column, which may be a hazard's. */
    public static String asOutcome(String column) {
      return column.replaceFirst("^cumhaz\\(", "Surv(");
    }

    /** The outcome, as a formula writes it. */
    public String outcome() {
      return asOutcome(term());
    }

    @Override
    public List<String> inputs() {
      return List.of(time, event);
    }

    @Override
    public String term() {
      return "cumhaz(" + time + ", " + event + ")";
    }

    @Override
    public String coefficient() {
      return term();
    }

    @Override
    public double evaluate(Inputs row) {
      double end = row.number(time);
      double hazard = 0;
      for (int i = 0; i < rates.size(); i++) {
        double from = i == 0 ? 0 : breaks.get(i - 1);
        hazard +=
            rates.get(i)
                * Math.max(0, (i < breaks.size() ? Math.min(end, breaks.get(i)) : end) - from);
      }
      return hazard;
    }
  }
}
