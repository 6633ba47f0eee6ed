package org.gramshare.analyst.fit;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.gramshare.analyst.verify.Release;
import org.gramshare.shared.Internal;
import org.gramshare.shared.plan.PlannedModel;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.signing.Sha256;

/**
 * When a model was fixed, as far as the nodes' signatures show. One that was chosen after seeing
 * data may have been chosen for its result.
 *
 * @param plans the ids of the plans that the releases were made under, in hexadecimal
 * @param sitesAsPlanned whether it is fitted on the sites that the plan named for it
 */
@Internal
public record PlanStanding(Timing timing, List<String> plans, boolean sitesAsPlanned) {
  /** When it came. */
  public enum Timing {
    /** Every site had it in a plan before its first release of these data. */
    BEFORE_ANY_RELEASE,
    /** It is in a plan, but some site had released these data before. */
    LATER_PLAN,
    /** It is in no plan. */
    NOT_PLANNED
  }

  /**
   * Empty if no release was made under a plan. {@code releases} are all that the analyst has seen.
   */
  public static Optional<PlanStanding> of(PlannedModel model, List<Release> releases) {
    List<PlanUse> uses = releases.stream().flatMap(release -> release.plan().stream()).toList();
    if (uses.isEmpty()) {
      return Optional.empty();
    }
    List<PlannedModel> planned =
        uses.stream().flatMap(use -> use.plan().find(model).stream()).toList();
    long first =
        uses.stream()
            .filter(
                use ->
                    use.plan()
                        .find(model)
                        .filter(own -> !use.laterModels().contains(own.name()))
                        .isPresent())
            .count();
    return Optional.of(
        new PlanStanding(
            first == releases.size()
                ? Timing.BEFORE_ANY_RELEASE
                : planned.isEmpty() ? Timing.NOT_PLANNED : Timing.LATER_PLAN,
            uses.stream().map(use -> Sha256.hex(use.signed().id())).distinct().toList(),
            planned.stream()
                    .allMatch(own -> Set.copyOf(own.sites()).equals(Set.copyOf(model.sites())))
                && uses.stream()
                    .noneMatch(
                        use ->
                            use.plan()
                                .find(model)
                                .filter(own -> use.laterSites().contains(own.name()))
                                .isPresent())));
  }

  /** What follows "This model". */
  public String predicate() {
    return switch (timing) {
          case BEFORE_ANY_RELEASE -> "was in the plan before any release was made";
          case LATER_PLAN ->
              "came later: it is in a plan, but a site had released these data before it had that plan";
          case NOT_PLANNED -> "came later: it is not in the plan that the releases were made under";
        }
        + (sitesAsPlanned ? "" : ". Its sites were chosen after it was first planned");
  }
}
