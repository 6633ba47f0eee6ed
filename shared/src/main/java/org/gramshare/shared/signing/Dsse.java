package org.gramshare.shared.signing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.UNSUPPORTED_RELEASE;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.gramshare.shared.GramshareException;
import org.gramshare.v1.Envelope;

/** The kinds of DSSE envelope. The payload type is signed, so one cannot pass for another. */
public enum Dsse {
  MANIFEST("manifest"),
  RECEIPT("receipt"),
  ENDORSEMENT("endorsement"),
  HEAD("head"),
  PLAN("plan"),
  CONSORTIUM_MANIFEST("manifest.consortium"),
  PRIVATE_MANIFEST("manifest.private"),
  IMPUTED_MANIFEST("manifest.imputed"),
  GROUPED_MANIFEST("manifest.grouped"),
  AGREEMENT("agreement"),
  CALL("call"),
  STATEMENT("statement"),
  SHARE("share"),
  REFUSAL("refusal");

  /** Part of the payload type, and so of the format. */
  private final String type;

  /** What messages call it. */
  private final String word;

  Dsse(String type) {
    this.type = type;
    this.word = type.replaceFirst("\\..*", "");
  }

  /** Signs exactly these bytes. */
  public Envelope sign(ByteString payload, Signer key) {
    return sign(payload, key.verifyingKey().fingerprint(), key::sign);
  }

  /** The same with a key of any algorithm, which has this fingerprint. */
  public Envelope sign(
      ByteString payload, String fingerprint, UnaryOperator<ByteString> signature) {
    return Envelope.newBuilder()
        .setPayload(payload)
        .setPayloadType(payloadType())
        .addSignatures(
            Envelope.Signature.newBuilder()
                .setKeyid(fingerprint)
                .setSig(signature.apply(preAuthenticationEncoding(payloadType(), payload))))
        .build();
  }

  /**
   * Parses the payload, but only after checking that one of the keys signed it.
   *
   * @throws GramshareException if it is of another kind, no trusted key signed it, or its payload
   *     does not parse
   */
  public <T> T open(Envelope envelope, List<VerifyingKey> keys, Parser<T> parser) {
    checkType(envelope);
    String signer = signer(envelope);
    VerifyingKey key =
        keys.stream()
            .filter(candidate -> candidate.fingerprint().equals(signer))
            .findFirst()
            .orElseThrow(
                () ->
                    UNTRUSTED_KEY.error(
                        "The " + word + " is signed by a key that is not trusted."));
    return open(envelope, (message, signature) -> key.verify(message, signature, word), parser);
  }

  /**
   * The same with a key of any algorithm. {@code verify} takes the message and its signature, and
   * throws if they do not match.
   *
   * @throws GramshareException if it is of another kind, the signature is wrong, or its payload
   *     does not parse
   */
  public <T> T open(
      Envelope envelope, BiConsumer<ByteString, ByteString> verify, Parser<T> parser) {
    checkType(envelope);
    signer(envelope);
    verify.accept(
        preAuthenticationEncoding(payloadType(), envelope.getPayload()),
        envelope.getSignatures(0).getSig());
    try {
      return parser.parseFrom(envelope.getPayload());
    } catch (InvalidProtocolBufferException e) {
      throw MALFORMED_RELEASE.error("The " + word + " is signed, but malformed.").because(e);
    }
  }

  /**
   * The fingerprint of the key that the envelope claims. Only {@link #open} proves it.
   *
   * @throws GramshareException unless it has exactly one signature
   */
  public String signer(Envelope envelope) {
    if (envelope.getSignaturesCount() != 1) {
      throw BAD_SIGNATURE.error("The " + word + " does not have exactly one signature.");
    }
    return envelope.getSignatures(0).getKeyid();
  }

  private void checkType(Envelope envelope) {
    if (!isTypeOf(envelope)) {
      throw UNSUPPORTED_RELEASE.error(
          "The " + word + " is of another kind, or from a newer Gramshare.");
    }
  }

  static ByteString preAuthenticationEncoding(String type, ByteString payload) {
    String prefix =
        "DSSEv1 " + type.getBytes(UTF_8).length + " " + type + " " + payload.size() + " ";
    return ByteString.copyFromUtf8(prefix).concat(payload);
  }

  /** Whether an envelope claims to be of this kind. */
  public boolean isTypeOf(Envelope envelope) {
    return envelope.getPayloadType().equals(payloadType());
  }

  private String payloadType() {
    return "application/vnd.gramshare." + type + ".v1+proto";
  }
}
