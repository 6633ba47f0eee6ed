package org.gramshare.custodian.table;

import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.plan.DerivedTerm;

/**
 * Fits a survival outcome's rough hazard. Its breaks come from a fixed grid of irrational numbers,
 * so none is anyone's time, and its rates have two digits.
 */
final class HazardFit {
  private static final int MOST_INTERVALS = 20;
  private static final int FEWEST_EVENTS = 10;

  /** Cells of the grid for each doubling of the time, so that each is 9% wide. */
  private static final int CELLS = 8;

  private HazardFit() {}

  /** The people whose time is in one cell. */
  private record Cell(long people, long events, double time) {
    Cell plus(Cell other) {
      return new Cell(people + other.people, events + other.events, time + other.time);
    }
  }

  /** The pass that fills the cells. Times of zero are in one below all others. */
  private record Grid(int time, int event)
      implements Aggregate<double[][], NavigableMap<Integer, Cell>> {
    @Override
    public NavigableMap<Integer, Cell> of(double[][] block, long firstRow) {
      NavigableMap<Integer, Cell> cells = new TreeMap<>();
      for (int i = 0; i < block[time].length; i++) {
        double end = block[time][i];
        cells.merge(
            (int) Math.ceil(CELLS * StrictMath.log(end) / StrictMath.log(2) - 0.5),
            new Cell(1, (long) block[event][i], end),
            Cell::plus);
      }
      return cells;
    }

    @Override
    public NavigableMap<Integer, Cell> merge(
        NavigableMap<Integer, Cell> earlier, NavigableMap<Integer, Cell> later) {
      later.forEach((place, cell) -> earlier.merge(place, cell, Cell::plus));
      return earlier;
    }
  }

  /**
   * The term with its rates.
   *
   * @throws GramshareException if the time or the event is unsuitable, or the events are too few
   */
  static DerivedTerm term(Derivation.Hazard asked, MeasuredRows rows, Schema measured) {
    check(asked, measured);
    NavigableMap<Integer, Cell> cells =
        rows.aggregateWithGaps(
            new Grid(measured.indexOf(asked.time()), measured.indexOf(asked.event())));
    Cell all = cells.values().stream().reduce(Cell::plus).orElseThrow();
    if (all.events() < FEWEST_EVENTS || all.time() == 0) {
      throw UNSUITABLE_OUTCOME
          .error(
              "%s has %d events in the rows that are kept, and needs %d, with some time above zero."
                  .formatted(asked.outcome(), all.events(), FEWEST_EVENTS))
          .with("column", asked.event());
    }
    double each = Math.max(FEWEST_EVENTS, (double) all.events() / MOST_INTERVALS);
    List<Double> breaks = new ArrayList<>();
    List<Double> rates = new ArrayList<>();
    Cell done = new Cell(0, 0, 0);
    Cell before = done;
    double exposureBefore = 0;
    for (Map.Entry<Integer, Cell> cell : cells.entrySet()) {
      done = done.plus(cell.getValue());
      if (done.time() > 0
          && done.events() - before.events() >= each
          && all.events() - done.events() >= each) {
        double edge = StrictMath.pow(2, (cell.getKey() + 0.5) / CELLS);
        double exposure = done.time() + edge * (double) (all.people() - done.people());
        breaks.add(edge);
        rates.add(rate(done.events() - before.events(), exposure - exposureBefore));
        before = done;
        exposureBefore = exposure;
      }
    }
    rates.add(rate(all.events() - before.events(), all.time() - exposureBefore));
    return new DerivedTerm(
        List.of(new Derivation.Hazard(asked.time(), asked.event(), breaks, rates)), List.of());
  }

  private static double rate(long events, double exposure) {
    return new BigDecimal((double) events / exposure).round(new MathContext(2)).doubleValue();
  }

  private static void check(Derivation.Hazard asked, Schema measured) {
    Column time = measured.column(measured.indexOf(asked.time()));
    if (time.isFactor() || time.sign() == Column.Sign.ANY) {
      throw UNSUITABLE_OUTCOME
          .error(
              "The time of %s must be a number that is never negative, and '%s' is not. The time comes first, and then the event. List any codes for unknown under 'missing-codes'."
                  .formatted(asked.outcome(), asked.time()))
          .with("column", asked.time());
    }
    Family.cox().checkOutcome(measured.column(measured.indexOf(asked.event())), "");
    if (measured.column(measured.indexOf(asked.event())).width() == 0) {
      throw UNSUITABLE_OUTCOME
          .error(
              "The event '%s' has only one level in the rows that are kept."
                  .formatted(asked.event()))
          .with("column", asked.event());
    }
  }
}
