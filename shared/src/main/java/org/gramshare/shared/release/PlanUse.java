package org.gramshare.shared.release;

import java.util.List;
import org.gramshare.shared.plan.Plan;

/**
 * The plan that a release was made under, as its node signed for it.
 *
 * @param laterModels the plan's models that came after some earlier release of these data
 * @param laterSites those that came in time, but whose sites were changed after such a release
 */
public record PlanUse(SignedPlan signed, List<String> laterModels, List<String> laterSites) {
  /** Copies the lists. */
  public PlanUse {
    laterModels = List.copyOf(laterModels);
    laterSites = List.copyOf(laterSites);
  }

  /** What the plan asks for. */
  public Plan plan() {
    return signed.plan();
  }
}
