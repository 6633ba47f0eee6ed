package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.INVALID_DATA;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.TOO_LARGE;

import com.google.protobuf.ByteString;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Groups;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.ManifestMessage;

/** Everything in a release but the sample's values, which it pins by their hashes. */
public record Manifest(
    String node,
    String dataset,
    int version,
    Instant publishedAt,
    Schema schema,
    ReleasedMoments moments,
    int sampleRows,
    List<ByteString> chunkHashes,
    Disclosure disclosure,
    Optional<PlanUse> plan) {
  /**
   * Checks the names and the sizes.
   *
   * @throws GramshareException if one is not allowed, or they contradict each other
   */
  public Manifest {
    chunkHashes = List.copyOf(chunkHashes);
    Names.check("a node", node);
    Names.check("a dataset", dataset);
    Optional<String> excess = ReleaseLimits.excess(schema, sampleRows);
    if (excess.isPresent()) {
      throw TOO_LARGE.error("The release has " + excess.get() + ".");
    }
    if (version < 1
        || sampleRows < 1
        || chunkHashes.size() > sampleRows
        || moments.width() != schema.width()) {
      throw INVALID_DATA.error("The release's sizes contradict each other.");
    }
    if (moments
        .groups()
        .filter(
            groups ->
                schema.find(groups.column()).isEmpty()
                    || groups.all().stream().mapToLong(Groups.Group::sampleRows).sum()
                        != sampleRows)
        .isPresent()) {
      throw INVALID_DATA.error("Its groups are of no column, or do not add up to its sample.");
    }
    if (moments instanceof ReleasedMoments.Consortium sum && !sum.suits(node, plan, sampleRows)) {
      throw INVALID_DATA.error(
          "Its call is of another lead or plan, or its strata do not add up to its sample.");
    }
  }

  /** A release that was made under no plan. */
  public Manifest(
      String node,
      String dataset,
      int version,
      Instant publishedAt,
      Schema schema,
      ReleasedMoments moments,
      int sampleRows,
      List<ByteString> chunkHashes,
      Disclosure disclosure) {
    this(
        node,
        dataset,
        version,
        publishedAt,
        schema,
        moments,
        sampleRows,
        chunkHashes,
        disclosure,
        Optional.empty());
  }

  /** A release's id: the hash of the signed bytes. */
  public static ByteString id(Envelope signed) {
    return Sha256.of(signed.getPayload());
  }

  /**
   * Reads a manifest, but only if one of the keys signed it.
   *
   * @throws GramshareException if none did, or if it is malformed or of an unknown kind
   */
  public static Manifest open(Envelope signed, List<VerifyingKey> keys) {
    Dsse envelope = MomentsCodec.envelopeOf(signed);
    ManifestMessage message = envelope.open(signed, keys, ManifestMessage.parser());
    try {
      if (message.getColumnsCount() > ReleaseLimits.MAX_COLUMNS) {
        throw TOO_LARGE.error(
            "The release has more than %,d columns.".formatted(ReleaseLimits.MAX_COLUMNS));
      }
      return new Manifest(
          message.getNode(),
          message.getDataset(),
          message.getVersion(),
          Instant.ofEpochSecond(message.getPublishedAt()),
          new Schema(message.getColumnsList().stream().map(ColumnCodec::decode).toList()),
          MomentsCodec.decode(message, envelope, keys),
          message.getSampleRows(),
          message.getChunkSha256List(),
          disclosure(message),
          message.hasPlan()
              ? Optional.of(
                  new PlanUse(
                      SignedPlan.open(message.getPlan().getFile(), "Its plan"),
                      message.getPlan().getLaterModelsList(),
                      message.getPlan().getLaterSitesList()))
              : Optional.empty());
    } catch (GramshareException | DateTimeException e) {
      if (e instanceof GramshareException known && known.reason() == Reason.UNKNOWN_KIND) {
        throw known;
      }
      throw MALFORMED_RELEASE
          .error("The manifest is signed, but unusable. " + e.getMessage())
          .because(e);
    }
  }

  /** Serialises once, and signs those bytes. */
  public Envelope sign(Signer key) {
    ManifestMessage.Builder message =
        ManifestMessage.newBuilder()
            .setNode(node)
            .setDataset(dataset)
            .setVersion(version)
            .setPublishedAt(publishedAt.getEpochSecond())
            .addAllColumns(schema.columns().stream().map(ColumnCodec::encode).toList())
            .setSampleRows(sampleRows)
            .addAllChunkSha256(chunkHashes)
            .setGenerator(disclosure.generator());
    ChangeCodec.encode(disclosure.specChanges(), message);
    plan.ifPresent(
        use ->
            message
                .getPlanBuilder()
                .setFile(use.signed().bytes())
                .addAllLaterModels(use.laterModels())
                .addAllLaterSites(use.laterSites()));
    Dsse envelope = MomentsCodec.encode(moments, message);
    disclosure
        .policy()
        .forEach((rule, limit) -> message.addPolicyBuilder().setRule(rule).setLimit(limit));

    message.addAllOutcomes(OutcomeCodec.encode(disclosure.outcomes()));
    return envelope.sign(message.build().toByteString(), key);
  }

  private static Disclosure disclosure(ManifestMessage message) {
    Map<String, String> policy = new LinkedHashMap<>();
    message.getPolicyList().forEach(limit -> policy.put(limit.getRule(), limit.getLimit()));

    return new Disclosure(
        policy,
        message.getGenerator(),
        OutcomeCodec.decode(message.getOutcomesList()),
        ChangeCodec.decode(message));
  }
}
