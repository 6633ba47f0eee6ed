package org.gramshare.custodian.policy;

import java.util.Map;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.release.ReleasedMoments;

/**
 * A release that has passed the policy. Only a {@link Review} makes one, and the store takes
 * nothing else.
 */
public final class ApprovedRelease {
  private final Proposal proposal;
  private final ReleasedMoments moments;
  private final Rows sample;
  private final Disclosure disclosure;
  private final Map<String, Double> measures;

  ApprovedRelease(
      Proposal proposal,
      ReleasedMoments moments,
      Rows sample,
      Disclosure disclosure,
      Map<String, Double> measures) {
    this.proposal = proposal;
    this.moments = moments;
    this.sample = sample;
    this.disclosure = disclosure;
    this.measures = Map.copyOf(measures);
  }

  /** The dataset's name. */
  public String dataset() {
    return proposal.dataset();
  }

  /** What it tells of the real rows. */
  public ReleasedMoments moments() {
    return moments;
  }

  /** The sample. */
  public Rows sample() {
    return sample;
  }

  /** What the release says about how it was made. */
  public Disclosure disclosure() {
    return disclosure;
  }

  /** Where each measured column came from, by name. It is kept, and not released. */
  public Map<String, Origin> origins() {
    return proposal.table().origins();
  }

  /** What the rules measured, by key. */
  public Map<String, Double> measures() {
    return measures;
  }
}
