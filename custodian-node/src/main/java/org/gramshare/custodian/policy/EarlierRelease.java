package org.gramshare.custodian.policy;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.release.Manifest;

/**
 * A release that the node has made, or a table that it has put into a sum.
 *
 * @param origins of its measured columns, by name. Older versions stored none
 * @param contributed present if the table went into a sum, and the manifest only describes it
 */
public record EarlierRelease(
    Manifest manifest, Map<String, Origin> origins, Optional<Contributed> contributed) {
  /** Copies the map. */
  public EarlierRelease {
    origins = Map.copyOf(origins);
  }

  /** A release that the node has made. */
  public EarlierRelease(Manifest manifest, Map<String, Origin> origins) {
    this(manifest, origins, Optional.empty());
  }

  /**
   * Whether it went into a sum that can never be opened, as some of the others, or these refusals,
   * show.
   */
  public boolean isVoid(List<EarlierRelease> all, Set<ByteString> voidCalls) {
    return contributed
        .map(own -> own.call().id())
        .filter(
            id ->
                voidCalls.contains(id)
                    || all.stream()
                        .flatMap(other -> other.contributed.stream())
                        .anyMatch(other -> other.voidCalls().contains(id)))
        .isPresent();
  }
}
