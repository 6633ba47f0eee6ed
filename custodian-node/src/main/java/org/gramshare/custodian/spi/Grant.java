package org.gramshare.custodian.spi;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Optional;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;

/**
 * An analyst's permission to fetch one dataset for one study.
 *
 * @param analyst who may fetch
 * @param study the study that the fetch must name
 * @param dataset the dataset, in whichever version is being served
 * @param lastDay the last day (UTC) on which it holds, or empty for no expiry
 */
public record Grant(String analyst, String study, String dataset, Optional<LocalDate> lastDay) {
  /**
   * Checks the names.
   *
   * @throws GramshareException unless each is up to 64 letters, digits, '.', '_' and '-', starting
   *     with a letter or digit
   */
  public Grant {
    Names.check("an analyst", analyst);
    Names.check("a study", study);
    Names.check("a dataset", dataset);
  }

  /** Whether it has not expired by then. */
  public boolean holdsAt(Instant time) {
    return lastDay.map(day -> !LocalDate.ofInstant(time, ZoneOffset.UTC).isAfter(day)).orElse(true);
  }
}
