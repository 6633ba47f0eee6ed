package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.DAMAGED_RECORDS;

import com.google.protobuf.ByteString;
import com.google.protobuf.DiscardUnknownFieldsParser;
import java.util.List;
import java.util.Map;
import org.gramshare.custodian.policy.ApprovedRelease;
import org.gramshare.custodian.policy.GramRule;
import org.gramshare.custodian.spec.Origin;
import org.gramshare.custodian.spec.Remedy;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.SampleChunks;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.Findings;
import org.gramshare.v1.LogEntry;

/**
 * A release in the store, checked against its log entry.
 *
 * @param measures what the policy measured, by rule; they stay with the custodian
 * @param origins where its measured columns came from, which stays too. Older versions kept none
 * @param fixes the remedies that fixing applied
 */
public record StoredRelease(
    LogEntry entry,
    Envelope signed,
    Manifest manifest,
    Map<String, Double> measures,
    Map<String, Origin> origins,
    List<Remedy> fixes) {

  static ByteString encodeFindings(ApprovedRelease release, List<Remedy> fixes) {
    return Findings.newBuilder()
        .putAllMeasures(release.measures())
        .putAllOrigins(OriginCodec.encode(release.origins()))
        .addAllFixes(fixes.stream().map(Remedy::yaml).toList())
        .setSalt(Nonces.fresh())
        .build()
        .toByteString();
  }

  static void insert(
      Database database,
      LogEntry entry,
      Envelope signed,
      ByteString findings,
      List<ByteString> chunks) {
    database.update(
        "INSERT INTO releases VALUES (?, ?, ?)", entry.getIndex(), findings, signed.toByteString());
    for (int i = 0; i < chunks.size(); i++) {
      database.update("INSERT INTO chunks VALUES (?, ?, ?)", entry.getIndex(), i, chunks.get(i));
    }
  }

  static StoredRelease load(Database database, LogEntry entry, NodeCard card) {
    String what = "Version " + entry.getVersion() + " of " + entry.getDataset();
    ByteString manifest =
        database.blob(what, "SELECT manifest FROM releases WHERE entry = ?", entry.getIndex());
    ByteString findings =
        database.blob(what, "SELECT findings FROM releases WHERE entry = ?", entry.getIndex());
    Envelope signed =
        Database.parse(DiscardUnknownFieldsParser.wrap(Envelope.parser()), manifest, what);
    if (!signed.toByteString().equals(manifest)
        || !Manifest.id(signed).equals(entry.getReleaseId())
        || !Sha256.of(findings).equals(entry.getFindingsSha256())) {
      throw DAMAGED_RECORDS.error(what + " is not what the log says was published.");
    }
    Manifest opened = Manifest.open(signed, card.chain().keys());
    Findings kept = Database.parse(Findings.parser(), findings, what);
    return new StoredRelease(
        entry,
        signed,
        opened,
        GramRule.completed(kept.getMeasuresMap(), opened),
        OriginCodec.decode(kept.getOriginsMap()),
        kept.getFixesList().stream().map(Remedy::new).toList());
  }

  ByteString chunk(Database database, int index) {
    ByteString chunk =
        database.blob(
            "A chunk of " + entry.getDataset(),
            "SELECT chunk FROM chunks WHERE entry = ? AND position = ?",
            entry.getIndex(),
            index);
    SampleChunks.verify(manifest, index, chunk);
    return chunk;
  }
}
