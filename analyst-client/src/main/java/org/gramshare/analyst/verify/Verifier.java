package org.gramshare.analyst.verify;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.WRONG_NODE;
import static org.gramshare.shared.Reason.WRONG_RECEIPT;

import com.google.protobuf.ByteString;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.release.SampleChunks;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.ReleasePart;

/** The one verifier, for files and for streams. Its trust root is what its caller passes in. */
@Internal
public final class Verifier {
  private Verifier() {}

  /** A release, and the node's record with any key changes that came with it. */
  public record Verified(Release release, PinnedNode node) {}

  /**
   * Verifies a .gsr file. {@code pinned} gives the node with a name, or throws.
   *
   * @throws GramshareException if the file cannot be read, or any check fails
   */
  public static Verified verify(Path file, Function<String, PinnedNode> pinned) {
    try (InputStream in = new BufferedInputStream(Files.newInputStream(file), 1 << 16)) {
      return verify(GsrFile.read(in), pinned);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    } catch (UncheckedIOException e) {
      throw FileErrors.cannot("read", file, requireNonNull(e.getCause()));
    } catch (GramshareException e) {
      if (e.kind() != GramshareException.Kind.UNVERIFIED) {
        throw e;
      }
      throw e.restated(file + " fails verification. " + e.getMessage() + cure(e.reason()))
          .with("file", file);
    }
  }

  /** A second copy mends damage, but not these, whose messages have their own cure. */
  private static String cure(Reason reason) {
    return switch (reason) {
      case NODE_NOT_PINNED, DISTRUSTED_KEY, UNKNOWN_KIND -> "";
      default -> " Do not use it: fetch it again.";
    };
  }

  /**
   * Verifies a release's parts, parsing nothing before its signature or hash is checked.
   *
   * @throws GramshareException if any check fails, or the release is of an unknown kind
   */
  public static Verified verify(Iterator<ReleasePart> parts, Function<String, PinnedNode> pinned) {
    ReleasePart.Header header = next(parts, ReleasePart.PartCase.HEADER).getHeader();
    PinnedNode node = pinned.apply(header.getNode()).following(header.getEndorsementsList());
    String signer = Dsse.MANIFEST.signer(header.getManifest());
    node.checkAccepted(signer);
    Manifest manifest = Manifest.open(header.getManifest(), node.keys());
    if (!manifest.node().equals(node.name()) || !manifest.node().equals(header.getNode())) {
      throw WRONG_NODE.error(
          "It is a release of " + manifest.node() + ", not of " + node.name() + ".");
    }
    Rows sample =
        SampleChunks.decode(manifest, () -> next(parts, ReleasePart.PartCase.CHUNK).getChunk());
    ByteString id = Manifest.id(header.getManifest());
    Provenance.Receipt receipt =
        receipt(next(parts, ReleasePart.PartCase.TRAILER).getTrailer(), id, node);
    if (parts.hasNext()) {
      throw MALFORMED_RELEASE.error("Something follows its receipt.");
    }
    Provenance provenance =
        new Provenance(
            node.name(),
            manifest.dataset(),
            manifest.version(),
            Sha256.hex(id),
            manifest.publishedAt(),
            node.card().fingerprint(),
            signer,
            receipt);
    return new Verified(new Release(manifest, sample, provenance), node);
  }

  private static Provenance.Receipt receipt(
      ReleasePart.Trailer trailer, ByteString releaseId, PinnedNode node) {
    String signer = Dsse.RECEIPT.signer(trailer.getReceipt());
    node.checkAccepted(signer);
    LogEntry entry = Dsse.RECEIPT.open(trailer.getReceipt(), node.keys(), LogEntry.parser());
    boolean handedOver =
        entry.getEvent() == LogEntry.Event.FETCH || entry.getEvent() == LogEntry.Event.EXPORT;
    boolean dated = entry.getTime() >= 0 && entry.getTime() <= Instant.MAX.getEpochSecond();
    if (!handedOver
        || !dated
        || !entry.getReleaseId().equals(releaseId)
        || !entry.getNode().equals(node.name())) {
      throw WRONG_RECEIPT.error("Its receipt is for something else.");
    }
    Checkpoint checkpoint = Checkpoint.open(trailer.getCheckpoint(), node.name(), node.keys());
    checkpoint.verifyInclusion(
        trailer.getReceipt().getPayload(), entry.getIndex(), trailer.getInclusionProofList());
    // Offline, only a log of the very same size can be compared with the remembered one.
    node.remembered()
        .filter(known -> known.size() == checkpoint.size())
        .ifPresent(known -> checkpoint.verifyExtends(known, List.of()));
    return new Provenance.Receipt(
        entry.getEvent() == LogEntry.Event.FETCH ? "fetch" : "export",
        entry.getAnalyst(),
        entry.getAnalystKey(),
        entry.getStudy(),
        Sha256.hex(entry.getNonce()),
        Instant.ofEpochSecond(entry.getTime()),
        entry.getIndex(),
        signer,
        trailer.getCheckpoint());
  }

  private static ReleasePart next(Iterator<ReleasePart> parts, ReleasePart.PartCase expected) {
    if (!parts.hasNext()) {
      throw MALFORMED_RELEASE.error("It is cut short.");
    }
    ReleasePart part = parts.next();
    if (part.getPartCase() != expected) {
      throw MALFORMED_RELEASE.error("Its parts are out of order.");
    }
    return part;
  }
}
