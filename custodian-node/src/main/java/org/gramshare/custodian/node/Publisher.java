package org.gramshare.custodian.node;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.POLICY_REFUSAL;

import java.security.SecureRandom;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.gramshare.custodian.policy.ApprovedRelease;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Violation;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.Transaction;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.release.Manifest;
import org.gramshare.v1.LogEntry;

/** Turns a table into a signed, stored release, or into a logged refusal. */
public final class Publisher {
  private final Ledger ledger;

  Publisher(Ledger ledger) {
    this.ledger = ledger;
  }

  /** Does all that publishing does, but stores and logs nothing. */
  public Preparation dryRun(Submission submission) {
    Names.check("a dataset", submission.dataset());
    List<Manifest> earlier =
        ledger.read(
            transaction ->
                transaction.state().publishes().stream()
                    .map(entry -> transaction.release(entry).manifest())
                    .toList());
    return Preparation.of(
        submission,
        Policy.read(ledger.home().policy()),
        earlier,
        new SplittableRandom(new SecureRandom().nextLong()));
  }

  /**
   * Publishes, or logs the refusal and throws it. Publishes take turns, so each is compared with
   * all before it.
   *
   * @param beforeStoring sees the draft first, and by throwing stops everything
   */
  public Manifest publish(Submission submission, Consumer<Preparation> beforeStoring) {
    return ledger
        .home()
        .exclusively(
            () -> {
              try (Preparation prepared = dryRun(submission)) {
                beforeStoring.accept(prepared);
                return ledger
                    .write(transaction -> record(prepared.draft(), transaction))
                    .orElseThrow(() -> refusal(prepared.draft()));
              }
            });
  }

  private static Optional<Manifest> record(Draft draft, Transaction transaction) {
    transaction.notePolicy(draft.review().findings().policy());
    Optional<ApprovedRelease> approved = draft.review().approve(draft.disclosure());
    if (approved.isEmpty()) {
      // Only the rules' names: what they found is about patients.
      transaction.append(
          LogEntry.newBuilder()
              .setEvent(LogEntry.Event.REFUSAL)
              .setDataset(draft.proposal().dataset())
              .setDetail("publish: " + rules(draft)));
    }
    return approved.map(transaction::publish);
  }

  /** The error for a draft that has violations. */
  public static GramshareException refusal(Draft draft) {
    return POLICY_REFUSAL.error(
        "The policy refuses this release (%s). Nothing was published.".formatted(rules(draft)));
  }

  private static String rules(Draft draft) {
    return draft.review().findings().violations().stream()
        .map(Violation::rule)
        .distinct()
        .collect(joining(", "));
  }
}
