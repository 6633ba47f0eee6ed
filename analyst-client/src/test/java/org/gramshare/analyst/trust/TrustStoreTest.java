package org.gramshare.analyst.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.analyst.Refusals.assertRefused;
import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.NEWER_FORMAT;
import static org.gramshare.shared.Reason.NODE_NOT_PINNED;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Reason.WRONG_NODE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gramshare.analyst.PaperNode;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrustStoreTest {
  private static final PaperNode NODE = PaperNode.of("a", "first");
  private static final PaperNode ROTATED = NODE.rotated("second");
  private static final PaperNode NAMESAKE = PaperNode.of("a", "other");
  private static final Optional<Address> ADDRESS = Optional.of(new Address("localhost", 7443));

  @TempDir Path home;
  private TrustStore store;

  @BeforeEach
  void pinANodeAndSeeItsLog() {
    store = new TrustStore(home);
    store.pin(NODE.card(), ADDRESS, false, false);
    store.update("a", node -> node.remembering(NODE.checkpoint(5)));
  }

  private void pin(PaperNode node) {
    store.pin(node.card(), Optional.empty(), false, false);
  }

  private void assertPinned(PaperNode node, String checkpoint) {
    PinnedNode read = new TrustStore(home).get("a");

    assertThat(read.card().fingerprint()).isEqualTo(node.card().fingerprint());
    assertThat(read.address()).isEqualTo(ADDRESS);
    assertThat(read.checkpoint()).isEqualTo(checkpoint);
  }

  @Test
  void pinningAgainKeepsTheAddressAndTheLog() {
    pin(NODE);

    assertPinned(NODE, NODE.checkpoint(5));
  }

  @Test
  void anEndorsedCardTakesTheOldOnesPlace() {
    pin(ROTATED);

    assertPinned(ROTATED, NODE.checkpoint(5));
  }

  @Test
  void aCardThatWasNotEndorsedIsRefused() {
    assertThat(assertRefused(WRONG_NODE, () -> pin(NAMESAKE)).fields()).containsEntry("node", "a");
    assertPinned(NODE, NODE.checkpoint(5));
  }

  @Test
  void anOlderCardIsRefused() {
    pin(ROTATED);

    assertRefused(WRONG_NODE, () -> pin(NODE));
  }

  @Test
  void replacingACardForgetsItsLog() {
    store.pin(NAMESAKE.card(), Optional.empty(), true, false);

    assertPinned(NAMESAKE, "");
  }

  @Test
  void theLogIsForgottenOnRequest() {
    store.pin(NODE.card(), Optional.empty(), false, true);

    assertPinned(NODE, "");
  }

  @Test
  void aKeyChangeThatWasSeenIsKept() {
    store.update("a", node -> node.following(ROTATED.endorsements()));
    pin(NODE);

    assertThat(store.get("a").chain().keys()).isEqualTo(ROTATED.card().chain().keys());
  }

  @Test
  void theStewardsCardOverrulesAKeyChangeThatAThiefPresented() {
    PaperNode thief = NODE.rotated("thief");
    store.update(
        "a", node -> node.following(thief.endorsements()).remembering(thief.checkpoint(9)));
    pin(ROTATED);

    assertPinned(ROTATED, "");
    assertThat(store.get("a").chain().keys()).isEqualTo(ROTATED.card().chain().keys());
  }

  @Test
  void anUpdateThatFailsChangesNothing() {
    assertRefused(
        UNTRUSTED_KEY,
        () -> store.update("a", node -> node.following(NAMESAKE.rotated("next").endorsements())));
    assertPinned(NODE, NODE.checkpoint(5));
  }

  @Test
  void noUpdateIsLostAmongThreads() {
    IntStream.range(0, 12)
        .parallel()
        .forEach(
            unused ->
                new TrustStore(home)
                    .update(
                        "a",
                        node ->
                            node.remembering(
                                NODE.checkpoint(node.remembered().orElseThrow().size() + 1))));

    assertPinned(NODE, NODE.checkpoint(17));
  }

  @Test
  void aNodeThatIsNotPinnedIsNamed() {
    assertThat(assertRefused(NODE_NOT_PINNED, () -> store.get("b")).fields())
        .containsEntry("node", "b");
  }

  @Test
  void aNameCannotBeAPath() {
    assertThat(store.find("../nodes/a")).isEmpty();
  }

  @Test
  void nodesAreListedByName() {
    pin(PaperNode.of("c", "c"));
    pin(PaperNode.of("b", "b"));

    assertThat(store.all()).extracting(PinnedNode::name).containsExactly("a", "b", "c");
    assertThat(new TrustStore(home.resolve("none")).all()).isEmpty();
  }

  @Test
  void distrustingAKeyNamesItsOwnerAndSparesItsOtherKeys() {
    pin(ROTATED);

    assertThat(store.distrust(NODE.fingerprint())).containsExactly("a");
    assertThat(store.get("a").keys()).containsExactly(ROTATED.key().verifyingKey());
  }

  @Test
  void distrustingACardDistrustsAllItsKeys() {
    pin(ROTATED);

    assertThat(store.distrust(ROTATED.card().fingerprint())).containsExactly("a");
    assertThat(store.get("a").keys()).isEmpty();
  }

  @Test
  void distrustHoldsForACardThatIsPinnedLater() {
    assertThat(store.distrust(NAMESAKE.fingerprint())).isEmpty();
    store.distrust(NODE.fingerprint());

    assertThat(store.pin(NAMESAKE.card(), Optional.empty(), true, false).keys()).isEmpty();
  }

  @Test
  void whatIsNoFingerprintIsRefused() {
    assertRefused(BAD_OPTION, () -> store.distrust(NODE.fingerprint().substring(0, 20)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"nodes/a.json", "distrusted.json"})
  void aDamagedRecordIsNotTakenForAnEmptyOne(String file) throws IOException {
    Files.writeString(home.resolve(file), "{\"version\": 1}");

    assertRefused(WRONG_FILE, () -> pin(NODE));
  }

  @Test
  void aRecordOfANewerVersionIsRefused() throws IOException {
    Files.writeString(home.resolve("nodes/a.json"), "{\"version\": 99}");

    assertRefused(NEWER_FORMAT, () -> store.get("a"));
  }
}
