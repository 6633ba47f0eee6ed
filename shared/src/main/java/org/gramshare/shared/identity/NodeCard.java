package org.gramshare.shared.identity;

import static org.gramshare.shared.Reason.BAD_KEY_CHAIN;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.v1.AgreementKeyMessage;
import org.gramshare.v1.Envelope;

/**
 * A node's public identity, which analysts pin.
 *
 * @param name the node's name
 * @param certificate its TLS certificate, as DER
 * @param chain its signing keys
 * @param agreement its key for consortia, as its newest signing key signed it. Older cards have
 *     none
 */
public record NodeCard(
    String name, ByteString certificate, KeyChain chain, Optional<Envelope> agreement) {
  private static final int AGREEMENT_KEY_BYTES = 32;

  /**
   * Checks the name, and any agreement key.
   *
   * @throws GramshareException if it cannot be a name, or the node did not sign that key
   */
  public NodeCard {
    Names.check("a node", name);
    agreement.ifPresent(signed -> agreementKey(signed, name, chain));
  }

  /** A card with no agreement key. */
  public NodeCard(String name, ByteString certificate, KeyChain chain) {
    this(name, certificate, chain, Optional.empty());
  }

  /** The same card, with the same fingerprint, and an X25519 key. */
  public NodeCard withAgreementKey(ByteString key, Signer current) {
    return new NodeCard(
        name,
        certificate,
        chain,
        Optional.of(
            Dsse.AGREEMENT.sign(
                AgreementKeyMessage.newBuilder().setNode(name).setKey(key).build().toByteString(),
                current)));
  }

  /** Its X25519 public key, if it has one. */
  public Optional<ByteString> agreementKey() {
    return agreement.map(signed -> agreementKey(signed, name, chain));
  }

  private static ByteString agreementKey(Envelope signed, String name, KeyChain chain) {
    AgreementKeyMessage message =
        Dsse.AGREEMENT.open(signed, List.of(chain.current()), AgreementKeyMessage.parser());
    if (!message.getNode().equals(name) || message.getKey().size() != AGREEMENT_KEY_BYTES) {
      throw BAD_KEY_CHAIN.error(
          "The agreement key on " + name + "'s card is not its own. Ask for the card again.");
    }
    return message.getKey();
  }

  /**
   * Reads a card file.
   *
   * @throws GramshareException if the file cannot be read, or {@link #parse} refuses it
   */
  public static NodeCard read(Path file) {
    return parse(JsonFile.text(file), file.toString());
  }

  /**
   * Reads a card's text.
   *
   * @throws GramshareException if it is damaged, from a newer version, or not a node's card, or its
   *     keys are not the ones endorsed
   */
  public static NodeCard parse(String text, String source) {
    return CardJson.parse(text, source, "node", NodeCard::fromJson);
  }

  /**
   * Reads a card inside {@link JsonFile#parse}.
   *
   * @throws JsonParseException if a field is missing or malformed
   * @throws GramshareException if its name is not allowed, or its keys are not the ones endorsed
   */
  public static NodeCard fromJson(JsonObject json) {
    String name = JsonFile.field(json, "name").getAsString();
    List<VerifyingKey> keys =
        JsonFile.strings(json, "signing_keys").stream()
            .map(key -> new VerifyingKey(CardJson.decode(key)))
            .toList();
    if (keys.isEmpty()) {
      throw new JsonParseException("No signing key");
    }
    KeyChain chain = new KeyChain(name, keys.get(0), endorsementsFromJson(json));
    if (!chain.keys().equals(keys)) {
      throw BAD_KEY_CHAIN.error(
          "The keys on " + name + "'s card are not the ones endorsed. Ask for it again.");
    }
    return new NodeCard(
        name,
        CardJson.certificate(json),
        chain,
        Optional.ofNullable(json.get("agreement_key")).map(text -> envelope(text.getAsString())));
  }

  /**
   * Reads the {@code endorsements} field inside {@link JsonFile#parse}.
   *
   * @throws JsonParseException if it is missing or malformed
   */
  public static List<Envelope> endorsementsFromJson(JsonObject json) {
    return JsonFile.strings(json, "endorsements").stream().map(NodeCard::envelope).toList();
  }

  private static Envelope envelope(String text) {
    try {
      return Envelope.parseFrom(CardJson.decode(text));
    } catch (InvalidProtocolBufferException e) {
      throw new JsonParseException(e);
    }
  }

  /** The value of an {@code endorsements} field. */
  public static JsonArray endorsementsToJson(KeyChain chain) {
    return JsonFile.array(
        chain.endorsements().stream().map(link -> CardJson.encode(link.toByteString())).toList());
  }

  /** The card as JSON. */
  public JsonObject toJson() {
    JsonObject json = CardJson.start("node", name, certificate);
    json.add(
        "signing_keys",
        JsonFile.array(chain.keys().stream().map(key -> CardJson.encode(key.bytes())).toList()));
    json.add("endorsements", endorsementsToJson(chain));
    agreement.ifPresent(
        signed -> json.addProperty("agreement_key", CardJson.encode(signed.toByteString())));
    return json;
  }

  /** What people compare. It covers the name, the certificate and every signing key. */
  public String fingerprint() {
    ByteString keys = ByteString.copyFrom(chain.keys().stream().map(VerifyingKey::bytes).toList());
    return Sha256.fingerprint(ByteString.copyFromUtf8(name + "\n"), Sha256.of(certificate), keys);
  }

  /** Whether this is the other card, or one that the other's key endorsed. */
  public boolean continues(NodeCard other) {
    return fingerprint().equals(other.fingerprint())
        || (name.equals(other.name)
            && chain.keys().size() > other.chain.keys().size()
            && chain.startsWith(other.chain)
            && chain.endorses(certificate));
  }
}
