package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.List;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * Some of a consortium's people, who get an intercept of their own.
 *
 * @param members the sites that they are at
 * @param totals each slot's sum, rounded. None for the shared stratum, which has what the others
 *     leave
 */
@Internal
public record Stratum(List<String> members, long rows, List<Double> totals, int sampleRows) {
  /** The shared stratum's name, which no node can have. */
  public static final String SHARED = "(small sites)";

  /**
   * Checks the sizes.
   *
   * @throws GramshareException if it is empty, a total is not finite, or several sites have totals
   */
  public Stratum {
    members = List.copyOf(members);
    totals = List.copyOf(totals);
    if (members.isEmpty()
        || rows < 1
        || sampleRows < 1
        || (!totals.isEmpty() && members.size() > 1)
        || !totals.stream().allMatch(Double::isFinite)) {
      throw INVALID_DATA.error(
          "A stratum needs a site, rows and a sample, and finite totals only if it is one site's.");
    }
  }

  /** Whether it holds the sites that are not strata by themselves. */
  public boolean isShared() {
    return totals.isEmpty();
  }

  /** What its intercept is called. */
  public String name() {
    return isShared() ? SHARED : members.get(0);
  }
}
