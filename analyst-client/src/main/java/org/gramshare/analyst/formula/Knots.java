package org.gramshare.analyst.formula;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.shared.data.Levels;

/**
 * What a formula says of a spline's knots. The rest comes from a release, or is chosen for a plan.
 *
 * @param count all of them, the outer two included, or 0 if it does not say
 * @param inner the others, if it lists them
 * @param outer the first and the last, if it lists them
 */
record Knots(int count, List<Double> inner, List<Double> outer) {
  /** Far more than any clinical table supports. */
  private static final int MOST = 12;

  /** Those of R's {@code splines::ns}. */
  static Knots ofNatural(Arguments arguments) {
    List<Double> inner = arguments.increasing("knots");
    List<Double> outer = arguments.increasing("Boundary.knots");
    if (arguments.flag("intercept", false)) {
      throw arguments.error("leave out 'intercept': the model has one");
    }
    if (inner.isEmpty() && arguments.find("df").isEmpty()) {
      throw arguments.error("give 'knots' or 'df'");
    }
    return new Knots(
            inner.isEmpty() ? arguments.whole("df", 2, MOST - 1) + 1 : inner.size() + 2,
            inner,
            outer)
        .checked(arguments);
  }

  /** Those of R's {@code rms::rcs}, which takes their number or the knots themselves. */
  static Knots ofRestricted(Arguments arguments) {
    List<Double> all = arguments.increasing("parms");
    if (all.size() < 2) {
      return new Knots(all.isEmpty() ? 0 : arguments.whole("parms", 3, MOST), List.of(), List.of());
    }
    return new Knots(
            all.size(),
            all.subList(1, all.size() - 1),
            List.of(all.get(0), all.get(all.size() - 1)))
        .checked(arguments);
  }

  private Knots checked(Arguments arguments) {
    boolean enclosed =
        outer.isEmpty()
            || (outer.size() == 2
                && inner.stream().allMatch(knot -> outer.get(0) < knot && knot < outer.get(1)));
    if (count < 3
        || count > MOST
        || !enclosed
        || !Stream.concat(inner.stream(), outer.stream()).allMatch(Double::isFinite)) {
      throw arguments.error(
          "there must be from 3 to "
              + MOST
              + " finite knots, with the two boundary knots outside the others");
    }
    return this;
  }

  /** Whether a spline with these knots is the one that is meant. */
  boolean describes(List<Double> knots) {
    return (count == 0 || count == knots.size())
        && (inner.isEmpty() || inner.equals(knots.subList(1, knots.size() - 1)))
        && (outer.isEmpty() || outer.equals(List.of(knots.get(0), knots.get(knots.size() - 1))));
  }

  /** All of them, if the formula lists them all. */
  Optional<List<Double>> listed() {
    return inner.isEmpty() || outer.isEmpty()
        ? Optional.empty()
        : Optional.of(between(outer, inner));
  }

  static List<Double> between(List<Double> outer, List<Double> inner) {
    return Stream.of(outer.subList(0, 1), inner, outer.subList(1, 2))
        .flatMap(List::stream)
        .toList();
  }

  /** As R would take them. */
  static String inR(List<Double> knots) {
    return knots.stream().map(Levels::plain).collect(joining(", ", "c(", ")"));
  }
}
