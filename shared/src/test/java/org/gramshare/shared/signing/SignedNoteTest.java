package org.gramshare.shared.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Refusals.assertRefused;
import static org.junit.jupiter.api.Named.named;

import com.google.protobuf.ByteString;
import java.util.Base64;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The example and the rules of c2sp.org/signed-note. */
class SignedNoteTest {
  private static final Signer KEY = new SeededSigner("node");
  private static final Signer OLDER_KEY = new SeededSigner("older");
  private static final String TEXT = "text\n";
  private static final String OWN = line(TEXT, "log", KEY);
  private static final String WITNESS =
      line(TEXT, "witness.example/w", new SeededSigner("witness"));

  private static String line(String text, String keyName, Signer key) {
    return SignedNote.sign(text, keyName, key).substring(text.length() + 1);
  }

  private static String line(String keyName, byte[] bytes) {
    return "— " + keyName + " " + Base64.getEncoder().encodeToString(bytes) + "\n";
  }

  private static String note(String lines) {
    return TEXT + "\n" + lines;
  }

  private static String open(String note) {
    return SignedNote.open(note, "log", List.of(OLDER_KEY.verifyingKey(), KEY.verifyingKey()));
  }

  @Test
  void theFormatsExampleVerifies() {
    byte[] typedKey = Base64.getDecoder().decode("AekyeRrm56hApGFkyQR4ZCbV54Id2LKaANYcrnKv3U2k");
    List<VerifyingKey> keys = List.of(new VerifyingKey(ByteString.copyFrom(typedKey).substring(1)));
    String note =
        "This is an example message.\n\n— example.com/foo "
            + "Uw2QOkn8srV1yJGh2VYRlL1Tnagv1YEq6TfXppzi2ONncAlTgK7Ztg1ERYNZXsYjOBH3mFXmRKuwHjG1Yu72IneyaQM=\n";

    assertThat(SignedNote.open(note, "example.com/foo", keys))
        .isEqualTo("This is an example message.\n");
  }

  @Test
  void theTextMayHoldBlankLines() {
    assertThat(open(SignedNote.sign("a\n\nb\n", "log", KEY))).isEqualTo("a\n\nb\n");
    assertThat(open(SignedNote.sign("\n", "log", KEY))).isEqualTo("\n");
  }

  @Test
  void signaturesOfUnknownKeysAreIgnored() {
    String namesake = line("other\n", "log", new SeededSigner("stranger"));
    String postQuantum = line("large", new byte[5_000]);

    assertThat(List.of(OWN + WITNESS, WITNESS + OWN, namesake + OWN, OWN + postQuantum.repeat(15)))
        .allSatisfy(lines -> assertThat(open(note(lines))).isEqualTo(TEXT));
  }

  @Test
  void everyClaimedSignerIsListed() {
    assertThat(SignedNote.claimedSigners(note(WITNESS + OWN)))
        .containsExactly("witness.example/w", "log");
  }

  @Test
  void aNoteThatOnlyOthersSignedIsRefused() {
    String namesake = line(TEXT, "log", new SeededSigner("stranger"));

    assertRefused(UNTRUSTED_KEY, () -> open(note(WITNESS + namesake)));
  }

  @Test
  void aTrustedKeyUnderAnotherNameDoesNotCount() {
    assertRefused(UNTRUSTED_KEY, () -> open(note(line(TEXT, "other", KEY))));
    assertRefused(UNTRUSTED_KEY, () -> open(note(OWN.replace("— log", "— other"))));
  }

  @Test
  void changedTextIsRefused() {
    assertRefused(BAD_SIGNATURE, () -> open("test\n\n" + OWN));
    assertRefused(BAD_SIGNATURE, () -> open("\n" + note(OWN)));
    assertRefused(BAD_SIGNATURE, () -> open(note("\n" + OWN)));
  }

  @Test
  void aWrongSignatureOfATrustedKeySpoilsARightOne() {
    assertRefused(BAD_SIGNATURE, () -> open(note(OWN + line("other\n", "log", KEY))));
    assertRefused(BAD_SIGNATURE, () -> open(note(line("other\n", "log", OLDER_KEY) + OWN)));
  }

  @Test
  void aSignatureOfAnotherLengthIsRefused() {
    ByteString bytes =
        ByteString.copyFrom(Base64.getDecoder().decode(OWN.substring("— log ".length()).strip()));

    for (ByteString other :
        List.of(bytes.substring(0, 67), bytes.concat(ByteString.fromHex("00")))) {
      assertRefused(BAD_SIGNATURE, () -> open(note(line("log", other.toByteArray()))));
    }
  }

  /** This takes in the spare bits of the last Base64 digit, which a decoder ignores. */
  @Test
  void anyFlippedBitOfTheNoteIsRefused() {
    for (ByteString note : Bits.eachFlipped(ByteString.copyFromUtf8(note(OWN)))) {
      assertThatThrownBy(() -> open(note.toStringUtf8())).isInstanceOf(GramshareException.class);
    }
  }

  @Test
  void aHundredSignaturesAreTheLimit() {
    assertThat(open(note(OWN + WITNESS.repeat(99)))).isEqualTo(TEXT);
    assertThat(assertRefused(BAD_SIGNATURE, () -> open(note(OWN + WITNESS.repeat(100)))))
        .hasMessageContaining("more than 100");
  }

  static Stream<Named<String>> malformedNotes() {
    return Stream.of(
        named("nothing", ""),
        named("no signature", note("")),
        named("no blank line", TEXT + OWN),
        named("no text", "\n\n" + OWN),
        named("no last line break", note(OWN.strip())),
        named("a space for the last line break", note(OWN.replace('\n', ' '))),
        named("a blank line after it", note(OWN + "\n")),
        named("carriage returns", note(OWN).replace("\n", "\r\n")),
        named("a remark", note(OWN + "remark\n")),
        named("a hyphen for the dash", note(OWN.replace('—', '-'))),
        named("two spaces", note(OWN.replace("log ", "log  "))),
        named("no name", note(OWN + line("", new byte[68]))),
        named("a plus in a name", note(OWN + line("a+b", new byte[68]))),
        named("a space in a name", note(OWN + line("a\u2003b", new byte[68]))),
        named("a control character in a name", note(OWN + line("a\u001bb", new byte[68]))),
        named("a key's id alone", note(OWN + line("witness", new byte[4]))),
        named("no padding", note(OWN.replace("=", ""))),
        named("too much padding", note(OWN.replace("=", "=="))),
        named("Base64 for URLs", note(OWN + "— witness AAAAAA-_\n")));
  }

  @ParameterizedTest
  @MethodSource("malformedNotes")
  void aMalformedNoteIsRefused(String note) {
    assertRefused(BAD_SIGNATURE, () -> open(note));
  }
}
