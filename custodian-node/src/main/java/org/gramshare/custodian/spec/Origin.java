package org.gramshare.custodian.spec;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Where a released column came from, so that it is known again under another name, other levels or
 * another unit. It stays with the custodian, since a merged level's labels are a disclosure.
 *
 * @param sources the source's columns
 * @param computation how it is computed from them, in words that are only compared; or empty
 * @param conversion what was then done to a number
 * @param labels the source's labels in each level of a factor; none if they are not known
 */
public record Origin(
    List<String> sources,
    String computation,
    Conversion conversion,
    Map<String, List<String>> labels) {
  /** How the computation starts of a column that is 1 where its source is filled. */
  public static final String PRESENCE = "present";

  /** Copies the collections. */
  public Origin {
    sources = List.copyOf(sources);
    labels = Map.copyOf(labels);
  }

  /**
   * What must be assumed where nothing is recorded: that it is the source's column of that name.
   */
  public static Origin assumed(String column) {
    return new Origin(List.of(column), "", Conversion.NONE, Map.of());
  }

  /** Whether both tell of one thing. Two intervals do if they have two dates in common. */
  public boolean isSharedWith(Origin other) {
    if (isInterval() && other.isInterval()) {
      return sources.equals(other.sources)
          || Set.copyOf(sources).stream().filter(other.sources::contains).count() > 1;
    }
    return isInterval() == other.isInterval()
        && computation.isEmpty() == other.computation.isEmpty()
        && sources.equals(other.sources);
  }

  private boolean isInterval() {
    return !computation.isEmpty() && !computation.startsWith(PRESENCE);
  }
}
