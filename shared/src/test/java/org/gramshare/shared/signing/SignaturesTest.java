package org.gramshare.shared.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.gramshare.shared.GramshareException;
import org.gramshare.v1.Endorsement;
import org.gramshare.v1.Envelope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SignaturesTest {
  private static ByteString hex(String text) {
    return ByteString.copyFrom(HexFormat.of().parseHex(text));
  }

  /** RFC 8032, section 7.1, tests 1 and 2. */
  @ParameterizedTest
  @CsvSource({
    "9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60,"
        + "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a,'',"
        + "e5564300c360ac729086e2cc806e828a84877f1eb8e5d974d873e06522490155"
        + "5fb8821590a33bacc61e39701cf9b46bd25bf5f0595bbe24655141438e7a100b",
    "4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb,"
        + "3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c,72,"
        + "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da"
        + "085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00"
  })
  void ed25519MatchesItsRfc(String secret, String publicKey, String message, String signature) {
    SigningKey key = new SigningKey(new Ed25519PrivateKeyParameters(hex(secret).toByteArray()));

    assertThat(key.verifyingKey().bytes()).isEqualTo(hex(publicKey));
    assertThat(key.sign(hex(message))).isEqualTo(hex(signature));
    key.verifyingKey().verify(hex(message), hex(signature), "example");
    assertThatThrownBy(
            () -> key.verifyingKey().verify(hex(message + "00"), hex(signature), "example"))
        .hasMessageContaining("signature");
  }

  /** The first is the example in the DSSE protocol document. */
  @Test
  void dsseLengthsCountBytes() {
    ByteString hello = ByteString.copyFromUtf8("hello world");

    assertThat(
            Dsse.preAuthenticationEncoding("http://example.com/HelloWorld", hello).toStringUtf8())
        .isEqualTo("DSSEv1 29 http://example.com/HelloWorld 11 hello world");
    assertThat(Dsse.preAuthenticationEncoding("é", ByteString.copyFromUtf8("€")).toStringUtf8())
        .isEqualTo("DSSEv1 2 é 3 €");
  }

  @Test
  void anEnvelopeOpensOnlyAsItsOwnKindAndUnderItsOwnKey() {
    SigningKey key = SigningKey.generate();
    List<VerifyingKey> keys = List.of(key.verifyingKey());
    Endorsement payload = Endorsement.newBuilder().setNode("a").build();
    Envelope signed = Dsse.ENDORSEMENT.sign(payload.toByteString(), key);
    Envelope relabelled =
        signed.toBuilder().setPayloadType("application/vnd.gramshare.receipt.v1+proto").build();
    List<VerifyingKey> others = List.of(SigningKey.generate().verifyingKey());

    assertThat(Dsse.ENDORSEMENT.open(signed, keys, Endorsement.parser())).isEqualTo(payload);
    assertThatThrownBy(() -> Dsse.RECEIPT.open(signed, keys, Endorsement.parser()))
        .hasMessageContaining("another kind");
    assertThatThrownBy(() -> Dsse.RECEIPT.open(relabelled, keys, Endorsement.parser()))
        .hasMessageContaining("wrong");
    assertThatThrownBy(() -> Dsse.ENDORSEMENT.open(signed, others, Endorsement.parser()))
        .hasMessageContaining("not trusted");
  }

  /** The example in c2sp.org/signed-note. */
  @Test
  void theSignedNoteExampleVerifies() {
    byte[] typedKey = Base64.getDecoder().decode("AekyeRrm56hApGFkyQR4ZCbV54Id2LKaANYcrnKv3U2k");
    List<VerifyingKey> keys = List.of(new VerifyingKey(ByteString.copyFrom(typedKey).substring(1)));
    String note =
        "This is an example message.\n\n— example.com/foo "
            + "Uw2QOkn8srV1yJGh2VYRlL1Tnagv1YEq6TfXppzi2ONncAlTgK7Ztg1ERYNZXsYjOBH3mFXmRKuwHjG1Yu72IneyaQM=\n";

    assertThat(SignedNote.open(note, "example.com/foo", keys))
        .isEqualTo("This is an example message.\n");
    assertThatThrownBy(() -> SignedNote.open(note.replace("This", "That"), "example.com/foo", keys))
        .hasMessageContaining("wrong");
    assertThatThrownBy(() -> SignedNote.open(note, "example.com/bar", keys))
        .hasMessageContaining("not signed");
  }

  /** The rules in the section "Signatures" of c2sp.org/signed-note. */
  @Test
  void aNoteMayCarrySignaturesOfUnknownKeys() {
    SigningKey key = SigningKey.generate();
    List<VerifyingKey> keys = List.of(key.verifyingKey());
    String own = signatureLine("text\n", "log", key);
    String witness = signatureLine("text\n", "witness.example/w", SigningKey.generate());
    String namesake = signatureLine("other\n", "log", SigningKey.generate());
    String postQuantum = "— large " + Base64.getEncoder().encodeToString(new byte[5_000]) + "\n";

    for (String lines :
        List.of(own + witness, witness + own, namesake + own, own + postQuantum.repeat(15))) {
      assertThat(SignedNote.open("text\n\n" + lines, "log", keys)).isEqualTo("text\n");
    }
    Map.of(
            witness + namesake,
            "not signed",
            own + signatureLine("other\n", "log", key),
            "wrong",
            own + "remark\n",
            "malformed",
            own + witness.strip(),
            "malformed",
            own + witness.replace("witness", "wit+ness"),
            "malformed",
            own + witness.replace("witness", "wit\u001bness"),
            "malformed",
            own.replace("=", ""),
            "malformed",
            "",
            "malformed",
            own + witness.repeat(100),
            "more than 100")
        .forEach(
            (lines, reason) ->
                assertThatThrownBy(() -> SignedNote.open("text\n\n" + lines, "log", keys))
                    .isInstanceOf(GramshareException.class)
                    .hasMessageContaining(reason));
  }

  private static String signatureLine(String text, String keyName, SigningKey key) {
    return SignedNote.sign(text, keyName, key).substring(text.length() + 1);
  }

  @Test
  void aProtectedKeyNeedsItsPassphrase(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("key.pem");
    SigningKey key = SigningKey.generate();
    key.write(file, Passphrase.of("grüne Äpfel".toCharArray()));

    assertThat(KeyFile.isProtected(file)).isTrue();
    assertThat(SigningKey.read(file, Passphrase.of("grüne Äpfel".toCharArray())).verifyingKey())
        .isEqualTo(key.verifyingKey());
    assertThatThrownBy(() -> SigningKey.read(file, Passphrase.of("other".toCharArray())))
        .hasMessageContaining("passphrase does not open");
    assumeTrue(file.getFileSystem().supportedFileAttributeViews().contains("posix"));
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }
}
