package org.gramshare.custodian.policy;

import java.util.Map;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.release.ReleasedMoments;

/**
 * A release that has passed the policy. Only a {@link Review} or a {@link PrivateReview} makes one,
 * and the store takes nothing else.
 */
public final class ApprovedRelease {
  private final String dataset;
  private final Map<String, Origin> origins;
  private final ReleasedMoments moments;
  private final Rows sample;
  private final Disclosure disclosure;
  private final Map<String, Double> measures;

  ApprovedRelease(
      String dataset,
      Map<String, Origin> origins,
      ReleasedMoments moments,
      Rows sample,
      Disclosure disclosure,
      Map<String, Double> measures) {
    this.dataset = dataset;
    this.origins = Map.copyOf(origins);
    this.moments = moments;
    this.sample = sample;
    this.disclosure = disclosure;
    this.measures = Map.copyOf(measures);
  }

  /** The dataset's name. */
  public String dataset() {
    return dataset;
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
    return origins;
  }

  /** What the rules measured, by key. */
  public Map<String, Double> measures() {
    return measures;
  }
}
