package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import org.gramshare.shared.GramshareException;

/**
 * All that a fit needs from one site. It carries no proof of where it came from.
 *
 * @param site the name that terms and messages use
 * @param moments the Gram matrix of the real rows
 * @param sample the rows that stand in for them, whose schema also describes the moments
 */
public record SiteData(String site, Moments moments, Rows sample) {
  /**
   * Checks that the moments and the sample have the same slots.
   *
   * @throws GramshareException if they do not
   */
  public SiteData {
    if (moments.width() != sample.schema().width()) {
      throw INVALID_DATA.error(
          "Site %s has moments of %d slots, but a sample of %d."
              .formatted(site, moments.width(), sample.schema().width()));
    }
  }

  /** The schema of both the moments and the sample. */
  public Schema schema() {
    return sample.schema();
  }
}
