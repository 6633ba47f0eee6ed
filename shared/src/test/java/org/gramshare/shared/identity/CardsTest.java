package org.gramshare.shared.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.BAD_KEY_CHAIN;
import static org.gramshare.shared.Reason.BAD_NAME;
import static org.gramshare.shared.Reason.NEWER_FORMAT;
import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Refusals.assertRefused;

import com.google.gson.JsonArray;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.gramshare.shared.signing.SeededSigner;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CardsTest {
  private static final Signer FIRST = new SeededSigner("first");
  private static final VerifyingKey SECOND = new SeededSigner("second").verifyingKey();
  private static final ByteString CERTIFICATE = ByteString.copyFromUtf8("abc");
  private static final ByteString OTHER_CERTIFICATE = ByteString.copyFromUtf8("other");
  private static final NodeCard OLD =
      new NodeCard("a", CERTIFICATE, new KeyChain("a", FIRST.verifyingKey(), List.of()));
  private static final NodeCard ROTATED =
      new NodeCard("a", OTHER_CERTIFICATE, OLD.chain().endorse(FIRST, SECOND, OTHER_CERTIFICATE));
  private static final AnalystCard ALICE = new AnalystCard("alice", CERTIFICATE);

  private static NodeCard edited(Consumer<JsonObject> edit) {
    JsonObject json = ROTATED.toJson();
    edit.accept(json);
    return NodeCard.parse(json.toString(), "card.json");
  }

  @Test
  void cardsAreReadBack() {
    assertThat(edited(json -> {}).fingerprint()).isEqualTo(ROTATED.fingerprint());
    assertThat(AnalystCard.parse(ALICE.toJson().toString(), "card.json")).isEqualTo(ALICE);
  }

  /** The hash of "abc" in FIPS 180-2, in Base64. */
  @Test
  void anAnalystsFingerprintIsTheHashOfTheCertificate() {
    assertThat(ALICE.fingerprint()).isEqualTo("SHA256:ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0");
  }

  @Test
  void aNodesFingerprintIsTheOneThatVersion01Printed() {
    Path study = Path.of(System.getProperty("gramshare.root"), "testdata/stored/0.1/study-results");

    assertThat(study.resolve("results/main.html"))
        .content()
        .contains(NodeCard.read(study.resolve("cards/site-a.json")).fingerprint());
  }

  @Test
  void aNodesFingerprintCoversItsNameItsCertificateAndEveryKey() {
    assertThat(
            List.of(
                OLD,
                new NodeCard("b", CERTIFICATE, OLD.chain()),
                new NodeCard("a", OTHER_CERTIFICATE, OLD.chain()),
                new NodeCard("a", CERTIFICATE, ROTATED.chain())))
        .extracting(NodeCard::fingerprint)
        .doesNotHaveDuplicates();
  }

  @Test
  void aCardContinuesItselfAndTheOneThatEndorsedIt() {
    assertThat(OLD.continues(OLD)).isTrue();
    assertThat(ROTATED.continues(OLD)).isTrue();
    assertThat(OLD.continues(ROTATED)).isFalse();
  }

  @Test
  void aCertificateThatNoKeyEndorsedContinuesNothing() {
    assertThat(new NodeCard("a", OTHER_CERTIFICATE, OLD.chain()).continues(OLD)).isFalse();
    assertThat(new NodeCard("a", CERTIFICATE, ROTATED.chain()).continues(OLD)).isFalse();
  }

  @Test
  void anotherNameOrFirstKeyContinuesNothing() {
    assertThat(new NodeCard("b", OTHER_CERTIFICATE, ROTATED.chain()).continues(OLD)).isFalse();
    assertThat(
            ROTATED.continues(new NodeCard("a", CERTIFICATE, new KeyChain("a", SECOND, List.of()))))
        .isFalse();
  }

  @Test
  void keysWithoutTheirEndorsementsAreRefused() {
    assertRefused(BAD_KEY_CHAIN, () -> edited(json -> json.add("endorsements", new JsonArray())));
    assertRefused(
        BAD_KEY_CHAIN, () -> edited(json -> json.getAsJsonArray("signing_keys").remove(1)));
  }

  @Test
  void aCardOfTheOtherRoleIsRefused() {
    assertRefused(WRONG_FILE, () -> NodeCard.parse(ALICE.toJson().toString(), "card.json"));
    assertRefused(WRONG_FILE, () -> AnalystCard.parse(OLD.toJson().toString(), "card.json"));
  }

  @Test
  void aCardOfANewerVersionIsRefused() {
    assertRefused(NEWER_FORMAT, () -> edited(json -> json.addProperty("version", 99)));
  }

  @Test
  void aCardWithABadNameIsRefused() {
    assertRefused(BAD_NAME, () -> new AnalystCard("../a", CERTIFICATE));
    assertRefused(BAD_NAME, () -> new NodeCard("../a", CERTIFICATE, OLD.chain()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"version", "role", "name", "certificate", "signing_keys", "endorsements"})
  void aFieldThatIsMissingOrOfAnotherTypeIsRefused(String field) {
    assertRefused(WRONG_FILE, () -> edited(json -> json.remove(field)));
    assertRefused(WRONG_FILE, () -> edited(json -> json.add(field, new JsonObject())));
    assertRefused(WRONG_FILE, () -> edited(json -> json.add(field, JsonNull.INSTANCE)));
  }

  @ParameterizedTest
  @CsvSource({
    "certificate, '\"*\"'",
    "signing_keys, []",
    "signing_keys, [\"*\"]",
    "endorsements, [\"/w==\"]"
  })
  void aFieldThatCannotBeDecodedIsRefused(String field, String value) {
    assertRefused(WRONG_FILE, () -> edited(json -> json.add(field, JsonParser.parseString(value))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{", "text"})
  void whatIsNoJsonObjectIsRefused(String text) {
    assertThat(assertRefused(WRONG_FILE, () -> NodeCard.parse(text, "card.json")).fields())
        .containsEntry("file", "card.json");
  }
}
