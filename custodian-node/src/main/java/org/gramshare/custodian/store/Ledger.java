package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.DAMAGED_RECORDS;
import static org.gramshare.shared.Reason.NOT_A_HOME;

import com.google.protobuf.ByteString;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.LogHead;

/**
 * The way in to a node's store. Each transaction starts by checking the signed head, so an edited
 * row is neither acted on nor signed over. Safe for many threads, and for many processes at once.
 */
public final class Ledger implements AutoCloseable {
  private final NodeHome home;
  private final Passphrase passphrase;
  private final Clock clock;
  private final NodeCard cardOnDisk;
  private final Database writer;
  private final Database reader;
  private final Map<VerifyingKey, SigningKey> signingKeys = new ConcurrentHashMap<>();
  private final Map<Integer, AgreementKey> agreementKeys = new ConcurrentHashMap<>();
  private volatile NodeState known;

  private Ledger(
      NodeHome home,
      Passphrase passphrase,
      Clock clock,
      NodeCard cardOnDisk,
      Database writer,
      Database reader) {
    this.home = home;
    this.passphrase = passphrase;
    this.clock = clock;
    this.cardOnDisk = cardOnDisk;
    this.known = new NodeState(cardOnDisk);
    this.writer = writer;
    this.reader = reader;
  }

  /**
   * Opens an existing home.
   *
   * @throws GramshareException if it is not a node's home, or its card or database is damaged or
   *     from a newer version
   */
  public static Ledger open(NodeHome home, Passphrase passphrase, Clock clock) {
    if (!Files.exists(home.database())) {
      throw NOT_A_HOME
          .error(
              home.folder() + " is not a node's home. Run 'gramshare-node init', or give --home.")
          .with("file", home.folder());
    }
    NodeCard card = NodeCard.read(home.card());
    return new Ledger(
        home,
        passphrase,
        clock,
        card,
        Database.open(home.database()),
        Database.open(home.database()));
  }

  /**
   * Makes a database whose first entry is the node's card.
   *
   * @throws GramshareException if it cannot be written
   */
  public static void create(NodeHome home, NodeCard card, SigningKey key, Clock clock) {
    try (Database database = Database.create(home.database())) {
      new Transaction(
              database, new NodeState(card), LogHead.getDefaultInstance(), unused -> key, clock)
          .changeKey(card, key);
    }
  }

  /** The home. */
  public NodeHome home() {
    return home;
  }

  /** The source of the keys' passphrase. */
  public Passphrase passphrase() {
    return passphrase;
  }

  /**
   * The state as of now.
   *
   * @throws GramshareException if the store fails verification
   */
  public NodeState state() {
    return read(Transaction::state);
  }

  /**
   * Reads from one snapshot, without waiting for writers.
   *
   * @throws GramshareException if the store fails verification
   */
  public <T> T read(Function<Transaction, T> work) {
    return run(reader, false, work);
  }

  /**
   * Writes all or nothing, and durably.
   *
   * @throws GramshareException if the store fails verification, is locked or cannot be written, or
   *     the signing key does not open
   */
  public <T> T write(Function<Transaction, T> work) {
    // A passphrase is asked for now, and not while other processes wait for the write lock.
    signingKey(state().card());
    return run(writer, true, work);
  }

  /**
   * One chunk of a stored release, checked against its manifest.
   *
   * @throws GramshareException if it is missing or was altered
   */
  public ByteString chunk(StoredRelease release, int index) {
    return release.chunk(reader, index);
  }

  /**
   * Copies the database as it is at one moment.
   *
   * @throws GramshareException if the copy cannot be written
   */
  public void copyDatabaseTo(Path file) {
    reader.update("VACUUM INTO ?", file.toString());
  }

  /**
   * The private key of a card.
   *
   * @throws GramshareException if its file does not open, or holds another key
   */
  public SigningKey signingKey(NodeCard card) {
    return signingKeys.computeIfAbsent(
        card.chain().current(),
        expected -> {
          SigningKey key = SigningKey.read(home.signingKey(card), passphrase);
          if (!key.verifyingKey().equals(expected)) {
            throw DAMAGED_RECORDS.error(
                home.signingKey(card) + " is not the key on the node's card.");
          }
          return key;
        });
  }

  /**
   * The agreement key of the card with so many signing keys. Serving never asks for it.
   *
   * @throws GramshareException if its file does not open
   */
  public AgreementKey agreementKey(int generation) {
    return agreementKeys.computeIfAbsent(
        generation, unused -> AgreementKey.read(home.agreementKey(generation), passphrase));
  }

  private <T> T run(Database database, boolean writes, Function<Transaction, T> work) {
    try {
      // Taken before the snapshot, so that it cannot be ahead of it.
      NodeState before = known;
      return database.transaction(writes, () -> work.apply(begin(database, before)));
    } catch (GramshareException e) {
      if (e.kind() != GramshareException.Kind.UNVERIFIED || e.reason() == Reason.UNKNOWN_KIND) {
        throw e;
      }
      throw DAMAGED_RECORDS
          .error(
              "%s fails verification. %s Keep it as evidence, and restore a backup."
                  .formatted(home.database(), e.getMessage()))
          .with("file", home.database())
          .because(e);
    }
  }

  private Transaction begin(Database database, NodeState before) {
    AuditLog log = new AuditLog(database);
    List<AuditLog.Row> rows = log.changesFrom(before.nextIndex());
    NodeState state = replay(before, rows);
    LogHead head =
        Dsse.HEAD.open(log.head(), List.of(state.card().chain().current()), LogHead.parser());
    if (head.getChanges() != state.changes() || !log.root(head.getSize()).equals(head.getRoot())) {
      throw DAMAGED_RECORDS.error("The log is not the one that its head signs.");
    }
    Transaction transaction = new Transaction(database, state, head, this::signingKey, clock);
    for (AuditLog.Row row : rows) {
      if (row.index() >= head.getSize()) {
        throw DAMAGED_RECORDS.error(
            "Entry " + row.index() + " was added to the log without a signature.");
      }
      transaction
          .checkpoint()
          .verifyInclusion(
              row.bytes(), row.index(), log.inclusionProof(row.index(), head.getSize()));
    }
    if (!rows.isEmpty()) {
      if (!state.card().chain().startsWith(cardOnDisk.chain())) {
        throw DAMAGED_RECORDS.error("The log is older than card.json.");
      }
      known = state;
    }
    return transaction;
  }

  private static NodeState replay(NodeState before, List<AuditLog.Row> rows) {
    List<LogEntry> entries = rows.stream().map(AuditLog.Row::parse).toList();
    try {
      return before.after(entries);
    } catch (GramshareException | DateTimeParseException e) {
      throw DAMAGED_RECORDS.error(String.valueOf(e.getMessage())).because(e);
    }
  }

  @Override
  public void close() {
    try (reader) {
      writer.close();
    }
  }
}
