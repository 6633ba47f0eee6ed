package org.gramshare.shared.release;

import java.util.List;
import org.gramshare.shared.plan.Plan;

/**
 * The plan that a release was made under, as its node signed for it.
 *
 * @param laterModels the plan's models that came after some earlier release of these data
 */
public record PlanUse(SignedPlan signed, List<String> laterModels) {
  /** Copies the list. */
  public PlanUse {
    laterModels = List.copyOf(laterModels);
  }

  /** What the plan asks for. */
  public Plan plan() {
    return signed.plan();
  }
}
