package org.gramshare.shared.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Refusals.assertRefused;
import static org.junit.jupiter.api.Named.named;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.shared.signing.SeededSigner;
import org.gramshare.shared.signing.SignedNote;
import org.gramshare.shared.signing.Signer;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The signed form, which is that of c2sp.org/tlog-checkpoint. */
class CheckpointTest {
  private static final Signer KEY = new SeededSigner("node");
  private static final Checkpoint CHECKPOINT =
      new Checkpoint("a", 12, ByteString.fromHex("ff".repeat(32)));
  private static final String ROOT = "/".repeat(42) + "8=";
  private static final String TEXT = "gramshare/a\n12\n" + ROOT + "\n";

  private static Checkpoint open(String note) {
    return Checkpoint.open(note, "a", List.of(KEY.verifyingKey()));
  }

  @Test
  void itIsAnOriginASizeAndARoot() {
    assertThat(CHECKPOINT.sign(KEY)).startsWith(TEXT + "\n— gramshare/a ");
    assertThat(open(CHECKPOINT.sign(KEY))).isEqualTo(CHECKPOINT);
  }

  @Test
  void aStrangersCheckpointIsRefused() {
    assertRefused(UNTRUSTED_KEY, () -> open(CHECKPOINT.sign(new SeededSigner("stranger"))));
  }

  @Test
  void anotherNodesCheckpointIsRefusedThoughTheKeyIsTheSame() {
    assertRefused(UNTRUSTED_KEY, () -> open(new Checkpoint("b", 12, CHECKPOINT.root()).sign(KEY)));
  }

  @Test
  void anEditedSizeIsRefused() {
    assertRefused(BAD_SIGNATURE, () -> open(CHECKPOINT.sign(KEY).replace("\n12\n", "\n13\n")));
  }

  static Stream<Named<String>> malformedTexts() {
    return Stream.of(
        named("another node's origin", TEXT.replace("/a\n", "/b\n")),
        named("another product's origin", TEXT.replace("gramshare", "other")),
        named("an empty log", TEXT.replace("12", "0")),
        named("a negative size", TEXT.replace("12", "-12")),
        named("a leading zero", TEXT.replace("12", "012")),
        named("a size that overflows", TEXT.replace("12", "9".repeat(19))),
        named("no root", "gramshare/a\n12\n"),
        named("a short root", TEXT.replace(ROOT, ROOT.substring(4))),
        named("a long root", TEXT.replace(ROOT, "AAAA" + ROOT)),
        named("an extension", TEXT + "more\n"));
  }

  @ParameterizedTest
  @MethodSource("malformedTexts")
  void signedTextThatIsNoCheckpointOfThisNodeIsRefused(String text) {
    assertRefused(MALFORMED_RELEASE, () -> open(SignedNote.sign(text, "gramshare/a", KEY)));
  }
}
