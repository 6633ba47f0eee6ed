package org.gramshare.custodian.spec;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.shared.text.Setting;

/** How a column is computed from dates, which are not released. */
public sealed interface Computation {
  /** The columns that it reads. */
  List<String> inputs();

  /** All of it but its inputs, for an {@link Origin}. It is stored, so its wording must stay. */
  String signature();

  /** Whether its inputs must be dates, and not merely be filled. */
  default boolean readsDates() {
    return true;
  }

  /**
   * One where a column's cell is filled, with a date no later than {@code until} if that is given.
   */
  record Presence(String column, Optional<LocalDate> until) implements Computation {
    static Presence read(Setting column, Optional<Setting> until) {
      return new Presence(column.text(), until.map(Earliest::day));
    }

    @Override
    public boolean readsDates() {
      return until.isPresent();
    }

    @Override
    public List<String> inputs() {
      return List.of(column);
    }

    @Override
    public String signature() {
      return Origin.PRESENCE + until.map(day -> " until " + day).orElse("");
    }
  }

  /** What an interval is counted in. */
  enum Span {
    /** Completed years, as in an age. */
    YEARS("years"),
    /** Calendar days, whatever the time of day. */
    DAYS("days"),
    /** Hours and their fractions. */
    HOURS("hours");

    private final String unit;

    Span(String unit) {
      this.unit = unit;
    }

    /** Its name as a unit. */
    public String unit() {
      return unit;
    }

    /** Its key in a spec. */
    public String key() {
      return unit + "-between";
    }
  }

  /** The earliest of some columns' dates that are present, and of a fixed day. */
  record Earliest(List<String> columns, Optional<LocalDate> day) {
    /** Copies the list. */
    public Earliest {
      columns = List.copyOf(columns);
    }

    private static Earliest read(Setting side) {
      List<Setting> days =
          side.items().stream()
              .filter(item -> item.text().matches("\\d+[-/.]\\d+[-/.]\\d+"))
              .toList();
      if (days.size() > 1 || side.items().isEmpty()) {
        throw side.error(
            "a start or an end needs a column or a fixed day, and at most one such day.");
      }
      return new Earliest(
          side.texts().stream()
              .filter(text -> days.stream().noneMatch(day -> day.text().equals(text)))
              .distinct()
              .toList(),
          days.stream().findFirst().map(Earliest::day));
    }

    private static LocalDate day(Setting day) {
      try {
        return LocalDate.parse(day.text());
      } catch (DateTimeParseException e) {
        throw day.error("'" + day.text() + "' is not a day. Write it like 2024-12-31.").because(e);
      }
    }
  }

  /** The time from a start to an end. */
  record Interval(Span span, Earliest start, Earliest end) implements Computation {
    static Interval read(Span span, Setting value) {
      List<Setting> sides = value.items();
      if (sides.size() != 2 || sides.get(0).items().size() != 1) {
        throw value.error(
            "'%s' needs a start and an end, as [admitted, discharged]. The end may be the earliest of several, as [admitted, [died_on, last_seen]]."
                .formatted(span.key()));
      }
      Earliest start = Earliest.read(sides.get(0));
      Earliest end = Earliest.read(sides.get(1));
      if (start.columns().isEmpty() && end.columns().isEmpty()) {
        throw value.error("'" + span.key() + "' needs a column of dates.");
      }
      if (end.columns().stream().anyMatch(start.columns()::contains)) {
        throw value.error("'" + start.columns().get(0) + "' cannot be both the start and an end.");
      }
      if (span != Span.YEARS && (start.columns().isEmpty() || end.columns().isEmpty())) {
        throw value.error(
            "%s from or to a fixed day are a date in disguise, and dates never leave. Count between two columns, or use 'years-between'."
                .formatted(span.unit()));
      }
      return new Interval(span, start, end);
    }

    @Override
    public List<String> inputs() {
      return Stream.concat(start.columns().stream(), end.columns().stream()).toList();
    }

    @Override
    public String signature() {
      return "%s from %s to %s"
          .formatted(
              span.unit(),
              start.day().map(LocalDate::toString).orElse("a column"),
              end.day().map(LocalDate::toString).orElse("a column"));
    }
  }
}
