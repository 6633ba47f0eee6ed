package org.gramshare.analyst.verify;

import java.util.Optional;
import org.gramshare.shared.Internal;
import org.gramshare.shared.data.Disclosure;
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
  private final Provenance provenance;

  Release(Manifest manifest, Rows sample, Provenance provenance) {
    this.manifest = manifest;
    this.sample = sample;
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
   * release's has noise in it: see {@link Moments#guarantee}.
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

  /** The synthetic rows. */
  public Rows sample() {
    return sample;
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
