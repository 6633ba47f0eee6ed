package org.gramshare.custodian.policy;

import java.util.Map;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.release.Manifest;

/**
 * A release that the node has made.
 *
 * @param origins of its measured columns, by name. Older versions stored none
 */
public record EarlierRelease(Manifest manifest, Map<String, Origin> origins) {
  /** Copies the map. */
  public EarlierRelease {
    origins = Map.copyOf(origins);
  }
}
