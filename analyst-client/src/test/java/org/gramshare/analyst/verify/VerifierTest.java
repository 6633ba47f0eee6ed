package org.gramshare.analyst.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.analyst.Refusals.assertRefused;
import static org.gramshare.shared.Reason.ALTERED_SAMPLE;
import static org.gramshare.shared.Reason.BAD_KEY_CHAIN;
import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Reason.DISTRUSTED_KEY;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.LOG_FORKED;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.NODE_NOT_PINNED;
import static org.gramshare.shared.Reason.NOT_IN_LOG;
import static org.gramshare.shared.Reason.UNKNOWN_KIND;
import static org.gramshare.shared.Reason.UNSUPPORTED_RELEASE;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;
import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Reason.WRONG_NODE;
import static org.gramshare.shared.Reason.WRONG_RECEIPT;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gramshare.analyst.PaperNode;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Reason;
import org.gramshare.shared.data.ReleaseKind;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.Envelope;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.ManifestMessage;
import org.gramshare.v1.ReleasePart;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifierTest {
  private static final PaperNode NODE = PaperNode.of("a", "first");
  private static final PaperNode ROTATED = NODE.rotated("second");
  private static final PaperNode STRANGER = PaperNode.of("a", "stranger");

  /** Another node, which happens to hold the same key. */
  private static final PaperNode TWIN = PaperNode.of("b", "first");

  private static final PinnedNode PINNED = PinnedNode.of(NODE.card(), Set.of());
  private static final ReleasePart.Header HEADER = NODE.header();
  private static final ReleasePart.Trailer TRAILER = NODE.trailer(NODE.entry());
  private static final List<ReleasePart> PARTS = NODE.parts();
  private static final String FETCH_AGAIN = "fetch it again";

  @TempDir Path folder;

  private static Verifier.Verified verify(List<ReleasePart> parts, PinnedNode node) {
    return Verifier.verify(parts.iterator(), name -> node);
  }

  private static Provenance.Receipt receipt(LogEntry.Builder entry) {
    return verify(NODE.parts(HEADER, NODE.trailer(entry)), PINNED).release().provenance().receipt();
  }

  private static void assertFails(Reason reason, List<ReleasePart> parts) {
    assertRefused(reason, () -> verify(parts, PINNED));
  }

  private static void assertFails(Reason reason, ReleasePart.Header.Builder header) {
    assertFails(reason, NODE.parts(header.build(), TRAILER));
  }

  private static void assertFails(Reason reason, ReleasePart.Trailer.Builder trailer) {
    assertFails(reason, NODE.parts(HEADER, trailer.build()));
  }

  private static PinnedNode distrusting(PaperNode holder, NodeCard card) {
    return PinnedNode.of(card, Set.of(holder.fingerprint()));
  }

  private Path file(List<ReleasePart> parts) {
    return PaperNode.write(folder.resolve("a.gsr"), parts);
  }

  @Test
  void aReleaseHoldsWhatWasSigned() {
    Release release = Verifier.verify(file(PARTS), Map.of("a", PINNED)::get).release();

    assertThat(release.schema()).isEqualTo(NODE.rows().schema());
    assertThat(release.sample().column(1)).isEqualTo(NODE.rows().column(1));
    assertThat(release.kind()).isEqualTo(ReleaseKind.EXACT);
    assertThat(release.moments().n()).isEqualTo(60);
    assertThat(release.disclosure().generator()).isEqualTo("by hand");
    assertThat(release.provenance())
        .isEqualTo(
            new Provenance(
                "a",
                "icu",
                3,
                Sha256.hex(Sha256.of(HEADER.getManifest().getPayload())),
                PaperNode.PUBLISHED,
                NODE.card().fingerprint(),
                NODE.fingerprint(),
                new Provenance.Receipt(
                    "fetch",
                    "alice",
                    "SHA256:alice",
                    "trial",
                    "c0ffee",
                    PaperNode.HANDED_OVER,
                    1,
                    NODE.fingerprint(),
                    TRAILER.getCheckpoint())));
  }

  @Test
  void aNewKeyIsFollowedAndAnOldReleaseStillVerifies() {
    ReleasePart.Header header =
        HEADER.toBuilder().addAllEndorsements(ROTATED.endorsements()).build();
    Verifier.Verified verified = verify(NODE.parts(header, ROTATED.trailer(NODE.entry())), PINNED);

    assertThat(verified.node().chain().current()).isEqualTo(ROTATED.key().verifyingKey());
    assertThat(verified.release().provenance().signingKey()).isEqualTo(NODE.fingerprint());
    assertThat(verified.release().provenance().receipt().signingKey())
        .isEqualTo(ROTATED.fingerprint());
  }

  @Test
  void aStrangersManifestIsRefused() {
    assertFails(UNTRUSTED_KEY, STRANGER.header().toBuilder());
  }

  @Test
  void aNewKeyWithoutItsEndorsementIsRefused() {
    assertFails(UNTRUSTED_KEY, ROTATED.header().toBuilder().clearEndorsements());
  }

  @Test
  void aStrangersEndorsementIsRefused() {
    assertFails(UNTRUSTED_KEY, STRANGER.rotated("next").parts());
  }

  @Test
  void aSecondSuccessorOfARetiredKeyIsRefused() {
    assertRefused(
        BAD_KEY_CHAIN,
        () -> verify(NODE.rotated("thief").parts(), PINNED.following(ROTATED.endorsements())));
  }

  @Test
  void aManifestOfADistrustedKeyIsRefused() {
    List<ReleasePart> parts = NODE.parts(HEADER, ROTATED.trailer(NODE.entry()));

    assertRefused(DISTRUSTED_KEY, () -> verify(parts, distrusting(NODE, ROTATED.card())));
  }

  @Test
  void aReceiptOfADistrustedKeyIsRefused() {
    List<ReleasePart> parts = NODE.parts(ROTATED.header(), TRAILER);

    assertRefused(DISTRUSTED_KEY, () -> verify(parts, distrusting(NODE, ROTATED.card())));
  }

  @Test
  void aCheckpointOfADistrustedKeyIsRefused() {
    ReleasePart.Trailer trailer =
        ROTATED.trailer(NODE.entry()).toBuilder().setCheckpoint(TRAILER.getCheckpoint()).build();

    assertRefused(
        UNTRUSTED_KEY,
        () -> verify(NODE.parts(ROTATED.header(), trailer), distrusting(NODE, ROTATED.card())));
  }

  @Test
  void aKeyThatOnlyADistrustedOneEndorsedIsRefused() {
    assertRefused(DISTRUSTED_KEY, () -> verify(ROTATED.parts(), distrusting(NODE, NODE.card())));
  }

  @Test
  void anEditedManifestIsRefused() throws IOException {
    ByteString edited =
        ManifestMessage.parseFrom(HEADER.getManifest().getPayload()).toBuilder()
            .setVersion(4)
            .build()
            .toByteString();

    assertFails(
        BAD_SIGNATURE,
        HEADER.toBuilder().setManifest(HEADER.getManifest().toBuilder().setPayload(edited)));
  }

  @Test
  void aReceiptInPlaceOfTheManifestIsRefused() {
    assertFails(UNSUPPORTED_RELEASE, HEADER.toBuilder().setManifest(TRAILER.getReceipt()));
  }

  @Test
  void anotherNodesManifestIsRefusedThoughTheKeyIsTheSame() {
    assertFails(WRONG_NODE, TWIN.parts());
    assertFails(WRONG_NODE, TWIN.header().toBuilder().setNode("a"));
  }

  @Test
  void aHeaderThatNamesAnotherNodeIsRefused() {
    assertFails(WRONG_NODE, HEADER.toBuilder().setNode("b"));
  }

  @Test
  void anotherSampleIsRefused() {
    assertFails(ALTERED_SAMPLE, TWIN.parts(HEADER, TRAILER));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aReleaseThatIsCutShortIsRefused(int parts) {
    assertFails(MALFORMED_RELEASE, PARTS.subList(0, parts));
  }

  /** The header is 0, the chunk 1 and the trailer 2. */
  @ParameterizedTest
  @ValueSource(strings = {"12", "02", "102", "021", "0012", "0112", "0122", "0120"})
  void partsThatAreMissingRepeatedOrOutOfOrderAreRefused(String order) {
    assertFails(
        MALFORMED_RELEASE, order.chars().mapToObj(digit -> PARTS.get(digit - '0')).toList());
  }

  @Test
  void aTrailerWithNoReceiptIsRefused() {
    assertFails(BAD_SIGNATURE, TRAILER.toBuilder().clearReceipt());
  }

  @Test
  void aStrangersReceiptIsRefused() {
    assertFails(
        UNTRUSTED_KEY, TRAILER.toBuilder().setReceipt(STRANGER.trailer(NODE.entry()).getReceipt()));
  }

  @Test
  void anEditedReceiptIsRefused() {
    ByteString edited = NODE.entry().setStudy("other").build().toByteString();

    assertFails(
        BAD_SIGNATURE,
        TRAILER.toBuilder().setReceipt(TRAILER.getReceipt().toBuilder().setPayload(edited)));
  }

  @Test
  void anExportIsAsGoodAsAFetch() {
    assertThat(receipt(NODE.entry().setEvent(LogEntry.Event.EXPORT)).event()).isEqualTo("export");
  }

  @ParameterizedTest
  @EnumSource(
      names = {"FETCH", "EXPORT", "UNRECOGNIZED"},
      mode = EnumSource.Mode.EXCLUDE)
  void anEntryThatHandsNothingOverIsNoReceipt(LogEntry.Event event) {
    assertRefused(WRONG_RECEIPT, () -> receipt(NODE.entry().setEvent(event)));
  }

  @Test
  void aReceiptForAnotherReleaseIsRefused() {
    assertRefused(WRONG_RECEIPT, () -> receipt(NODE.entry().setReleaseId(Sha256.of())));
  }

  @Test
  void aReceiptOfAnotherNodeIsRefused() {
    assertRefused(WRONG_RECEIPT, () -> receipt(NODE.entry().setNode("b")));
  }

  @Test
  void aReceiptsTimeMustBeOneThatCanBeShown() {
    long last = Instant.MAX.getEpochSecond();

    assertThat(receipt(NODE.entry().setTime(0)).time()).isEqualTo(Instant.EPOCH);
    assertThat(receipt(NODE.entry().setTime(last)).time().getEpochSecond()).isEqualTo(last);
    assertRefused(WRONG_RECEIPT, () -> receipt(NODE.entry().setTime(-1)));
    assertRefused(WRONG_RECEIPT, () -> receipt(NODE.entry().setTime(last + 1)));
  }

  @Test
  void aTrailerWithNoCheckpointIsRefused() {
    assertFails(BAD_SIGNATURE, TRAILER.toBuilder().clearCheckpoint());
  }

  @Test
  void aStrangersCheckpointIsRefused() {
    assertFails(
        UNTRUSTED_KEY,
        TRAILER.toBuilder().setCheckpoint(STRANGER.trailer(NODE.entry()).getCheckpoint()));
  }

  @Test
  void aReceiptThatWasNeverLoggedIsRefused() {
    assertFails(NOT_IN_LOG, TRAILER.toBuilder().setCheckpoint(NODE.checkpoint(2)));
  }

  @Test
  void aReceiptWithNoProofOrAtAnotherIndexIsRefused() {
    assertFails(NOT_IN_LOG, TRAILER.toBuilder().clearInclusionProof());
    assertRefused(NOT_IN_LOG, () -> receipt(NODE.entry().setIndex(0)));
  }

  @Test
  void anotherLogOfTheRememberedSizeIsAFork() {
    assertRefused(LOG_FORKED, () -> verify(PARTS, PINNED.remembering(NODE.checkpoint(2))));
  }

  @Test
  void theRememberedLogOrOneOfAnotherSizeIsAccepted() {
    assertThat(List.of(TRAILER.getCheckpoint(), NODE.checkpoint(1), NODE.checkpoint(3)))
        .allSatisfy(
            note ->
                assertThat(verify(PARTS, PINNED.remembering(note)).node().checkpoint())
                    .isEqualTo(note));
  }

  @Test
  void aDamagedFileIsNamedAndShouldBeFetchedAgain() {
    Path file = file(PARTS.subList(0, 2));
    GramshareException failure =
        assertRefused(MALFORMED_RELEASE, () -> Verifier.verify(file, name -> PINNED));

    assertThat(failure.fields()).containsEntry("file", file.toString());
    assertThat(failure).hasMessageContaining(FETCH_AGAIN);
  }

  @Test
  void aSecondCopyIsNoCureForAMissingPinOrADistrustedKey() {
    Path file = file(PARTS);

    assertThat(
            assertRefused(
                NODE_NOT_PINNED, () -> Verifier.verify(file, new TrustStore(folder)::get)))
        .hasMessageNotContaining(FETCH_AGAIN);
    assertThat(
            assertRefused(
                DISTRUSTED_KEY,
                () -> Verifier.verify(file, name -> distrusting(NODE, NODE.card()))))
        .hasMessageNotContaining(FETCH_AGAIN);
  }

  @Test
  void aKindFromALaterVersionIsRefusedByName() {
    Envelope.Builder manifest =
        HEADER.getManifest().toBuilder()
            .setPayloadType("application/vnd.gramshare.manifest.later.v1+proto");
    Path file = file(NODE.parts(HEADER.toBuilder().setManifest(manifest).build(), TRAILER));
    GramshareException failure =
        assertRefused(UNKNOWN_KIND, () -> Verifier.verify(file, name -> PINNED));

    assertThat(failure.fields()).containsEntry("kind", "later.v1");
    assertThat(failure).hasMessageNotContaining(FETCH_AGAIN);
  }

  @Test
  void aFileThatCannotBeReadIsNotCalledForged() {
    assertRefused(FILE_ACCESS, () -> Verifier.verify(folder.resolve("none.gsr"), name -> PINNED));
  }

  @Test
  void aFaultInTheAnalystsHomeIsNotBlamedOnTheFile() {
    Path file = file(PARTS);
    GramshareException fault = WRONG_FILE.error("The record of trust is damaged.");

    assertThatThrownBy(
            () ->
                Verifier.verify(
                    file,
                    name -> {
                      throw fault;
                    }))
        .isSameAs(fault);
  }
}
