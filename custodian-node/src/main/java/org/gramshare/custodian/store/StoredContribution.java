package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.DAMAGED_RECORDS;

import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.Set;
import org.gramshare.custodian.policy.Contributed;
import org.gramshare.custodian.policy.EarlierRelease;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.ContributionRecord;
import org.gramshare.v1.KeptContribution;
import org.gramshare.v1.LogEntry;

/** A node's part in a sum, as the store keeps it, checked against its log entry. */
public final class StoredContribution {
  private static final ByteString INFO = ByteString.copyFromUtf8("gramshare record v1");

  private final KeptContribution kept;
  private final String what;

  private StoredContribution(KeptContribution kept, String what) {
    this.kept = kept;
    this.what = what;
  }

  /** Seals the record to the node's own agreement key. */
  static ByteString encode(EarlierRelease table, ByteString share, NodeCard card, SigningKey key) {
    Contributed contributed = table.contributed().orElseThrow();
    ContributionRecord record =
        ContributionRecord.newBuilder()
            .setTable(table.manifest().sign(key))
            .putAllOrigins(OriginCodec.encode(table.origins()))
            .setCall(contributed.call().signed())
            .setLead(contributed.call().lead().toJson().toString())
            .setOwnStratum(contributed.ownStratum())
            .setAlsoAlone(contributed.alsoAlone())
            .addAllVoidCalls(contributed.voidCalls())
            .build();
    return KeptContribution.newBuilder()
        .setShare(share)
        .setKeyGeneration(card.chain().keys().size())
        .setRecord(
            AgreementKey.seal(card.agreementKey().orElseThrow(), INFO, record.toByteString()))
        .build()
        .toByteString();
  }

  static StoredContribution load(Database database, LogEntry entry) {
    String what = "The contribution of log entry " + entry.getIndex();
    ByteString bytes =
        database.blob(what, "SELECT kept FROM contributions WHERE entry = ?", entry.getIndex());
    if (!Sha256.of(bytes).equals(entry.getFindingsSha256())) {
      throw DAMAGED_RECORDS.error(what + " is not what the log says was contributed.");
    }
    return new StoredContribution(Database.parse(KeptContribution.parser(), bytes, what), what);
  }

  /** The .share file, as it was first written. */
  public ByteString share() {
    return kept.getShare();
  }

  /**
   * The table that was contributed, to compare others with.
   *
   * @throws GramshareException if the agreement key does not open, or is another
   */
  public EarlierRelease table(Ledger ledger) {
    ByteString bytes =
        ledger
            .agreementKey(kept.getKeyGeneration())
            .open(kept.getRecord(), INFO)
            .orElseThrow(
                () ->
                    DAMAGED_RECORDS.error(
                        ledger.home().agreementKey(kept.getKeyGeneration())
                            + " is not the key that this node had. Restore it from a backup."));
    ContributionRecord record = Database.parse(ContributionRecord.parser(), bytes, what);
    Call call = Call.open(record.getCall(), NodeCard.parse(record.getLead(), what).chain().keys());
    return new EarlierRelease(
        Manifest.open(record.getTable(), ledger.state().card().chain().keys()),
        OriginCodec.decode(record.getOriginsMap()),
        Optional.of(
            new Contributed(
                call,
                record.getOwnStratum(),
                record.getAlsoAlone(),
                Set.copyOf(record.getVoidCallsList()))));
  }
}
