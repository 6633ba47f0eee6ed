package org.gramshare.analyst.verify;

import java.util.List;
import java.util.Optional;
import org.gramshare.shared.Internal;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.ReleasedMoments;

/**
 * A release whose signatures, hashes and log proof have been checked. There is no other kind.
 * Immutable.
 */
public final class Release {
  private final Manifest manifest;
  private final Rows sample;
  private final Rows inProportion;
  private final Provenance provenance;

  Release(Manifest manifest, Rows sample, Provenance provenance) {
    this.manifest = manifest;
    this.sample = sample;
    this.inProportion =
        manifest
            .moments()
            .groups()
            .filter(groups -> !groups.isInProportion())
            .map(groups -> groups.sampleOf(groups.all(), sample))
            .orElse(sample);
    this.provenance = provenance;
  }

  /** The released columns. */
  public Schema schema() {
    return manifest.schema();
  }

  /** What its moments are. */
  public ReleaseKind kind() {
    return manifest.moments().kind();
  }

  /**
   * The Gram matrix of the real rows. A consortium's is that of all its sites together. A private
   * release's has noise in it: see {@link Moments#guarantee}. An imputed one's is the mean of its
   * {@link Moments#imputations}.
   */
  public Moments moments() {
    return manifest.moments().gram();
  }

  /** Its strata, roster and statements, if it is a consortium's. */
  @Internal
  public Optional<ReleasedMoments.Consortium> consortium() {
    return manifest.moments() instanceof ReleasedMoments.Consortium sum
        ? Optional.of(sum)
        : Optional.empty();
  }

  /**
   * The synthetic rows. Those of a release in groups are in proportion to the groups' real rows.
   */
  public Rows sample() {
    return inProportion;
  }

  /** Its groups, if it was released by a column. */
  @Internal
  public Optional<Groups> groups() {
    return manifest.moments().groups();
  }

  /** The synthetic rows of some of its groups. */
  @Internal
  public Rows sampleOf(List<Groups.Group> some) {
    return groups().orElseThrow().sampleOf(some, sample);
  }

  /** How it was made. */
  public Disclosure disclosure() {
    return manifest.disclosure();
  }

  /** The plan that it was made under, if any. */
  @Internal
  public Optional<PlanUse> plan() {
    return manifest.plan();
  }

  /** Who released it to whom, and under which keys. */
  public Provenance provenance() {
    return provenance;
  }
}
