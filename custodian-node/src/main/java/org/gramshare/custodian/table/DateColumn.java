package org.gramshare.custodian.table;

import java.util.Optional;
import java.util.Set;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.DateStyle;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;

/** A source's column that is read as dates, one row at a time, and the cells that were none. */
final class DateColumn {
  /**
   * More misfits than one in so many are no slips. The wrong order of day and month gives 6 in 10.
   */
  private static final int SLIPS = 10;

  private final String name;
  private final String source;
  private final int position;
  private final SourceRow row;
  private final DateStyle style;
  private final DateReader reader;
  private final Set<String> missingCodes;
  private long readAt = -1;
  private transient Optional<Moment> current = Optional.empty();
  private boolean timed;
  private long dates;
  private long bad;
  private long misfits;
  private String firstBad = "";
  private Optional<String> lacking = Optional.empty();

  /** Takes the column's name in the spec. */
  DateColumn(String name, int position, SourceRow row, DatasetSpec spec) {
    this.name = name;
    this.source = spec.sourceOf(name);
    this.position = position;
    this.row = row;
    this.style = spec.datesOf(source);
    this.reader = new DateReader(style);
    this.missingCodes = spec.missingDatesOf(source);
  }

  String name() {
    return name;
  }

  String source() {
    return source;
  }

  /** The cell of this row. */
  String text() {
    return row.text(position);
  }

  boolean isFilled() {
    String text = text();
    return !RawColumn.spellsMissing(text)
        && (missingCodes.isEmpty()
            || !(missingCodes.contains(text)
                || missingCodes.contains(Recoding.unpadded(text))
                || missingCodes.contains(text.replaceFirst("[T ]00:00(:00)?$", ""))));
  }

  /** The date of this row. A filled cell that is none is counted, to be reported at the end. */
  Optional<Moment> read() {
    if (readAt != row.earlier()) {
      readAt = row.earlier();
      boolean filled = isFilled();
      current = filled ? reader.read(text()) : Optional.empty();
      if (current.isPresent()) {
        dates++;
        timed |= current.get().hasTime();
      } else if (filled) {
        countBad(text());
      }
    }
    return current;
  }

  private void countBad(String cell) {
    boolean misfit =
        cell.chars().filter(Character::isDigit).count() >= 3 && cell.matches(".*[1-9].*");
    if (bad++ == 0 || (misfit && misfits == 0)) {
      firstBad = "'%.40s' in %s".formatted(cell, row.place());
      lacking = reader.lacking(cell);
    }
    misfits += misfit ? 1 : 0;
  }

  /** Adds what was seen in later rows. */
  void absorb(DateColumn later) {
    if (bad == 0 || (misfits == 0 && later.misfits > 0)) {
      firstBad = later.firstBad;
      lacking = later.lacking;
    }
    timed |= later.timed;
    dates += later.dates;
    bad += later.bad;
    misfits += later.misfits;
  }

  /** Whether it has dates, and every one is at midnight. */
  boolean lacksTimes() {
    return dates > 0 && !timed;
  }

  /** Why its cells cannot be used, once all are read. */
  Optional<Obstacle> obstacle(String file) {
    boolean systematic = misfits * SLIPS > dates + bad || dates == 0;
    if (bad == 0 || (style.takesBadForMissing() && !systematic)) {
      return Optional.empty();
    }
    String problem =
        "Column '%s' of %s has %s, which cannot be read as a date (%,d of %,d cells)."
            .formatted(source, file, firstBad, bad, dates + bad);
    String declare =
        lacking
            .map(
                keys ->
                    " How dates are written is never guessed: in the spec, give the column "
                        + keys
                        + ".")
            .orElse(
                style.formats().isEmpty() || !systematic ? "" : " Check its 'dates' in the spec.");
    String codes = " A cell that means \"none\" goes under its 'missing-codes'.";
    return Optional.of(
        systematic
            ? new Obstacle(problem + declare + (lacking.isPresent() ? "" : codes))
            : new Obstacle(
                problem + declare + codes + " Otherwise mend them, or take them for missing.",
                Remedy.on(name, "bad-dates: missing")
                    .doubting("what is computed from a cell that is no date will be missing")));
  }

  Optional<String> note() {
    return bad == 0
        ? Optional.empty()
        : Optional.of(
            "'%s': cells that are no dates are taken for missing (%,d, such as %s)."
                .formatted(source, bad, firstBad));
  }
}
