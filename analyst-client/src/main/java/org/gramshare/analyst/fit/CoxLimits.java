package org.gramshare.analyst.fit;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.TERM_NOT_RELEASED;
import static org.gramshare.shared.Reason.UNSUITABLE_KIND;
import static org.gramshare.shared.Reason.UNSUITABLE_OUTCOME;
import static org.gramshare.shared.WarningReason.TIMES_CAPPED;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.analyst.formula.Design;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Change;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.data.SiteData;
import org.gramshare.shared.plan.DerivedTerm;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.solver.FollowUp;

/** What a Cox model needs of its releases, and what its analyst should know. */
record CoxLimits(Glm model, Sites sites, Design design) {
  /** With more of the events than this at a cap, its ties begin to show in the estimates. */
  private static final double MANY_CAPPED = 0.02;

  /**
   * @throws GramshareException if the options or the kinds of release do not go with it
   */
  void check() {
    if (model.estimator() != Glm.Estimator.CORRECTED && model.estimator() != Glm.Estimator.NAIVE) {
      throw BAD_OPTION.error(
          "A Cox model has only the corrected estimator, and the naive one for comparison.");
    }
    if (model.hasCommonIntercept()) {
      throw BAD_OPTION.error(
          "A Cox model has a baseline for each site, since no release compares its times with another's. Leave out the common intercept.");
    }
    if (design.names().size() == 1) {
      throw BAD_FORMULA.error("A Cox model has no intercept, so it needs at least one term.");
    }
    if (sites.strata().isPresent()
        || sites.data().stream().anyMatch(site -> site.moments().noise().isPresent())) {
      throw UNSUITABLE_KIND.error(
          "A Cox model needs exact or imputed releases, and not a private or a consortium's one. For a rate that is constant in time, fit the poisson family with offset(log(time)).");
    }
    sites.data().forEach(this::followUp);
  }

  /**
   * Real rows need no correction, so their time serves for the hazard.
   *
   * @throws GramshareException if the site has no hazard for this time and event
   */
  FollowUp followUp(SiteData site) {
    Derivation.Hazard asked = design.survival().flatMap(DerivedTerm::hazard).orElseThrow();
    Schema schema = site.schema();
    Combination event = design.at(site).outcome();
    int time = schema.indexOf(asked.time());
    if (schema.find(asked.term()).isEmpty() && sites.realRows()) {
      return new FollowUp(time, event, schema.firstSlot(time));
    }
    if (schema.hazards().stream().noneMatch(hazard -> hazard.term().equals(asked.term()))) {
      throw TERM_NOT_RELEASED
          .error(
              "%s did not release %s as a survival outcome%s, so nothing corrects its sample. Put the model in a plan, or ask the custodian to publish with '--survival %s,%s'."
                  .formatted(
                      site.site(),
                      asked.outcome(),
                      schema.hazards().isEmpty()
                          ? ""
                          : schema.hazards().stream()
                              .map(Derivation.Hazard::outcome)
                              .collect(joining(", ", ", but only ", "")),
                      asked.time(),
                      asked.event()))
          .with("site", site.site())
          .with("term", asked.outcome());
    }
    FollowUp released = FollowUp.of(schema, asked);
    if (!Arrays.equals(event.values(site.sample()), released.event().values(site.sample()))) {
      throw UNSUITABLE_OUTCOME
          .error(
              "At %s, %s was released with the other value of '%s' as its event. Model that one, or ask the steward to name yours with 'event' in the spec."
                  .formatted(site.site(), asked.outcome(), asked.event()))
          .with("site", site.site())
          .with("column", asked.event());
    }
    return released;
  }

  /** A cap on the time moves later events to it, and does not censor them. */
  List<Warning> warnings() {
    String time = design.outcome().time().orElseThrow();
    return IntStream.range(0, sites.releases().size())
        .filter(
            k ->
                sites.releases().get(k).disclosure().specChanges().about(time).stream()
                    .anyMatch(
                        change ->
                            change instanceof Change.TopCoded top
                                && shareOfEventsAt(top.bound(), sites.data().get(k)) > MANY_CAPPED))
        .mapToObj(k -> sites.data().get(k).site())
        .map(
            site ->
                TIMES_CAPPED
                    .warning(
                        "At %s, '%s' is capped, and many events lie at the cap. They count as tied, and not as censored, which draws hazard ratios towards 1. The same people cannot be released again without the cap, so leave such a site out, or report this."
                            .formatted(site, time))
                    .with("site", site)
                    .with("column", time))
        .toList();
  }

  private double shareOfEventsAt(double cap, SiteData site) {
    FollowUp followUp = followUp(site);
    double[] events = followUp.event().values(site.sample());
    return IntStream.range(0, events.length)
        .filter(i -> events[i] == 1)
        .mapToDouble(i -> site.sample().value(i, followUp.time()) >= cap ? 1 : 0)
        .average()
        .orElse(0);
  }
}
