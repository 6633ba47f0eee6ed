package org.gramshare.analyst.formula;

import static org.gramshare.shared.Reason.BAD_FORMULA;
import static org.gramshare.shared.Reason.UNSUPPORTED_TERM;

import java.util.Map;
import java.util.Optional;

/** The left side {@code Surv(time, event)}, as R's survival package reads it. */
record Survival(Expression time, Expression event) {
  /** Functions of that package which a formula cannot have here, and the nearest way. */
  private static final Map<String, String> UNSUPPORTED =
      Map.of(
          "strata",
              "Each site has a baseline of its own already. For a factor, add it as a term, or ask for a release 'by' it and fit each group.",
          "cluster",
              "A release has one row for each person. For the sandwich, choose robust standard errors.",
          "frailty", "Each site has a baseline of its own, which takes in any frailty of sites.",
          "tt",
              "A release has one row for each person, so nothing can vary with time. For a later period, ask for a landmark release: those still at risk at a fixed time.");

  /** Empty for any other left side. */
  static Optional<Survival> of(Expression left) {
    if (!(left instanceof Expression.Call call) || !call.function().equals("Surv")) {
      return Optional.empty();
    }
    if (call.arguments().size() > 2) {
      throw UNSUPPORTED_TERM.error(
          "Surv() takes a time and an event. A release has one row for each person, so there is no late entry, interval censoring or time-varying covariate. Use the values at the start, or ask for a landmark release: those still at risk at a fixed time, with their values then.");
    }
    Arguments arguments = Arguments.of(call, "time", "event");
    return Optional.of(new Survival(arguments.get("time"), arguments.get("event")));
  }

  /** Does nothing unless a call is one of that package's special terms. */
  static void refuseSpecial(Expression.Call call) {
    if (UNSUPPORTED.containsKey(call.function())) {
      throw UNSUPPORTED_TERM.error(
          call.function() + "() is not supported. " + UNSUPPORTED.get(call.function()));
    }
    if (call.function().equals("Surv")) {
      throw BAD_FORMULA.error("Surv() stands alone on the left, as in 'Surv(time, died) ~ age'.");
    }
  }

  /** The measured time. Only its order matters, so it may be given in another unit. */
  String timeColumn(Variables variables) {
    return variables
        .offset(time)
        .linearWeights()
        .filter(weights -> weights.size() == 1 && weights.values().iterator().next() > 0)
        .map(weights -> weights.keySet().iterator().next())
        .orElseThrow(
            () ->
                BAD_FORMULA.error(
                    "The time in Surv() must be one released column, and %.200s is not."
                        .formatted(time)));
  }
}
