package org.gramshare.custodian.node;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gramshare.custodian.noisy.NoisyRelease;
import org.gramshare.custodian.policy.ApprovedRelease;
import org.gramshare.custodian.policy.Budget;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Findings;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.PrivateReview;
import org.gramshare.custodian.policy.Review;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.custodian.store.Circumstances;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.StoredContribution;
import org.gramshare.custodian.store.StoredRelease;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.ReleaseKind;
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
   * @param earlier every release with exact moments that the node has made, withdrawn ones too, and
   *     every table that it has put into a sum
   * @param privateReleases the other releases, from which nothing can be subtracted
   * @param fixes for each dataset, the remedies that fixing applied to its newest release
   */
  public record Grounds(
      Policy policy,
      List<EarlierRelease> earlier,
      List<Manifest> privateReleases,
      Budget budget,
      Map<String, List<Remedy>> fixes) {}

  Publisher(Ledger ledger) {
    this.ledger = ledger;
  }

  /**
   * The grounds as they stand. Outside a turn, another publish may change them.
   *
   * @throws GramshareException if the policy has a mistake, or a stored release is damaged
   */
  public Grounds grounds() {
    List<StoredRelease> all =
        ledger.read(
            transaction ->
                transaction.state().publishes().stream().map(transaction::release).toList());
    List<StoredContribution> contributions =
        ledger.read(
            transaction ->
                transaction.state().contributions().stream()
                    .map(transaction::contribution)
                    .toList());
    List<StoredRelease> stored =
        all.stream()
            .filter(release -> release.manifest().moments().kind() != ReleaseKind.PRIVATE)
            .toList();
    Policy policy = Policy.read(ledger.home().policy());
    return new Grounds(
        policy,
        Stream.concat(
                stored.stream()
                    .map(release -> new EarlierRelease(release.manifest(), release.origins())),
                contributions.stream().map(contribution -> contribution.table(ledger)))
            .toList(),
        all.stream()
            .map(StoredRelease::manifest)
            .filter(release -> release.moments().kind() == ReleaseKind.PRIVATE)
            .toList(),
        budget(policy),
        stored.stream()
            .collect(
                Collectors.toMap(
                    release -> release.manifest().dataset(),
                    StoredRelease::fixes,
                    (older, newer) -> newer)));
  }

  /**
   * What is spent and what is left.
   *
   * @throws GramshareException if the policy has a mistake
   */
  public Budget budget() {
    return budget(Policy.read(ledger.home().policy()));
  }

  private Budget budget(Policy policy) {
    return new Budget(policy.limit(Limit.MAX_EPSILON), ledger.state().spendings());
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
      return conclude(review, disclosure, circumstances, Optional.empty());
    }

    /**
     * The same for a consortium's sum. The lead's own part in it is stored with the release, or not
     * at all.
     *
     * @throws GramshareException if the signing key cannot be opened, or the store written
     */
    public Optional<Manifest> conclude(
        Review review,
        Disclosure disclosure,
        Circumstances circumstances,
        Optional<EarlierRelease> leadsTable) {
      return ledger.write(
          transaction -> {
            transaction.notePolicy(grounds.policy());
            Optional<ApprovedRelease> approved = review.approve(disclosure);
            if (approved.isEmpty()) {
              transaction.append(
                  refusal(
                      leadsTable.isPresent() ? "combine" : "publish",
                      review.proposal().dataset(),
                      review.findings(),
                      circumstances));
              return Optional.empty();
            }
            leadsTable.ifPresent(
                table ->
                    transaction.contribute(
                        entry(LogEntry.Event.COMBINE, table), table, ByteString.EMPTY));
            return Optional.of(transaction.publish(approved.get(), circumstances));
          });
    }

    /**
     * Spends the budget, durably, and only then has the release made, and stores it. A crash in
     * between loses that budget. If it did not, a release could be drawn again and again until one
     * was liked.
     *
     * @throws GramshareException if a rule refuses it, which is logged, or if the signing key
     *     cannot be opened or the store written
     */
    public Manifest concludePrivately(
        PrivateReview review,
        Circumstances circumstances,
        Consumer<Findings> refused,
        Supplier<NoisyRelease> making) {
      refuseIfBroken(review, circumstances, refused);
      ledger.write(
          transaction -> {
            transaction.notePolicy(grounds.policy());
            return transaction.spend(review.spending(), circumstances);
          });
      PrivateReview made = review.with(making.get());
      refuseIfBroken(made, circumstances, refused);
      return ledger.write(
          transaction -> transaction.publish(made.approve().orElseThrow(), circumstances));
    }

    /**
     * Does nothing unless a rule objects to a private release.
     *
     * @throws GramshareException if one does, once that is logged and {@code refused} has heard it
     */
    public void refuseIfBroken(
        PrivateReview review, Circumstances circumstances, Consumer<Findings> refused) {
      if (!review.findings().violations().isEmpty()) {
        ledger.write(
            transaction -> {
              transaction.notePolicy(grounds.policy());
              return transaction.append(
                  refusal(
                      "publish", review.spending().dataset(), review.findings(), circumstances));
            });
        refused.accept(review.findings());
        throw review.findings().refusal();
      }
    }

    /**
     * Stores and logs a member's share. Only then may it leave, so that the node can never give a
     * call two.
     *
     * @throws GramshareException if the signing key cannot be opened, or the store written
     */
    public void contribute(EarlierRelease table, ByteString share) {
      ledger.write(
          transaction -> {
            transaction.notePolicy(grounds.policy());
            transaction.contribute(entry(LogEntry.Event.CONTRIBUTE, table), table, share);
            return share;
          });
    }

    /**
     * Logs that the policy keeps a table out of a sum.
     *
     * @throws GramshareException if the signing key cannot be opened, or the store written
     */
    public void refuseContribution(String dataset, Findings findings, Circumstances circumstances) {
      ledger.write(
          transaction ->
              transaction.append(refusal("contribute", dataset, findings, circumstances)));
    }
  }

  private static LogEntry.Builder entry(LogEntry.Event event, EarlierRelease table) {
    return Calls.entry(
        event,
        table.contributed().orElseThrow().call(),
        table.manifest().plan().orElseThrow().signed());
  }

  /** Only the rules' names: what they found is about patients. */
  private static LogEntry.Builder refusal(
      String act, String dataset, Findings findings, Circumstances circumstances) {
    return circumstances
        .entry(LogEntry.Event.REFUSAL)
        .setDataset(dataset)
        .setDetail(act + ": " + String.join(", ", findings.brokenRules()));
  }
}
