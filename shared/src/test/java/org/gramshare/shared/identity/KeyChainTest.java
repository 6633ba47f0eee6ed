package org.gramshare.shared.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.BAD_KEY_CHAIN;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Refusals.assertRefused;

import com.google.protobuf.ByteString;
import java.util.List;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.SeededSigner;
import org.gramshare.shared.signing.Signer;
import org.gramshare.v1.Endorsement;
import org.gramshare.v1.Envelope;
import org.junit.jupiter.api.Test;

class KeyChainTest {
  private static final Signer FIRST = new SeededSigner("first");
  private static final Signer SECOND = new SeededSigner("second");
  private static final Signer THIRD = new SeededSigner("third");
  private static final ByteString OLD_CERTIFICATE = ByteString.copyFromUtf8("old");
  private static final ByteString NEW_CERTIFICATE = ByteString.copyFromUtf8("new");
  private static final KeyChain ONE = chain(List.of());
  private static final KeyChain TWO = ONE.endorse(FIRST, SECOND.verifyingKey(), OLD_CERTIFICATE);
  private static final KeyChain THREE = TWO.endorse(SECOND, THIRD.verifyingKey(), NEW_CERTIFICATE);

  private static KeyChain chain(List<Envelope> endorsements) {
    return new KeyChain("a", FIRST.verifyingKey(), endorsements);
  }

  @Test
  void eachKeyEndorsesTheNext() {
    KeyChain read = chain(THREE.endorsements());

    assertThat(read.keys())
        .containsExactly(FIRST.verifyingKey(), SECOND.verifyingKey(), THIRD.verifyingKey());
    assertThat(read.current()).isEqualTo(THIRD.verifyingKey());
  }

  @Test
  void aRetiredKeyCannotAddALink() {
    assertRefused(UNTRUSTED_KEY, () -> TWO.endorse(FIRST, THIRD.verifyingKey(), NEW_CERTIFICATE));
  }

  @Test
  void aKeyCannotEndorseItself() {
    assertRefused(UNTRUSTED_KEY, () -> ONE.endorse(SECOND, SECOND.verifyingKey(), NEW_CERTIFICATE));
  }

  @Test
  void aMissingLinkIsRefused() {
    assertRefused(UNTRUSTED_KEY, () -> chain(THREE.endorsements().subList(1, 2)));
  }

  @Test
  void aLinkForAnotherNodeIsRefused() {
    assertRefused(BAD_KEY_CHAIN, () -> new KeyChain("b", FIRST.verifyingKey(), TWO.endorsements()));
  }

  @Test
  void aLinkThatNamesNoKeyIsRefused() {
    ByteString link = Endorsement.newBuilder().setNode("a").build().toByteString();

    assertRefused(BAD_KEY_CHAIN, () -> chain(List.of(Dsse.ENDORSEMENT.sign(link, FIRST))));
  }

  @Test
  void onlyTheLastLinkVouchesForACertificate() {
    assertThat(THREE.endorses(NEW_CERTIFICATE)).isTrue();
    assertThat(THREE.endorses(OLD_CERTIFICATE)).isFalse();
    assertThat(ONE.endorses(OLD_CERTIFICATE)).isFalse();
  }

  @Test
  void aLongerChainIsFollowedAndAShorterOneBringsNoKeyBack() {
    assertThat(TWO.follow(THREE.endorsements()).keys()).isEqualTo(THREE.keys());
    assertThat(THREE.follow(TWO.endorsements()).keys()).isEqualTo(THREE.keys());
  }

  @Test
  void aSecondSuccessorIsRefused() {
    KeyChain fork = ONE.endorse(FIRST, THIRD.verifyingKey(), NEW_CERTIFICATE);

    assertRefused(BAD_KEY_CHAIN, () -> TWO.follow(fork.endorsements()));
    assertRefused(BAD_KEY_CHAIN, () -> fork.follow(THREE.endorsements()));
  }
}
