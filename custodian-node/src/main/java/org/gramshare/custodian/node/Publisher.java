package org.gramshare.custodian.node;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.gramshare.custodian.policy.ApprovedRelease;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.store.Circumstances;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.StoredRelease;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.release.Manifest;
import org.gramshare.v1.LogEntry;

/**
 * Where every way of making a release ends: the policy judges it, and the log records the release
 * or the refusal. It knows nothing of how the release was made.
 */
public final class Publisher {
  private final Ledger ledger;

  /**
   * What a new release is judged against.
   *
   * @param earlier every release that the node has made, withdrawn ones too
   * @param fixes for each dataset, the remedies that fixing applied to its newest release
   */
  public record Grounds(
      Policy policy, List<EarlierRelease> earlier, Map<String, List<Remedy>> fixes) {}

  Publisher(Ledger ledger) {
    this.ledger = ledger;
  }

  /**
   * The grounds as they stand. Outside a turn, another publish may change them.
   *
   * @throws GramshareException if the policy has a mistake, or a stored release is damaged
   */
  public Grounds grounds() {
    List<StoredRelease> stored =
        ledger.read(
            transaction ->
                transaction.state().publishes().stream().map(transaction::release).toList());
    return new Grounds(
        Policy.read(ledger.home().policy()),
        stored.stream()
            .map(release -> new EarlierRelease(release.manifest(), release.origins()))
            .toList(),
        stored.stream()
            .collect(
                Collectors.toMap(
                    release -> release.manifest().dataset(),
                    StoredRelease::fixes,
                    (older, newer) -> newer)));
  }

  /**
   * Runs work while no other publish can, so that each release is compared with all before it.
   *
   * @throws GramshareException as {@link #grounds} does, or if the home cannot be locked
   */
  public <T> T inTurn(Function<Turn, T> work) {
    return ledger.home().exclusively(() -> work.apply(new Turn(grounds())));
  }

  /** The right to store one release, for as long as the work that was given it runs. */
  public final class Turn {
    private final Grounds grounds;

    private Turn(Grounds grounds) {
      this.grounds = grounds;
    }

    /** What the release must be reviewed against. */
    public Grounds grounds() {
      return grounds;
    }

    /**
     * Signs, stores and logs the release if the review approves it. Otherwise logs the refusal, and
     * returns nothing.
     *
     * @throws GramshareException if the signing key cannot be opened, or the store written
     */
    public Optional<Manifest> conclude(
        Review review, Disclosure disclosure, Circumstances circumstances) {
      return ledger.write(
          transaction -> {
            transaction.notePolicy(review.findings().policy());
            Optional<ApprovedRelease> approved = review.approve(disclosure);
            if (approved.isEmpty()) {
              transaction.append(refusal(review, circumstances));
            }
            return approved.map(release -> transaction.publish(release, circumstances));
          });
    }
  }

  /** Only the rules' names: what they found is about patients. */
  private static LogEntry.Builder refusal(Review review, Circumstances circumstances) {
    return circumstances
        .entry(LogEntry.Event.REFUSAL)
        .setDataset(review.proposal().dataset())
        .setDetail("publish: " + String.join(", ", review.findings().brokenRules()));
  }
}
