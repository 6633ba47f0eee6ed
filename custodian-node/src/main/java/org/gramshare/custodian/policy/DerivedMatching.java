package org.gramshare.custodian.policy;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gramshare.custodian.spec.Conversion;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Rows;

/**
 * Matches derived columns through their inputs. An earlier column is computed on the proposed rows,
 * and matches one that it equals but for a scale and a shift, as log(x) does in any unit. It also
 * matches one that it nearly equals: steps at 89 and at 90 differ in the few people between.
 */
final class DerivedMatching {
  /** Two columns that differ in fewer rows are taken for two codings of one thing. */
  private static final int FEW_ROWS = 10;

  private static final double ROUNDING = 1e-9;

  private final Rows rows;

  /** By the earlier column's name. */
  private final Map<String, Match> inputs = new HashMap<>();

  private final Map<Column, double[]> computed = new HashMap<>();

  private DerivedMatching(Rows rows, List<Match> measured) {
    this.rows = rows;
    measured.stream()
        .filter(match -> match.now().isFactor() == match.then().isFactor())
        .forEach(match -> inputs.putIfAbsent(match.then().name(), match));
  }

  /** The measured columns' matches, and then the derived ones'. The rows are the proposal's. */
  static List<Match> extend(List<Match> measured, Compared proposed, Compared earlier, Rows rows) {
    DerivedMatching matching = new DerivedMatching(rows, measured);
    List<Column> now = new ArrayList<>(proposed.derived());
    List<Column> then = new ArrayList<>(earlier.derived());
    List<Match> matches = new ArrayList<>(measured);
    List<BiFunction<Column, Column, Optional<Conversion>>> ways =
        List.of(matching::unchanged, (a, b) -> matching.equalBut(0, a, b), matching::recoded);
    for (BiFunction<Column, Column, Optional<Conversion>> way : ways) {
      List<Match> found = new ArrayList<>();
      for (Column column : now) {
        for (Column old : then) {
          if (matching.haveTheSameInputs(column, old)) {
            way.apply(column, old)
                .ifPresent(conversion -> found.add(matching.match(column, old, conversion)));
          }
        }
      }
      found.forEach(match -> now.remove(match.now()));
      found.forEach(match -> then.remove(match.then()));
      matches.addAll(found);
    }
    return matches;
  }

  /** The earlier derived columns that could be computed again, and that no proposed one matches. */
  static List<EarlierColumn> unmatched(
      List<Match> measured, Compared proposed, Compared earlier, Rows rows) {
    DerivedMatching matching = new DerivedMatching(rows, measured);
    List<Column> matched =
        extend(measured, proposed, earlier, rows).stream().map(Match::then).toList();
    return earlier.derived().stream()
        .filter(
            then -> !matched.contains(then) && matching.inputs.keySet().containsAll(then.origins()))
        .map(then -> new EarlierColumn(then, matching.inputsOf(then)))
        .filter(column -> Arrays.stream(column.values(rows)).allMatch(Double::isFinite))
        .toList();
  }

  private List<Match> inputsOf(Column then) {
    return then.origins().stream().map(name -> requireNonNull(inputs.get(name))).toList();
  }

  private boolean haveTheSameInputs(Column now, Column then) {
    return now.origins().size() == then.origins().size()
        && inputs.keySet().containsAll(then.origins())
        && inputsOf(then).stream().allMatch(input -> now.origins().contains(input.now().name()));
  }

  private Match match(Column now, Column then, Conversion conversion) {
    return new Match(
        now, then, conversion, List.of(), inputsOf(then).stream().allMatch(Match::alike));
  }

  /** The usual case, which needs no pass over the rows. */
  private Optional<Conversion> unchanged(Column now, Column then) {
    boolean same =
        requireNonNull(now.derivation()).equals(then.derivation())
            && inputsOf(then).stream()
                .allMatch(
                    input ->
                        input.now().name().equals(input.then().name())
                            && input.conversion().equals(Conversion.NONE)
                            && input.groups().stream()
                                .allMatch(
                                    group ->
                                        group.isOneToOne() && group.now().equals(group.then())));
    return same ? Optional.of(Conversion.NONE) : Optional.empty();
  }

  /** A product has no settings to vary. A spline's knots can change, and keep its name. */
  private Optional<Conversion> recoded(Column now, Column then) {
    if (now.derivation() instanceof Derivation.Product
        || then.derivation() instanceof Derivation.Product) {
      return Optional.empty();
    }
    boolean splines =
        now.derivation() instanceof Derivation.Spline spline
            && then.derivation() instanceof Derivation.Spline old
            && spline.index() == old.index();
    return equalBut(FEW_ROWS - 1, now, then)
        .or(() -> splines ? Optional.of(Conversion.NONE) : Optional.empty());
  }

  /** What turns the earlier column into the proposed one, in all but so many rows. */
  private Optional<Conversion> equalBut(int exceptions, Column now, Column then) {
    double[] target = rows.column(rows.schema().indexOf(now.name()));
    double[] old =
        computed.computeIfAbsent(
            then, unused -> new EarlierColumn(then, inputsOf(then)).values(rows));
    int last = old.length - 1;
    List<Conversion> trials = new ArrayList<>();
    line(old, target, i -> i).ifPresent(trials::add);
    line(old, target, i -> last - i).ifPresent(trials::add);
    if (!trials.isEmpty()) {
      trials.add(0, Conversion.NONE);
    }
    double size = Arrays.stream(target).map(Math::abs).max().orElse(0);
    return trials.stream()
        .filter(
            trial ->
                IntStream.range(0, old.length)
                    .filter(
                        i ->
                            !(Math.abs(old[i] * trial.scale() + trial.shift() - target[i])
                                <= ROUNDING * size))
                    .skip(exceptions)
                    .findAny()
                    .isEmpty())
        .findFirst();
  }

  /** The line through the least and the greatest x, each the first such in an order of the rows. */
  private static Optional<Conversion> line(double[] x, double[] y, IntUnaryOperator order) {
    int low = order.applyAsInt(0);
    int high = low;
    for (int i = 0; i < x.length; i++) {
      int row = order.applyAsInt(i);
      low = x[row] < x[low] ? row : low;
      high = x[row] > x[high] ? row : high;
    }
    double slope = (y[high] - y[low]) / (x[high] - x[low]);
    return Double.isFinite(slope)
        ? Optional.of(new Conversion(slope, y[low] - slope * x[low]))
        : Optional.empty();
  }
}
