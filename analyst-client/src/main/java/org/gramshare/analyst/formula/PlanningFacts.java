package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.UNSUPPORTED_TERM;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.plan.PlannedColumn;
import org.gramshare.shared.plan.PlannedData;

/**
 * What a plan can know of the rows before there are any: its bounds, and perhaps an earlier
 * release's sample.
 */
final class PlanningFacts implements RowFacts {
  /** As in R's rms. */
  private static final int USUAL_KNOTS = 5;

  private final PlannedData data;
  private final Optional<Rows> sample;
  private final Map<String, List<Double>> chosen = new HashMap<>();
  private final List<String> notes = new ArrayList<>();

  PlanningFacts(PlannedData data, Optional<Rows> sample) {
    this.data = data;
    this.sample = sample;
    data.terms().stream()
        .flatMap(term -> term.transforms().stream())
        .forEach(
            transform -> {
              if (transform instanceof Derivation.Spline spline) {
                chosen.put(spline.input(), spline.knots());
              }
            });
  }

  @Override
  public List<Double> knots(Expression term, String column, Knots asked) {
    List<Double> knots =
        chosen.computeIfAbsent(
            column, unused -> asked.listed().orElseGet(() -> choose(term, column, asked)));
    if (!asked.describes(knots)) {
      throw UNSUPPORTED_TERM
          .error(
              "%.200s is a second spline of %s, and a release holds one. Use its knots, %s, in every model."
                  .formatted(term, column, Knots.inR(knots)))
          .with("column", column);
    }
    return knots;
  }

  /** At quantiles of the sample, as Harrell advises, or else evenly within the bounds. */
  private List<Double> choose(Expression term, String column, Knots asked) {
    int count = asked.count() == 0 ? USUAL_KNOTS : asked.count();
    double bottom = data.column(column).map(PlannedColumn::bottom).orElse(Double.NaN);
    double top = data.column(column).map(PlannedColumn::top).orElse(Double.NaN);
    Optional<double[]> values =
        sample
            .filter(rows -> rows.schema().find(column).filter(own -> !own.isFactor()).isPresent())
            .map(
                rows ->
                    Arrays.stream(rows.column(rows.schema().indexOf(column))).sorted().toArray());
    List<Double> knots;
    String how;
    if (!asked.outer().isEmpty()) {
      knots =
          Knots.between(
              asked.outer(), spaced(asked.outer().get(0), asked.outer().get(1), count - 2));
      how = "evenly between its boundary knots";
    } else if (!asked.inner().isEmpty()) {
      knots = Knots.between(List.of(bottom, top), asked.inner());
      how = "with the column's bounds as boundary knots";
    } else if (values.isPresent()) {
      double tail = count == 3 ? 0.1 : 0.05;
      knots =
          IntStream.range(0, count)
              .mapToObj(
                  i ->
                      values
                          .get()[
                          (int) ((tail + (1 - 2 * tail) * i / (count - 1)) * values.get().length)])
              .map(knot -> rounded(knot, values.get()[values.get().length - 1] - values.get()[0]))
              .toList();
      how = "at quantiles of the release's sample";
    } else {
      knots = spaced(bottom, top, count);
      how = "evenly within the column's bounds";
    }
    if (!knots.stream().allMatch(Double::isFinite)
        || !IntStream.range(1, count).allMatch(i -> knots.get(i - 1) < knots.get(i))) {
      throw BAD_FORMULA
          .error(
              ("Every site needs the same knots for %.200s, and there is nothing to choose them by. List them, as in"
                      + " ns(%s, knots = c(...), Boundary.knots = c(...)), or give the column a 'bottom' and a 'top' beyond them.")
                  .formatted(term, Expression.quote(column)))
          .with("column", column);
    }
    notes.add(
        "%s gets the knots %s, %s. To choose others, list 'knots' and 'Boundary.knots' in the formula."
            .formatted(term, Knots.inR(knots), how));
    return knots;
  }

  private static List<Double> spaced(double low, double high, int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> rounded(low + (high - low) * i / (count + 1), high - low))
        .toList();
  }

  /** To between a hundredth and a thousandth of the range. */
  private static double rounded(double knot, double range) {
    return Double.isFinite(knot) && range > 0
        ? BigDecimal.valueOf(knot)
            .setScale(2 - (int) Math.floor(Math.log10(range)), RoundingMode.HALF_UP)
            .doubleValue()
        : Double.NaN;
  }

  /** Like the real ones, each has every lower power in it, so they need the same columns. */
  @Override
  public List<Polynomial> orthonormal(Expression term, List<Polynomial> powers) {
    return IntStream.rangeClosed(1, powers.size())
        .mapToObj(
            degree ->
                powers.stream()
                    .limit(degree)
                    .reduce(Polynomial.constant(1), (a, b) -> a.plus(1, b)))
        .toList();
  }

  /** Any constant needs the same columns as the real one. */
  @Override
  public Polynomial centred(Expression term, Polynomial number) {
    return number.plus(-1, Polynomial.constant(1));
  }

  @Override
  public Polynomial scaled(Expression term, Polynomial number) {
    return number;
  }

  @Override
  public Optional<Map<String, Polynomial>> valuesOf(String column) {
    throw BAD_FORMULA
        .error(
            "The plan has '%s' as a number. To use it as a factor, list its 'levels' under 'columns'."
                .formatted(column))
        .with("column", column);
  }

  @Override
  public boolean mayHave(String column, DoublePredicate beyond) {
    return data.column(column).stream()
        .anyMatch(
            own ->
                beyond.test(Math.max(own.bottom(), -Double.MAX_VALUE))
                    || beyond.test(Math.min(own.top(), Double.MAX_VALUE)));
  }

  List<String> notes() {
    return List.copyOf(notes);
  }
}
