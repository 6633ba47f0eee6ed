package org.gramshare.custodian.table;

import java.util.List;
import java.util.function.Function;
import org.gramshare.custodian.spec.Computation;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;

/** Computes one column from the dates of each row, as the source is read. */
sealed interface ComputedColumn permits ComputedInterval, ComputedPresence {
  /** {@code dates} gives the column of each name in the spec. */
  static ComputedColumn of(
      String name, DatasetSpec spec, SourceRow row, Function<String, DateColumn> dates) {
    Computation computation = spec.column(name).computation().orElseThrow();
    return computation instanceof Computation.Interval interval
        ? new ComputedInterval(name, interval, spec, row, dates)
        : new ComputedPresence(
            name,
            dates.apply(computation.inputs().get(0)),
            ((Computation.Presence) computation).until(),
            row);
  }

  /** Its value in this row, or NaN. It may be asked more than once. */
  double value();

  /** Adds what the same column saw in later rows. */
  void absorb(ComputedColumn later);

  /**
   * Once every row is read: tells the table what the steward should know, and returns what is
   * wrong.
   */
  List<Obstacle> finish(RawTable table, Typing typing);
}
