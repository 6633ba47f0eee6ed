package org.gramshare.custodian.table;

import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Optional;

/** A date and a time as the source writes them. With no time, it is midnight. */
record Moment(LocalDateTime local, Optional<ZoneOffset> offset) {
  static Moment of(LocalDateTime local) {
    return new Moment(local, Optional.empty());
  }

  LocalDate day() {
    return local.toLocalDate();
  }

  boolean hasTime() {
    return !local.toLocalTime().equals(LocalTime.MIDNIGHT);
  }

  /** By the clock, unless both say their offset, so that a change to summer time is seen. */
  Duration until(Moment end) {
    return offset.isPresent() && end.offset.isPresent()
        ? Duration.between(local.toInstant(offset.get()), end.local.toInstant(end.offset.get()))
        : Duration.between(local, end.local);
  }
}
