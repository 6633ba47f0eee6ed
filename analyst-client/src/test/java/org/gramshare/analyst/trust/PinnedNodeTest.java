package org.gramshare.analyst.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.analyst.Refusals.assertRefused;
import static org.gramshare.shared.Reason.DISTRUSTED_KEY;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;

import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.analyst.PaperNode;
import org.gramshare.shared.log.Checkpoint;
import org.junit.jupiter.api.Test;

class PinnedNodeTest {
  private static final PaperNode FIRST = PaperNode.of("a", "first");
  private static final PaperNode SECOND = FIRST.rotated("second");
  private static final PaperNode THIRD = SECOND.rotated("third");

  /** A card that was pinned, once the node has presented all three keys. */
  private static PinnedNode pinned(PaperNode node, String... distrusted) {
    return PinnedNode.of(node.card(), Set.of(distrusted)).following(THIRD.endorsements());
  }

  private static void assertAccepts(PinnedNode node, PaperNode... holders) {
    assertThat(node.keys())
        .isEqualTo(Stream.of(holders).map(holder -> holder.key().verifyingKey()).toList());
  }

  @Test
  void endorsedKeysAreAccepted() {
    assertAccepts(pinned(FIRST), FIRST, SECOND, THIRD);
  }

  @Test
  void aDistrustedKeyTakesWithItAllThatOnlyItVouchesFor() {
    assertAccepts(pinned(FIRST, FIRST.fingerprint()));
    assertAccepts(pinned(FIRST, SECOND.fingerprint()), FIRST);
  }

  @Test
  void aKeyOnThePinnedCardStandsByItself() {
    assertAccepts(pinned(SECOND, FIRST.fingerprint()), SECOND, THIRD);
  }

  @Test
  void aDistrustedKeyIsNamed() {
    PinnedNode node = pinned(FIRST, SECOND.fingerprint());

    assertThat(
            assertRefused(DISTRUSTED_KEY, () -> node.checkAccepted(SECOND.fingerprint())).fields())
        .containsEntry("key", SECOND.fingerprint());
  }

  @Test
  void aKeyThatOnlyADistrustedOneVouchesForNamesItsNode() {
    PinnedNode node = pinned(FIRST, SECOND.fingerprint());

    assertThat(
            assertRefused(DISTRUSTED_KEY, () -> node.checkAccepted(THIRD.fingerprint())).fields())
        .containsEntry("node", "a");
  }

  @Test
  void aFreshCheckpointMustBeSignedByTheKeyInUse() {
    assertThat(pinned(FIRST).openFresh(THIRD.checkpoint(5)).size()).isEqualTo(5);
    assertRefused(UNTRUSTED_KEY, () -> pinned(FIRST).openFresh(SECOND.checkpoint(5)));
  }

  @Test
  void aFreshCheckpointOfADistrustedKeyIsRefused() {
    assertRefused(
        DISTRUSTED_KEY, () -> pinned(FIRST, THIRD.fingerprint()).openFresh(THIRD.checkpoint(5)));
  }

  @Test
  void aRememberedCheckpointOutlivesItsKey() {
    PinnedNode node = pinned(SECOND, FIRST.fingerprint());

    assertThat(node.remembered()).isEmpty();
    assertThat(node.remembering(FIRST.checkpoint(5)).remembered().map(Checkpoint::size))
        .contains(5L);
  }
}
