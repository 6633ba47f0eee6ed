package org.gramshare.shared.release;

import java.util.List;
import java.util.OptionalDouble;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.v1.DeclaredOutcome;

/** Declared outcomes to and from their messages. */
final class OutcomeCodec {
  private OutcomeCodec() {}

  static List<DeclaredOutcome> encode(List<Disclosure.Outcome> outcomes) {
    return outcomes.stream()
        .map(
            outcome -> {
              DeclaredOutcome.Builder declared =
                  DeclaredOutcome.newBuilder()
                      .setColumn(outcome.column())
                      .setFamily(outcome.family());
              outcome.fidelity().ifPresent(declared::setFidelity);
              outcome.smallerFidelity().ifPresent(declared::setSmallerFidelity);
              return declared.build();
            })
        .toList();
  }

  static List<Disclosure.Outcome> decode(List<DeclaredOutcome> outcomes) {
    return outcomes.stream()
        .map(
            outcome ->
                new Disclosure.Outcome(
                    outcome.getColumn(),
                    outcome.getFamily(),
                    outcome.hasFidelity()
                        ? OptionalDouble.of(outcome.getFidelity())
                        : OptionalDouble.empty(),
                    outcome.hasSmallerFidelity()
                        ? OptionalDouble.of(outcome.getSmallerFidelity())
                        : OptionalDouble.empty()))
        .toList();
  }
}
