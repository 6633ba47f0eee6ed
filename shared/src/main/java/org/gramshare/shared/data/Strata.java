package org.gramshare.shared.data;

import static org.gramshare.shared.Reason.INVALID_DATA;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;

/**
 * What a consortium's release tells of its sites, besides their sum.
 *
 * @param all in the order of their rows in the sample. Only the last may be the shared one
 * @param roundingVariances for each slot, that of the error in a stratum's total
 * @param between how the sites within the shared stratum differ, if two or more gave their means
 * @param donorRows the members' synthetic rows that the shared stratum's were drawn from
 */
@Internal
public record Strata(
    List<Stratum> all, List<Double> roundingVariances, Optional<Between> between, int donorRows) {
  /**
   * The scatter between some sites' rounded means.
   *
   * @param scatter Σ nₖ(x̄ₖ − x̄)(x̄ₖ − x̄)' as its cross-products, and Σ nₖ as its n
   */
  public record Between(int sites, Moments scatter) {}

  /**
   * Checks that the parts agree.
   *
   * @throws GramshareException if they do not
   */
  public Strata {
    all = List.copyOf(all);
    roundingVariances = List.copyOf(roundingVariances);
    int width = roundingVariances.size();
    Optional<Stratum> shared = all.stream().filter(Stratum::isShared).findFirst();
    if (all.isEmpty()
        || donorRows < 0
        || all.stream().limit(all.size() - 1L).anyMatch(Stratum::isShared)
        || all.stream().anyMatch(stratum -> !stratum.isShared() && stratum.totals().size() != width)
        || !roundingVariances.stream()
            .allMatch(variance -> variance > 0 && Double.isFinite(variance))
        || between
            .filter(
                some ->
                    some.sites() < 2
                        || some.scatter().width() != width
                        || shared
                            .filter(
                                own ->
                                    some.sites() <= own.members().size()
                                        && some.scatter().n() <= own.rows())
                            .isEmpty())
            .isPresent()) {
      throw INVALID_DATA.error("The strata contradict each other.");
    }
  }

  /**
   * The lead gives a level of under this share its real count in the sample. A commoner one is off
   * by too little to matter.
   */
  public static final double RARE = 0.05;

  /** The stratum of the sites that are not strata by themselves, if there are any. */
  public Optional<Stratum> shared() {
    return all.stream().filter(Stratum::isShared).findFirst();
  }

  /** Whether any member gave a sample. If none did, it was made from the Gram matrix alone. */
  public boolean hasMembersSample() {
    return donorRows > 0;
  }

  /** Each stratum's rows of the sample. */
  public List<Rows> split(Rows sample) {
    List<Rows> parts = new ArrayList<>();
    int from = 0;
    for (Stratum stratum : all) {
      parts.add(sample.slice(from, from + stratum.sampleRows()));
      from += stratum.sampleRows();
    }
    return parts;
  }

  /**
   * The people whose site's means are not known even roughly, because it is one of several that are
   * too small to give them.
   */
  public long rowsWithoutMeans() {
    return shared()
        .filter(own -> own.members().size() > 1)
        .map(own -> own.rows() - between.map(some -> some.scatter().n()).orElse(0L))
        .orElse(0L);
  }

  /** How many sites they hold. */
  public int sites() {
    return all.stream().mapToInt(stratum -> stratum.members().size()).sum();
  }
}
