package org.gramshare.analyst.fit;

import static org.gramshare.shared.WarningReason.POOR_FIDELITY;
import static org.gramshare.shared.WarningReason.UNKNOWN_FIDELITY;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.gramshare.shared.Warning;
import org.gramshare.shared.data.Derivation;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.model.Family;
import org.gramshare.shared.numeric.Kernels;
import org.gramshare.shared.solver.Combination;
import org.gramshare.shared.text.Numbers;

/** What one release's fidelity figures say about one model, and what they do not. */
record FidelityAdvice(List<Warning> warnings, List<String> notes) {
  /** In standard errors. */
  private static final double POOR = 0.5;

  static FidelityAdvice of(
      SiteModel site, List<Disclosure.Outcome> declared, String outcome, Family family) {
    FidelityAdvice advice = new FidelityAdvice(new ArrayList<>(), new ArrayList<>());
    Optional<Disclosure.Outcome> figures =
        declared.stream().filter(one -> one.column().equals(outcome)).findFirst();
    if (figures.isEmpty()) {
      advice.notes.add(
          "%s reports no fidelity for %s. Its custodian can measure and improve it with %s."
              .formatted(
                  site.name(),
                  Derivation.Hazard.asOutcome(outcome),
                  family.isCox() ? "--survival" : "--outcome"));
      return advice;
    }
    if (family.isCox() || !isExact(site)) {
      advice.judge(site.name(), figures.get(), isFullModel(site, declared));
    }
    if (!figures.get().family().equals(family.distribution().toString())) {
      advice.notes.add(
          "%s measured the fidelity of %s for the %s family, which does not vouch for this one."
              .formatted(site.name(), outcome, figures.get().family()));
    }
    return advice;
  }

  /** With one yes/no covariate, a sample that has the real share of each gives the real fit. */
  private static boolean isExact(SiteModel site) {
    int[] slots = site.design().basisSlots();
    if (slots.length != 1) {
      return slots.length == 0;
    }
    Schema schema = site.data().schema();
    return Combination.indicators(schema, schema.columnOfSlot(slots[0])).size() == 2
        && Math.abs(
                Kernels.mean(site.data().sample().slot(slots[0]))
                    - site.data().moments().mean(slots[0]))
            < 0.5
                / Math.sqrt(site.n())
                * Math.sqrt(site.data().moments().covariance(slots[0], slots[0]));
  }

  private void judge(String site, Disclosure.Outcome figures, boolean isFull) {
    String outcome = Derivation.Hazard.asOutcome(figures.column());
    boolean asSmaller = !isFull && figures.smallerFidelity().isPresent();
    OptionalDouble distance = asSmaller ? figures.smallerFidelity() : figures.fidelity();
    if (distance.isEmpty()) {
      warnings.add(
          UNKNOWN_FIDELITY
              .warning(
                  ("Unknown fidelity: at %s the full model of %s had no solution, on the real rows or on the sample."
                          + " If columns of this model separate the outcome there, its estimates mean nothing. Ask the steward which do.")
                      .formatted(site, outcome))
              .with("site", site)
              .with("column", figures.column()));
    } else if (distance.getAsDouble() > POOR) {
      warnings.add(
          POOR_FIDELITY
              .warning(
                  ("Poor fidelity: at %s the corrected fit of %s of %s was up to %s standard errors from the fit on the"
                          + " real rows. %s")
                      .formatted(
                          site,
                          asSmaller ? "smaller models" : "the full model",
                          outcome,
                          Numbers.fixed(distance.getAsDouble(), 1),
                          asSmaller
                              ? "That was the worst of many, and this one may be closer. Skewed covariates are the usual cause: ask for them capped or logged."
                              : "Ask the custodian for a balanced or larger sample."))
              .with("site", site)
              .with("column", figures.column())
              .with("distance", distance.getAsDouble()));
    }
    if (!isFull && !asSmaller && distance.isPresent()) {
      notes.add(
          "%s measured the fidelity of %s only for the model with every covariate. This model can be further from its real fit."
              .formatted(site, outcome));
    }
  }

  /**
   * Whether the model has a coefficient for each slot that owes nothing to an outcome, and no
   * other.
   */
  private static boolean isFullModel(SiteModel site, List<Disclosure.Outcome> declared) {
    int[] covariates =
        varying(
            site,
            site.data()
                .schema()
                .slotsApartFrom(declared.stream().map(Disclosure.Outcome::column).toList()));
    return Arrays.equals(covariates, varying(site, site.design().basisSlots()))
        && site.design().columns().size() + site.design().merged().size() > covariates.length;
  }

  private static int[] varying(SiteModel site, int[] slots) {
    return Arrays.stream(slots)
        .filter(slot -> site.data().moments().crossProduct(slot, slot) > 0)
        .toArray();
  }
}
