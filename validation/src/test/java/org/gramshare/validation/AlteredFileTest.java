package org.gramshare.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.validation.Failures.assertFails;

import com.google.protobuf.ByteString;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.analyst.verify.Verifier;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.custodian.store.SigningKey;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.signing.SignedNote;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.ManifestMessage;
import org.gramshare.v1.ReleasePart;
import org.gramshare.validation.harness.Scratch;

/** No change to a .gsr file passes unnoticed. */
class AlteredFileTest {
  private static Scratch scratch;
  private static Ward ward;
  private static byte[] original;
  private static List<ReleasePart> parts;
  private static PinnedNode node;

  @BeforeContainer
  static void export() throws IOException {
    scratch = Scratch.create();
    ward = Ward.create(scratch.folder(), 6_000);
    original = Files.readAllBytes(ward.hospital().handOver(ward.alice(), "icu"));
    parts = partsOf(original);
    node = new TrustStore(ward.alice().home()).get("site-a");
  }

  @AfterContainer
  static void remove() {
    scratch.close();
  }

  private static List<ReleasePart> partsOf(byte[] file) throws IOException {
    List<ReleasePart> found = new ArrayList<>();
    GsrFile.read(new ByteArrayInputStream(file)).forEachRemaining(found::add);
    return found;
  }

  private static void assertRefused(byte[] file) {
    assertThatThrownBy(
            () -> Verifier.verify(GsrFile.read(new ByteArrayInputStream(file)), name -> node))
        .isInstanceOfSatisfying(
            GramshareException.class,
            failure -> assertThat(failure.kind()).isEqualTo(GramshareException.Kind.UNVERIFIED));
  }

  private static void assertRefused(List<ReleasePart> altered, String reason) {
    assertThatThrownBy(() -> Verifier.verify(altered.iterator(), name -> node))
        .isInstanceOf(GramshareException.class)
        .hasMessageContaining(reason);
  }

  private static byte[] flipped(int index, int mask) {
    byte[] altered = original.clone();
    altered[index] ^= (byte) mask;
    return altered;
  }

  @Property(tries = 300, seed = "1")
  void anyChangedByteOrCut(
      @ForAll @IntRange(max = Integer.MAX_VALUE) int place,
      @ForAll @IntRange(min = 1, max = 255) int mask) {
    assertRefused(flipped(place % original.length, mask));
    assertRefused(Arrays.copyOf(original, place % original.length));
  }

  /** Random places fall mostly in the sample, so the structured ends are tried in full. */
  @Example
  void everyByteOfTheHeaderAndTheTrailer() {
    IntStream.concat(
            IntStream.range(0, parts.get(0).getSerializedSize() + 24),
            IntStream.range(
                original.length - parts.get(parts.size() - 1).getSerializedSize() - 8,
                original.length))
        .forEach(
            index -> {
              assertRefused(flipped(index, 1 << (index % 8)));
              assertRefused(Arrays.copyOf(original, index));
            });
    assertRefused(Arrays.copyOf(original, original.length + 4));
  }

  @Example
  void aWitnessSignatureIsAcceptedAndPointedOut() throws IOException {
    ReleasePart.Trailer trailer = parts.get(parts.size() - 1).getTrailer();
    String text = trailer.getCheckpoint().substring(0, trailer.getCheckpoint().indexOf("\n\n") + 1);
    String witnessed =
        trailer.getCheckpoint()
            + SignedNote.sign(text, "witness.example", SigningKey.generate())
                .substring(text.length() + 1);
    Path kept = Files.writeString(scratch.folder().resolve("witnessed.checkpoint"), witnessed);
    Path file = scratch.folder().resolve("witnessed.gsr");
    try (OutputStream out = Files.newOutputStream(file)) {
      GsrFile.start(out);
      for (ReleasePart part : parts.subList(0, parts.size() - 1)) {
        GsrFile.append(out, part);
      }
      GsrFile.append(
          out,
          ReleasePart.newBuilder()
              .setTrailer(trailer.toBuilder().setCheckpoint(witnessed))
              .build());
    }

    assertThat(ward.hospital().run("audit", "verify", "--checkpoint", kept).ok().out())
        .contains("It continues");
    assertThat(ward.alice().run("verify", file).ok().err())
        .contains("Warning", "witness.example", "Only the node's own was checked");
  }

  @Example
  void swappedChunks() {
    List<ReleasePart> altered = new ArrayList<>(parts);
    Collections.swap(altered, 1, 2);

    assertRefused(altered, "Chunk 1 of the sample is not the one that was signed");
  }

  @Example
  void theReceiptOfAnotherRelease() throws IOException {
    ward.publish("other", 2, 400);
    List<ReleasePart> other =
        partsOf(Files.readAllBytes(ward.hospital().handOver(ward.alice(), "other")));
    List<ReleasePart> altered = new ArrayList<>(parts);
    altered.set(parts.size() - 1, other.get(other.size() - 1));

    assertRefused(altered, "receipt is for something else");
  }

  @Example
  void theReleaseOfAnotherNodeWithTheSameName() {
    Ward impostor = Ward.create(scratch.folder().resolve("impostor"), 400);

    assertFails(
        ward.alice().run("verify", impostor.hospital().handOver(impostor.alice(), "icu")),
        4,
        "a key that is not trusted");
    assertFails(ward.alice().run("trust", impostor.hospital().card()), 4, "--replace");
  }

  @Example
  void theCommandsNameTheFileAndTheCure() throws IOException {
    Path file =
        Files.write(scratch.folder().resolve("altered.gsr"), flipped(original.length / 2, 1));

    assertFails(
        ward.alice().run("fit", file, "--formula", "sepsis ~ age", "--family", "binomial"),
        4,
        "altered.gsr",
        "fetch it again");
  }

  /**
   * A pinned node can sign anything, so a release's claims about its size are checked before memory
   * is spent.
   */
  @Example
  void aSignedClaimOfAHugeSample() throws IOException {
    Envelope signed = parts.get(0).getHeader().getManifest();
    ByteString huge =
        ManifestMessage.parseFrom(signed.getPayload()).toBuilder()
            .setSampleRows(2_000_000_000)
            .build()
            .toByteString();
    SigningKey key =
        SigningKey.read(
            new NodeHome(ward.hospital().home()).signingKey(node.card()),
            Passphrase.fromEnvironment(NodeHome.PASSPHRASE_VARIABLE));

    assertRefused(
        List.of(
            ReleasePart.newBuilder()
                .setHeader(
                    parts.get(0).getHeader().toBuilder().setManifest(Dsse.MANIFEST.sign(huge, key)))
                .build()),
        "the limits are 2,000,000 rows");
  }
}
