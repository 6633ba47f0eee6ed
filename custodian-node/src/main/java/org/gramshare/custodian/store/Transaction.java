package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.DAMAGED_RECORDS;
import static org.gramshare.shared.Reason.TOO_LARGE;

import com.google.protobuf.ByteString;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.gramshare.custodian.policy.ApprovedRelease;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.policy.Spending;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Guarantee;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.ReleaseLimits;
import org.gramshare.shared.release.SampleChunks;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.LogHead;
import org.gramshare.v1.ReleasePart;

/** One verified snapshot of the store, and the ways to add to it. Used by one thread. */
public final class Transaction {
  private final Database database;
  private final AuditLog log;
  private final NodeState state;
  private final Function<NodeCard, SigningKey> keys;
  private final Instant now;
  private LogHead head;

  Transaction(
      Database database,
      NodeState state,
      LogHead head,
      Function<NodeCard, SigningKey> keys,
      Clock clock) {
    this.database = database;
    this.log = new AuditLog(database);
    this.state = state;
    this.head = head;
    this.keys = keys;
    this.now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
  }

  /** The state when the transaction began. */
  public NodeState state() {
    return state;
  }

  /** The time that its entries carry. */
  public Instant now() {
    return now;
  }

  /** The log as it stands. */
  public Checkpoint checkpoint() {
    return new Checkpoint(state.card().name(), head.getSize(), head.getRoot());
  }

  /**
   * The log as it stands, as a signed note.
   *
   * @throws GramshareException if the signing key does not open
   */
  public String signedCheckpoint() {
    return checkpoint().sign(key());
  }

  /** The source of proofs. */
  public MerkleTree tree() {
    return log;
  }

  /**
   * Appends an entry, and returns it as it was logged.
   *
   * @throws GramshareException if the store cannot be written
   */
  public LogEntry append(LogEntry.Builder entry) {
    return append(entry, key());
  }

  private LogEntry append(LogEntry.Builder draft, SigningKey key) {
    LogEntry entry =
        draft
            .setNode(state.card().name())
            .setIndex(head.getSize())
            .setTime(now.getEpochSecond())
            .setSalt(Nonces.fresh())
            .build();
    log.add(entry);
    head =
        log.seal(
            head.getSize() + 1,
            head.getChanges() + (AuditLog.isChange(entry.getEvent()) ? 1 : 0),
            key);
    return entry;
  }

  /**
   * Logs a new card. It must be the transaction's last entry.
   *
   * @throws GramshareException if the store cannot be written
   */
  public LogEntry changeKey(NodeCard card, SigningKey key) {
    return append(
        LogEntry.newBuilder()
            .setEvent(LogEntry.Event.KEY_CHANGE)
            .setDetail(
                "card " + card.fingerprint() + ", signing key " + key.verifyingKey().fingerprint())
            .setCard(JsonFile.format(card.toJson())),
        key);
  }

  /**
   * Logs the policy if it differs from the one last logged.
   *
   * @throws GramshareException if the store cannot be written
   */
  public void notePolicy(Policy policy) {
    if (!policy.toString().equals(state.policy())) {
      append(
          LogEntry.newBuilder()
              .setEvent(LogEntry.Event.POLICY_CHANGE)
              .setDetail(policy.toString()));
    }
  }

  /**
   * Signs and stores the next version of a dataset. Only the policy can make the argument.
   *
   * @throws GramshareException if it is too large to send, or the store cannot be written
   */
  public Manifest publish(ApprovedRelease release, Circumstances circumstances) {
    List<ByteString> chunks = SampleChunks.encode(release.sample());
    Manifest manifest =
        new Manifest(
            state.card().name(),
            release.dataset(),
            state.newest(release.dataset()).map(LogEntry::getVersion).orElse(0) + 1,
            now,
            release.sample().schema(),
            release.moments(),
            release.sample().count(),
            chunks.stream().map(chunk -> Sha256.of(chunk)).toList(),
            release.disclosure(),
            circumstances.plan());
    Envelope signed = manifest.sign(key());
    if (signed.getSerializedSize() > ReleaseLimits.MAX_PART_BYTES - (1 << 20)) {
      throw TOO_LARGE.error(
          "The release's schema and Gram matrix are too large to send. Release fewer columns.");
    }
    ByteString findings = StoredRelease.encodeFindings(release, circumstances.fixes());
    LogEntry entry =
        append(
            circumstances
                .entry(LogEntry.Event.PUBLISH)
                .setDataset(manifest.dataset())
                .setVersion(manifest.version())
                .setReleaseId(Manifest.id(signed))
                .setFindingsSha256(Sha256.of(findings)));
    StoredRelease.insert(database, entry, signed, findings, chunks);
    return manifest;
  }

  /**
   * Logs that privacy budget is spent.
   *
   * @throws GramshareException if the store cannot be written
   */
  public LogEntry spend(Spending spending, Circumstances circumstances) {
    database.upgrade();
    Guarantee guarantee = spending.guarantee();
    return append(
        circumstances
            .entry(LogEntry.Event.SPEND)
            .setDataset(spending.dataset())
            .setPopulation(spending.population())
            .setEpsilon(guarantee.epsilon())
            .setDelta(guarantee.delta())
            .setRho(guarantee.rho())
            .setDetail(
                guarantee
                    + (spending.population().isEmpty()
                        ? ""
                        : ", population " + spending.population())));
  }

  /**
   * Logs something about a call.
   *
   * @throws GramshareException if the store cannot be written
   */
  public LogEntry noteCall(LogEntry.Builder entry) {
    database.upgrade();
    return append(entry);
  }

  /**
   * Logs that a table went into a sum, and keeps what later calls and releases are compared with.
   *
   * @param share the .share file, or nothing for the lead
   * @throws GramshareException if the store cannot be written
   */
  public void contribute(LogEntry.Builder entry, EarlierRelease table, ByteString share) {
    ByteString kept = StoredContribution.encode(table, share, state.card(), key());
    long index = noteCall(entry.setFindingsSha256(Sha256.of(kept))).getIndex();
    database.update("INSERT INTO contributions VALUES (?, ?)", index, kept);
  }

  /**
   * The contribution that an entry records.
   *
   * @throws GramshareException if it is missing, or is not what was contributed
   */
  public StoredContribution contribution(LogEntry entry) {
    return StoredContribution.load(database, entry);
  }

  /**
   * The release that a publish entry records.
   *
   * @throws GramshareException if it is missing, or is not what was published
   */
  public StoredRelease release(LogEntry publish) {
    return StoredRelease.load(database, publish, state.card());
  }

  /**
   * The receipt for an entry, with the proof that it is in the log.
   *
   * @throws GramshareException if the signing key does not open, or a hash of the log is missing
   */
  public ReleasePart.Trailer receipt(LogEntry entry) {
    List<ByteString> proof = log.inclusionProof(entry.getIndex(), head.getSize());
    return ReleasePart.Trailer.newBuilder()
        .setReceipt(Dsse.RECEIPT.sign(entry.toByteString(), key()))
        .addAllInclusionProof(proof)
        .setCheckpoint(signedCheckpoint())
        .build();
  }

  /**
   * Passes every entry in order, recomputing the tree on the way.
   *
   * @throws GramshareException at the first entry that is missing or was altered
   */
  public void forEachEntry(Consumer<LogEntry> action) {
    new LogAudit(database, checkpoint()).run(action);
  }

  /**
   * Checks every entry, hash, manifest, chunk and contribution.
   *
   * @throws GramshareException if one is missing, was altered or was added
   */
  public void verifyAll() {
    forEachEntry(unused -> {});
    long chunks = 0;
    for (LogEntry publish : state.publishes()) {
      StoredRelease release = release(publish);
      for (int i = 0; i < release.manifest().chunkHashes().size(); i++, chunks++) {
        release.chunk(database, i);
      }
    }
    if (database.count("releases") != state.publishes().size()
        || database.count("chunks") != chunks) {
      throw DAMAGED_RECORDS.error("It holds a release or a chunk that the log does not.");
    }
    state.contributions().forEach(this::contribution);
    if ((database.holdsCalls() ? database.count("contributions") : 0)
        != state.contributions().size()) {
      throw DAMAGED_RECORDS.error("It holds a contribution that the log does not.");
    }
  }

  private SigningKey key() {
    return keys.apply(state.card());
  }
}
