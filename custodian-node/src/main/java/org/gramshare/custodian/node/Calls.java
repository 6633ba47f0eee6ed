package org.gramshare.custodian.node;

import static java.util.stream.Collectors.joining;
import static org.gramshare.shared.Reason.CALL_ANSWERED;
import static org.gramshare.shared.Reason.DAMAGED_RECORDS;

import com.google.protobuf.ByteString;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.store.AgreementKey;
import org.gramshare.custodian.store.Circumstances;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.NodeState;
import org.gramshare.custodian.store.Transaction;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.SignedPlan;
import org.gramshare.shared.signing.Signer;
import org.gramshare.v1.LogEntry;

/** The node's keys and log, as a consortium's calls need them. */
public final class Calls {
  private final Ledger ledger;

  Calls(Ledger ledger) {
    this.ledger = ledger;
  }

  /**
   * Signs and logs a call, with this node as its lead.
   *
   * @throws GramshareException if the roster is not one that hides its members, or the store cannot
   *     be written
   */
  public Call convene(SignedPlan plan, List<NodeCard> members) {
    NodeCard own = new Keys(ledger).cardForConsortia();
    List<NodeCard> roster =
        Stream.concat(
                Stream.of(own),
                members.stream().filter(card -> !card.fingerprint().equals(own.fingerprint())))
            .toList();
    Call call = Call.sign(plan, roster, now(), signer());
    ledger.write(transaction -> transaction.noteCall(entry(LogEntry.Event.CONVENE, call, plan)));
    return call;
  }

  /** The time by the node's clock. */
  public Instant now() {
    return ledger.read(Transaction::now);
  }

  /**
   * The signing key in use.
   *
   * @throws GramshareException if it does not open
   */
  public Signer signer() {
    return ledger.signingKey(ledger.state().card());
  }

  /**
   * The private half of the agreement key on one of this node's cards, present or past.
   *
   * @throws GramshareException if it does not open, or the home has another in its place
   */
  public AgreementKey agreementKey(NodeCard card) {
    int generation = card.chain().keys().size();
    AgreementKey key = ledger.agreementKey(generation);
    if (!card.agreementKey().equals(Optional.of(key.publicKey()))) {
      throw DAMAGED_RECORDS.error(
          ledger.home().agreementKey(generation)
              + " is not the key on the roster's card. Restore it from a backup.");
    }
    return key;
  }

  /**
   * The share that this node has given to a call, if it has.
   *
   * @throws GramshareException if it has refused the call
   */
  public Optional<ByteString> share(Call call) {
    return ledger.read(
        transaction -> {
          if (transaction.state().aboutCall(call.id(), LogEntry.Event.DECLINE).isPresent()) {
            throw CALL_ANSWERED.error(
                "This node has refused call "
                    + call.shortId()
                    + ", and that is final. Ask the lead for a new call.");
          }
          return transaction
              .state()
              .aboutCall(call.id(), LogEntry.Event.CONTRIBUTE)
              .map(entry -> transaction.contribution(entry).share());
        });
  }

  /**
   * Logs that this node will never contribute to a call, unless it already has logged that. Returns
   * when it did.
   *
   * @throws GramshareException if it has contributed, or the store cannot be written
   */
  public Instant decline(Call call, SignedPlan plan) {
    return ledger
        .home()
        .exclusively(
            () ->
                ledger.write(
                    transaction -> {
                      if (transaction
                          .state()
                          .aboutCall(call.id(), LogEntry.Event.CONTRIBUTE)
                          .isPresent()) {
                        throw CALL_ANSWERED.error(
                            "This node has contributed to call "
                                + call.shortId()
                                + ", and cannot take that back, since the lead may have its share. Only a member that has not can refuse.");
                      }
                      return Instant.ofEpochSecond(
                          transaction
                              .state()
                              .aboutCall(call.id(), LogEntry.Event.DECLINE)
                              .orElseGet(
                                  () ->
                                      transaction.noteCall(
                                          entry(LogEntry.Event.DECLINE, call, plan)))
                              .getTime());
                    }));
  }

  /** The entry of the release that this node made from a call, unless it was withdrawn. */
  public Optional<LogEntry> released(Call call) {
    NodeState state = ledger.state();
    return state.publishes().stream()
        .filter(entry -> entry.getCallId().equals(call.id()) && !state.isWithdrawn(entry))
        .findFirst();
  }

  static LogEntry.Builder entry(LogEntry.Event event, Call call, SignedPlan plan) {
    return new Circumstances(
            Optional.of(new PlanUse(plan, List.of(), List.of())), List.of(), Optional.of(call))
        .entry(event)
        .setDataset(plan.plan().data().dataset())
        .setDetail(
            "call %s, plan %s, roster %s"
                .formatted(
                    call.shortId(),
                    plan.shortId(),
                    call.roster().stream().map(NodeCard::name).collect(joining(" "))));
  }
}
