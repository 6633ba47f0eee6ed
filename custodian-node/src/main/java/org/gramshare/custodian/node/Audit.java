package org.gramshare.custodian.node;

import static org.gramshare.shared.Reason.DAMAGED_RECORDS;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.v1.LogEntry;

/** Reading, checking and vouching for the audit log. */
public final class Audit {
  private final Ledger ledger;

  Audit(Ledger ledger) {
    this.ledger = ledger;
  }

  /**
   * Passes every entry, oldest first.
   *
   * @throws GramshareException at an entry that was altered
   */
  public void forEach(Consumer<LogEntry> action) {
    ledger.read(
        transaction -> {
          transaction.forEachEntry(action);
          return transaction.checkpoint();
        });
  }

  /**
   * Logs the policy file if it has changed, and returns a signed checkpoint to keep elsewhere.
   *
   * @throws GramshareException if the policy has a mistake, or the signing key cannot be opened
   */
  public String checkpoint() {
    Policy policy = Policy.read(ledger.home().policy());
    return ledger.write(
        transaction -> {
          transaction.notePolicy(policy);
          return transaction.signedCheckpoint();
        });
  }

  /**
   * Checks the whole store, and that the log continues each of the checkpoints kept in files.
   *
   * @throws GramshareException if anything was altered, or the log does not continue one of them
   */
  public Checkpoint verify(List<Path> kept) {
    NodeCard card = ledger.state().card();
    if (!card.continues(NodeCard.read(ledger.home().card()))) {
      throw DAMAGED_RECORDS.error(
          ledger.home().card() + " is not the card in the log. Restore it from a backup.");
    }
    List<Checkpoint> earlier =
        kept.stream()
            .map(file -> Checkpoint.open(JsonFile.text(file), card.name(), card.chain().keys()))
            .toList();
    return ledger.read(
        transaction -> {
          transaction.verifyAll();
          Checkpoint now = transaction.checkpoint();
          for (Checkpoint then : earlier) {
            now.verifyExtends(
                then,
                then.size() > now.size()
                    ? List.of()
                    : transaction.tree().consistencyProof(then.size(), now.size()));
          }
          return now;
        });
  }

  /** The proof that the log at one size is a prefix of the log at another, if it has had both. */
  public Optional<List<ByteString>> consistencyProof(long oldSize, long newSize) {
    return ledger.read(
        transaction ->
            oldSize < 1 || oldSize > newSize || newSize > transaction.checkpoint().size()
                ? Optional.empty()
                : Optional.of(transaction.tree().consistencyProof(oldSize, newSize)));
  }
}
