package org.gramshare.shared.signing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.UNSUPPORTED_RELEASE;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Refusals.assertRefused;

import com.google.protobuf.ByteString;
import java.util.List;
import org.gramshare.shared.Reason;
import org.gramshare.v1.Endorsement;
import org.gramshare.v1.Envelope;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DsseTest {
  private static final Signer KEY = new SeededSigner("node");
  private static final Signer OLDER_KEY = new SeededSigner("older");
  private static final Signer STRANGER = new SeededSigner("stranger");
  private static final List<VerifyingKey> TRUSTED =
      List.of(OLDER_KEY.verifyingKey(), KEY.verifyingKey());
  private static final Endorsement PAYLOAD = Endorsement.newBuilder().setNode("a").build();
  private static final Envelope SIGNED = Dsse.ENDORSEMENT.sign(PAYLOAD.toByteString(), KEY);

  private static Endorsement open(Envelope envelope) {
    return Dsse.ENDORSEMENT.open(envelope, TRUSTED, Endorsement.parser());
  }

  private static void assertDoesNotOpen(Reason reason, Envelope.Builder envelope) {
    assertRefused(reason, () -> open(envelope.build()));
  }

  private static Envelope.Builder withSignature(ByteString signature) {
    return SIGNED.toBuilder()
        .setSignatures(0, SIGNED.getSignatures(0).toBuilder().setSig(signature));
  }

  private static Envelope.Builder claiming(String fingerprint) {
    return SIGNED.toBuilder()
        .setSignatures(0, SIGNED.getSignatures(0).toBuilder().setKeyid(fingerprint));
  }

  /** The first is the example in the DSSE protocol document. */
  @Test
  void lengthsCountBytes() {
    ByteString hello = ByteString.copyFromUtf8("hello world");

    assertThat(
            Dsse.preAuthenticationEncoding("http://example.com/HelloWorld", hello).toStringUtf8())
        .isEqualTo("DSSEv1 29 http://example.com/HelloWorld 11 hello world");
    assertThat(Dsse.preAuthenticationEncoding("é", ByteString.copyFromUtf8("€")).toStringUtf8())
        .isEqualTo("DSSEv1 2 é 3 €");
  }

  /** The types are those of docs/protocol.md. */
  @ParameterizedTest
  @CsvSource({
    "MANIFEST, 43, application/vnd.gramshare.manifest.v1+proto",
    "RECEIPT, 42, application/vnd.gramshare.receipt.v1+proto",
    "ENDORSEMENT, 46, application/vnd.gramshare.endorsement.v1+proto",
    "HEAD, 39, application/vnd.gramshare.head.v1+proto"
  })
  void theTypeIsSignedWithThePayload(Dsse kind, int length, String type) {
    Envelope signed = kind.sign(ByteString.copyFromUtf8("abc"), KEY);
    ByteString message = ByteString.copyFromUtf8("DSSEv1 " + length + " " + type + " 3 abc");

    assertThat(signed.getPayloadType()).isEqualTo(type);
    assertThatNoException()
        .isThrownBy(
            () -> KEY.verifyingKey().verify(message, signed.getSignatures(0).getSig(), "example"));
  }

  @Test
  void itOpensUnderAnyTrustedKey() {
    assertThat(open(SIGNED)).isEqualTo(PAYLOAD);
    assertThat(open(Dsse.ENDORSEMENT.sign(PAYLOAD.toByteString(), OLDER_KEY))).isEqualTo(PAYLOAD);
    assertThat(Dsse.ENDORSEMENT.signer(SIGNED)).isEqualTo(KEY.verifyingKey().fingerprint());
  }

  @Test
  void aStrangersEnvelopeIsRefused() {
    assertDoesNotOpen(
        UNTRUSTED_KEY, Dsse.ENDORSEMENT.sign(PAYLOAD.toByteString(), STRANGER).toBuilder());
  }

  @Test
  void nothingOpensWithoutATrustedKey() {
    assertRefused(
        UNTRUSTED_KEY, () -> Dsse.ENDORSEMENT.open(SIGNED, List.of(), Endorsement.parser()));
  }

  @Test
  void aStrangersSignatureUnderATrustedKeysNameIsRefused() {
    Envelope forged = Dsse.ENDORSEMENT.sign(PAYLOAD.toByteString(), STRANGER);

    assertDoesNotOpen(BAD_SIGNATURE, withSignature(forged.getSignatures(0).getSig()));
  }

  @Test
  void oneTrustedKeyCannotSignInAnothersName() {
    assertDoesNotOpen(BAD_SIGNATURE, claiming(OLDER_KEY.verifyingKey().fingerprint()));
  }

  @Test
  void aSignatureThatNamesNoKeyIsRefused() {
    assertDoesNotOpen(UNTRUSTED_KEY, claiming(""));
  }

  @ParameterizedTest
  @EnumSource(names = "ENDORSEMENT", mode = EnumSource.Mode.EXCLUDE)
  void anotherKindIsRefusedAsItIsAndWhenRelabelled(Dsse kind) {
    Envelope other = kind.sign(PAYLOAD.toByteString(), KEY);

    assertDoesNotOpen(UNSUPPORTED_RELEASE, other.toBuilder());
    assertDoesNotOpen(BAD_SIGNATURE, other.toBuilder().setPayloadType(SIGNED.getPayloadType()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "application/vnd.gramshare.endorsement.v9+proto",
        "application/vnd.gramshare.endorsement.v1+proto ",
        "APPLICATION/VND.GRAMSHARE.ENDORSEMENT.V1+PROTO"
      })
  void anUnknownTypeIsRefusedThoughItIsSigned(String type) {
    ByteString signature = KEY.sign(Dsse.preAuthenticationEncoding(type, SIGNED.getPayload()));

    assertDoesNotOpen(UNSUPPORTED_RELEASE, withSignature(signature).setPayloadType(type));
  }

  @Test
  void anEnvelopeWithNoSignatureIsRefused() {
    assertDoesNotOpen(BAD_SIGNATURE, SIGNED.toBuilder().clearSignatures());
  }

  @Test
  void aSecondSignatureIsRefusedThoughBothAreRight() {
    assertDoesNotOpen(BAD_SIGNATURE, SIGNED.toBuilder().addSignatures(SIGNED.getSignatures(0)));
  }

  @Test
  void anEmptySignatureIsRefused() {
    assertDoesNotOpen(BAD_SIGNATURE, withSignature(ByteString.EMPTY));
  }

  @Test
  void aSignatureOfTheBarePayloadIsRefused() {
    assertDoesNotOpen(BAD_SIGNATURE, withSignature(KEY.sign(SIGNED.getPayload())));
  }

  /** Some of these do not parse, so the reason also shows that the signature comes first. */
  @Test
  void anyFlippedBitOfThePayloadIsRefused() {
    Bits.eachFlipped(SIGNED.getPayload())
        .forEach(
            payload -> assertDoesNotOpen(BAD_SIGNATURE, SIGNED.toBuilder().setPayload(payload)));
  }

  @Test
  void anotherSpellingOfTheSameMessageIsRefused() {
    ByteString twice = SIGNED.getPayload().concat(SIGNED.getPayload());

    assertDoesNotOpen(BAD_SIGNATURE, SIGNED.toBuilder().setPayload(twice));
  }

  @Test
  void aSignedPayloadThatDoesNotParseIsRefused() {
    assertDoesNotOpen(
        MALFORMED_RELEASE, Dsse.ENDORSEMENT.sign(ByteString.fromHex("ff"), KEY).toBuilder());
  }
}
