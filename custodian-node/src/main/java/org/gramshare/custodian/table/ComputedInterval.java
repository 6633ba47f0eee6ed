package org.gramshare.custodian.table;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gramshare.custodian.spec.Computation;
import org.gramshare.custodian.spec.Computation.Span;
import org.gramshare.custodian.spec.DatasetSpec;
import org.gramshare.custodian.spec.Obstacle;
import org.gramshare.custodian.spec.Remedy;

/** An age, a stay or a follow-up time. */
final class ComputedInterval implements ComputedColumn {
  private final String name;
  private final Span span;
  private final Side start;
  private final Side end;
  private final SourceRow row;
  private final boolean takesBadForMissing;
  private long computedAt = -1;
  private transient double current;
  private long backwards;
  private String firstBackwards = "";
  private long endOnFixedDay;

  /**
   * Flags that count an end's date whenever it falls, and how often that is after the fixed day.
   */
  private final Map<String, DateColumn> flags = new LinkedHashMap<>();

  private final Map<String, Long> lateEvents = new LinkedHashMap<>();

  /** The start or the end, and up to two of the days that it has been. */
  private record Side(List<DateColumn> columns, Optional<Moment> fixed, Set<LocalDate> days) {
    static Side of(Computation.Earliest earliest, Function<String, DateColumn> dates) {
      return new Side(
          earliest.columns().stream().map(dates).toList(),
          earliest.day().map(day -> Moment.of(day.atStartOfDay())),
          new HashSet<>());
    }

    /** A cell that is no date might have been the earliest, so it leaves the side unknown. */
    Optional<Moment> earliest() {
      Optional<Moment> earliest = fixed;
      boolean unknown = false;
      for (DateColumn column : columns) {
        Optional<Moment> date = column.read();
        unknown |= date.isEmpty() && column.isFilled();
        if (date.isPresent()
            && (earliest.isEmpty() || earliest.get().until(date.get()).isNegative())) {
          earliest = date;
        }
      }
      return unknown ? Optional.empty() : earliest;
    }

    void observe(LocalDate day) {
      if (days.size() < 2) {
        days.add(day);
      }
    }

    String describe(Moment moment) {
      return columns.stream()
          .filter(column -> column.read().equals(Optional.of(moment)))
          .map(column -> "'%s' (%s)".formatted(column.source(), column.text()))
          .findFirst()
          .orElse(moment.day().toString());
    }
  }

  ComputedInterval(
      String name,
      Computation.Interval interval,
      DatasetSpec spec,
      SourceRow row,
      Function<String, DateColumn> dates) {
    this.name = name;
    this.span = interval.span();
    this.start = Side.of(interval.start(), dates);
    this.end = Side.of(interval.end(), dates);
    this.row = row;
    this.takesBadForMissing = spec.column(name).dates().over(spec.dates()).takesBadForMissing();
    for (String flag : spec.made()) {
      if (spec.column(flag).released()
          && spec.column(flag).computation().filter(other -> !other.readsDates()).isPresent()) {
        end.columns().stream()
            .filter(column -> spec.sourcesOf(flag).contains(column.source()))
            .forEach(column -> flags.put(flag, column));
      }
    }
  }

  @Override
  public double value() {
    if (computedAt != row.earlier()) {
      computedAt = row.earlier();
      Optional<Moment> from = start.earliest();
      Optional<Moment> to = end.earliest();
      current = from.isPresent() && to.isPresent() ? between(from.get(), to.get()) : Double.NaN;
    }
    return current;
  }

  private double between(Moment from, Moment to) {
    if (span == Span.HOURS ? from.until(to).isNegative() : to.day().isBefore(from.day())) {
      if (backwards++ == 0) {
        firstBackwards =
            "in %s, %s is before %s".formatted(row.place(), end.describe(to), start.describe(from));
      }
      return Double.NaN;
    }
    start.observe(from.day());
    end.observe(to.day());
    endOnFixedDay += end.fixed().equals(Optional.of(to)) ? 1 : 0;
    end.fixed().ifPresent(this::countLateEvents);
    return switch (span) {
      case YEARS -> (double) ChronoUnit.YEARS.between(from.day(), to.day());
      case DAYS -> (double) ChronoUnit.DAYS.between(from.day(), to.day());
      case HOURS -> (double) from.until(to).toSeconds() / 3600;
    };
  }

  private void countLateEvents(Moment fixed) {
    flags.forEach(
        (flag, column) -> {
          if (column.read().filter(date -> date.day().isAfter(fixed.day())).isPresent()) {
            lateEvents.merge(flag, 1L, Long::sum);
          }
        });
  }

  @Override
  public void absorb(ComputedColumn same) {
    ComputedInterval later = (ComputedInterval) same;
    firstBackwards = backwards == 0 ? later.firstBackwards : firstBackwards;
    backwards += later.backwards;
    endOnFixedDay += later.endOnFixedDay;
    later.start.days().forEach(start::observe);
    later.end.days().forEach(end::observe);
    later.lateEvents.forEach((flag, rows) -> lateEvents.merge(flag, rows, Long::sum));
  }

  @Override
  public List<Obstacle> finish(RawTable table, Typing typing) {
    List<Obstacle> obstacles = new ArrayList<>();
    String found =
        "'%s' ends before it starts in %,d rows of %s: %s."
            .formatted(name, backwards, table.source(), firstBackwards);
    if (2 * backwards > table.rows()) {
      obstacles.add(
          new Obstacle(found + " Check that the start comes first, and how the dates are read."));
    } else if (backwards > 0 && !takesBadForMissing) {
      obstacles.add(
          new Obstacle(
              found + " Mend them, or take them for missing.",
              Remedy.on(name, "bad-dates: missing")
                  .doubting(
                      "an end before its start, or a cell that is no date, makes it missing")));
    } else if (backwards > 0) {
      table.remark(found + " Those are taken for missing.");
    }
    lateEvents.forEach(
        (flag, rows) ->
            table.remark(
                "'%s' is 1 in %,d rows whose date is after the last day of '%s'. If it is that follow-up's event, give it 'until: %s'."
                    .formatted(flag, rows, name, end.fixed().orElseThrow().day())));
    if (span == Span.HOURS) {
      Stream.concat(start.columns().stream(), end.columns().stream())
          .filter(DateColumn::lacksTimes)
          .forEach(
              column ->
                  obstacles.add(
                      new Obstacle(
                          "'%s' has no times of day, so '%s' cannot be counted in hours. Use 'days-between'."
                              .formatted(column.source(), name))));
    }
    if (span != Span.YEARS && table.has(name)) {
      judgeDisguise(table);
    }
    return obstacles;
  }

  private void judgeDisguise(RawTable table) {
    if ((start.days().size() == 1) != (end.days().size() == 1)) {
      table
          .column(name)
          .markDisguisedDate(
              "in disguise, since every row %s on the same day"
                  .formatted(start.days().size() == 1 ? "starts" : "ends"));
    } else if (endOnFixedDay > 0) {
      table.remark(
          "'%s' ends on the fixed day in %,d rows. There it tells the start's date to whoever knows that day, which is not released."
              .formatted(name, endOnFixedDay));
    }
  }
}
