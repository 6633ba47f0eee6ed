package org.gramshare.shared.solver;

import java.util.stream.IntStream;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;

/**
 * The columns of a survival outcome at one site.
 *
 * @param time the index of its column
 * @param event 1 for an event, and 0 if censored
 * @param hazard the slot of H, a rough cumulative hazard at each person's time
 */
public record FollowUp(int time, Combination event, int hazard) {
  /** Those that a derived hazard was made for. */
  public static FollowUp of(Schema schema, Derivation.Hazard hazard) {
    return new FollowUp(
        schema.indexOf(hazard.time()),
        Combination.slot(schema.firstSlot(schema.indexOf(hazard.event()))),
        schema.firstSlot(schema.indexOf(hazard.term())));
  }

  /** The distinct times of some rows' events, in order. */
  public double[] eventTimes(Rows rows) {
    return SurvivalRows.eventTimes(rows.column(time), event.values(rows));
  }

  /** Any rows, placed among some event times. */
  public SurvivalRows among(double[] eventTimes, Rows rows, Basis basis) {
    return SurvivalRows.of(basis.whiten(rows), rows.column(time), event.values(rows), eventTimes);
  }

  /**
   * Calibrates rows to the real products of the covariates, δ and H. X'(δ − H) is near the score.
   */
  public Calibration calibration(Moments real, Rows rows, Basis covariates) {
    return Calibration.of(
        real,
        rows,
        covariates,
        IntStream.concat(event.slots().stream().mapToInt(slot -> slot), IntStream.of(hazard))
            .toArray());
  }
}
