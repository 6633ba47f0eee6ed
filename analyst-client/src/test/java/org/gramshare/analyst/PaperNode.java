package org.gramshare.analyst;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.verify.Release;
import org.gramshare.analyst.verify.Verifier;
import org.gramshare.shared.data.Changes;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Disclosure;
import org.gramshare.shared.data.Moments;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.KeyChain;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.log.TreeHash;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.PlanUse;
import org.gramshare.shared.release.ReleasedMoments;
import org.gramshare.shared.release.SampleChunks;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.ReleasePart;

/** A node with no store and no policy, which signs whatever a test asks. Immutable. */
public record PaperNode(NodeCard card, Signer key) {
  public static final Instant PUBLISHED = Instant.parse("2027-01-01T00:00:00Z");
  public static final Instant HANDED_OVER = Instant.parse("2027-02-01T00:00:00Z");

  /** The entry before the receipt, in a log of two. */
  private static final ByteString FIRST_LEAF = TreeHash.leaf(ByteString.copyFromUtf8("first"));

  /** A node whose first key follows from the seed. */
  public static PaperNode of(String name, String seed) {
    Signer key = key(seed);
    return new PaperNode(
        new NodeCard(
            name, ByteString.copyFromUtf8(seed), new KeyChain(name, key.verifyingKey(), List.of())),
        key);
  }

  private static Signer key(String seed) {
    byte[] secret = Sha256.of(ByteString.copyFromUtf8(seed)).toByteArray();
    return new Signer() {
      @Override
      public VerifyingKey verifyingKey() {
        byte[] key = new byte[Ed25519.PUBLIC_KEY_SIZE];
        Ed25519.generatePublicKey(secret, 0, key, 0);
        return new VerifyingKey(ByteString.copyFrom(key));
      }

      @Override
      public ByteString sign(ByteString message) {
        byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
        Ed25519.sign(secret, 0, message.toByteArray(), 0, message.size(), signature, 0);
        return ByteString.copyFrom(signature);
      }
    };
  }

  /** This node after it has endorsed a new key. */
  public PaperNode rotated(String seed) {
    Signer next = key(seed);
    KeyChain chain = card.chain().endorse(key, next.verifyingKey(), card.certificate());
    return new PaperNode(new NodeCard(card.name(), card.certificate(), chain), next);
  }

  /** The fingerprint of the key in use. */
  public String fingerprint() {
    return key.verifyingKey().fingerprint();
  }

  /** The endorsements that it presents. */
  public List<Envelope> endorsements() {
    return card.chain().endorsements();
  }

  /** A signed checkpoint of some log of this size. */
  public String checkpoint(long size) {
    return new Checkpoint(card.name(), size, Sha256.of()).sign(key);
  }

  /** Simulated rows of x and y, which differ from one name to another. */
  public Rows rows() {
    Random random = new Random(card.name().hashCode());
    double[] x = random.doubles(60).toArray();
    double[] y = Arrays.stream(x).map(value -> value + random.nextGaussian()).toArray();
    return Rows.of(
        new Schema(List.of(Column.describing("x", x), Column.describing("y", y))),
        new double[][] {x, y});
  }

  /** The header of version 3 of "icu", whose sample is {@link #rows}. */
  public ReleasePart.Header header() {
    return header(rows(), Changes.NONE, Optional.empty());
  }

  /** A verified release whose rows are their own sample. */
  public Release release(Rows rows, Changes changes, Optional<PlanUse> plan) {
    ReleasePart.Header header = header(rows, changes, plan);
    List<ReleasePart> parts =
        new ArrayList<>(
            parts(header, trailer(entry().setReleaseId(Manifest.id(header.getManifest())))));
    parts.remove(1);
    parts.addAll(
        1,
        SampleChunks.encode(rows).stream()
            .map(chunk -> ReleasePart.newBuilder().setChunk(chunk).build())
            .toList());
    return Verifier.verify(parts.iterator(), name -> PinnedNode.of(card, Set.of())).release();
  }

  private ReleasePart.Header header(Rows rows, Changes changes, Optional<PlanUse> plan) {
    Manifest manifest =
        new Manifest(
            card.name(),
            "icu",
            3,
            PUBLISHED,
            rows.schema(),
            new ReleasedMoments.Exact(Moments.of(rows)),
            rows.count(),
            SampleChunks.encode(rows).stream().map(chunk -> Sha256.of(chunk)).toList(),
            new Disclosure(Map.of(), "by hand", List.of(), changes),
            plan);
    return ReleasePart.Header.newBuilder()
        .setNode(card.name())
        .addAllEndorsements(endorsements())
        .setManifest(manifest.sign(key))
        .build();
  }

  /** The sample's only chunk. */
  public ByteString chunk() {
    return SampleChunks.encode(rows()).get(0);
  }

  /** The record of alice's fetch for the study "trial". */
  public LogEntry.Builder entry() {
    return LogEntry.newBuilder()
        .setNode(card.name())
        .setIndex(1)
        .setTime(HANDED_OVER.getEpochSecond())
        .setEvent(LogEntry.Event.FETCH)
        .setAnalyst("alice")
        .setAnalystKey("SHA256:alice")
        .setStudy("trial")
        .setNonce(ByteString.fromHex("c0ffee"))
        .setReleaseId(Manifest.id(header().getManifest()));
  }

  /** The receipt for an entry, in a log that holds it. */
  public ReleasePart.Trailer trailer(LogEntry.Builder entry) {
    ByteString bytes = entry.build().toByteString();
    return ReleasePart.Trailer.newBuilder()
        .setReceipt(Dsse.RECEIPT.sign(bytes, key))
        .addInclusionProof(FIRST_LEAF)
        .setCheckpoint(
            new Checkpoint(card.name(), 2, TreeHash.node(FIRST_LEAF, TreeHash.leaf(bytes)))
                .sign(key))
        .build();
  }

  /** The release as it would be sent: header, chunk and trailer. */
  public List<ReleasePart> parts() {
    return parts(header(), trailer(entry()));
  }

  /** Its chunk between any header and trailer. */
  public List<ReleasePart> parts(ReleasePart.Header header, ReleasePart.Trailer trailer) {
    return List.of(
        ReleasePart.newBuilder().setHeader(header).build(),
        ReleasePart.newBuilder().setChunk(chunk()).build(),
        ReleasePart.newBuilder().setTrailer(trailer).build());
  }

  /** Writes a .gsr file, and returns it. */
  public static Path write(Path file, List<ReleasePart> parts) {
    WholeFile.write(
        file,
        out -> {
          GsrFile.start(out);
          for (ReleasePart part : parts) {
            GsrFile.append(out, part);
          }
        });
    return file;
  }
}
