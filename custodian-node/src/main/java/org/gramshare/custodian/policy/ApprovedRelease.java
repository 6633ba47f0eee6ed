package org.gramshare.custodian.policy;

import java.util.Map;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;

/**
 * A release that has passed the policy. Only a {@link Review} makes one, and the store takes
 * nothing else.
 */
public final class ApprovedRelease {
  private final Proposal proposal;
  private final Rows sample;
  private final Disclosure disclosure;
  private final Map<String, Double> measures;

  ApprovedRelease(
      Proposal proposal, Rows sample, Disclosure disclosure, Map<String, Double> measures) {
    this.proposal = proposal;
    this.sample = sample;
    this.disclosure = disclosure;
    this.measures = Map.copyOf(measures);
  }

  /** The dataset's name. */
  public String dataset() {
    return proposal.dataset();
  }

  /** The Gram matrix. */
  public Moments moments() {
    return proposal.table().moments();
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
