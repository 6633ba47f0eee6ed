package org.gramshare.validation.fuzz;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.gramshare.analyst.report.ReleaseText;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.verify.Verifier;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.custodian.store.SigningKey;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.ManifestMessage;
import org.gramshare.v1.ReleasePart;

/** Jazzer's target for the release reader. Only a clean refusal may come out of it. */
public final class ReleaseFuzzer {
  private static final NodeHome HOME = new NodeHome(Seeds.STORED.resolve("node"));
  private static final PinnedNode NODE = PinnedNode.of(NodeCard.read(HOME.card()), Set.of());
  private static final SigningKey KEY =
      SigningKey.read(
          HOME.signingKey(NODE.card()), Passphrase.fromEnvironment(NodeHome.PASSPHRASE_VARIABLE));

  private ReleaseFuzzer() {}

  /** Loads the classes first, so that instrumenting them does not count as a hang. */
  public static void fuzzerInitialize() throws IOException {
    fuzzerTestOneInput(Files.readAllBytes(Seeds.STORED.resolve("icu.gsr")));
  }

  /**
   * Reads the bytes as a file, and then again as a pinned node could send them: with hashes and a
   * signature that hold.
   */
  public static void fuzzerTestOneInput(byte[] file) throws IOException {
    read(file, false);
    read(file, true);
  }

  /** The refusal's message, or empty if the file verifies. */
  static String read(byte[] file, boolean signedAgain) throws IOException {
    try {
      Iterator<ReleasePart> parts = GsrFile.read(new ByteArrayInputStream(file));
      ReleaseText.describe(
          Verifier.verify(signedAgain ? signedAgain(parts) : parts, name -> NODE).release());
      return "";
    } catch (GramshareException | InvalidProtocolBufferException e) {
      return e.getMessage();
    }
  }

  private static Iterator<ReleasePart> signedAgain(Iterator<ReleasePart> read) throws IOException {
    List<ReleasePart> parts = new ArrayList<>();
    read.forEachRemaining(parts::add);
    if (!parts.isEmpty()) {
      ReleasePart.Header header = parts.get(0).getHeader();
      ByteString manifest =
          ManifestMessage.parseFrom(header.getManifest().getPayload()).toBuilder()
              .clearChunkSha256()
              .addAllChunkSha256(
                  parts.stream()
                      .filter(ReleasePart::hasChunk)
                      .map(part -> Sha256.of(part.getChunk()))
                      .toList())
              .build()
              .toByteString();
      parts.set(
          0,
          ReleasePart.newBuilder()
              .setHeader(header.toBuilder().setManifest(Dsse.MANIFEST.sign(manifest, KEY)))
              .build());
    }
    return parts.iterator();
  }
}
