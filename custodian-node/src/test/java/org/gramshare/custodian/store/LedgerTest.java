package org.gramshare.custodian.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.gramshare.custodian.Refusals.assertRefused;
import static org.gramshare.shared.Reason.ACCESS_DENIED;
import static org.gramshare.shared.Reason.DAMAGED_RECORDS;
import static org.gramshare.shared.Reason.FILE_ACCESS;
import static org.gramshare.shared.Reason.NEWER_FORMAT;
import static org.gramshare.shared.Reason.NOT_A_HOME;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.gramshare.custodian.Tables;
import org.gramshare.custodian.policy.ApprovedRelease;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.spi.Grant;
import org.gramshare.shared.Reason;
import org.gramshare.shared.identity.AnalystCard;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.release.SampleChunks;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.LogEntry;
import org.gramshare.v1.ReleasePart;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LedgerTest {
  private static final AnalystCard ALICE =
      new AnalystCard("alice", ByteString.copyFromUtf8("alice"));

  @TempDir Path folder;
  private NodeHome home;
  private Ledger ledger;

  @BeforeEach
  void open() throws IOException {
    home = Homes.create(folder);
    ledger = Homes.open(home);
  }

  @AfterEach
  void close() {
    ledger.close();
  }

  private static LogEntry.Builder entry(LogEntry.Event event, String study) {
    return LogEntry.newBuilder()
        .setEvent(event)
        .setAnalyst("alice")
        .setStudy(study)
        .setDataset("icu")
        .setCard(ALICE.toJson().toString());
  }

  private static LogEntry.Builder fetch() {
    return entry(LogEntry.Event.FETCH, "trial");
  }

  private LogEntry append(LogEntry.Builder entry) {
    return ledger.write(transaction -> transaction.append(entry));
  }

  private void assertUnusable(Reason reason) {
    assertRefused(
        reason,
        () -> {
          try (Ledger reopened = Homes.open(home)) {
            reopened.write(transaction -> transaction.append(fetch()));
          }
        });
  }

  @Test
  void anEntryGetsItsNodeItsPlaceItsTimeAndASaltOfItsOwn() {
    LogEntry first = append(fetch());
    LogEntry second = append(fetch());

    assertThat(second.getNode()).isEqualTo("site-a");
    assertThat(second.getIndex()).isEqualTo(2);
    assertThat(second.getTime()).isEqualTo(Homes.NOW.getEpochSecond());
    assertThat(second.getSalt()).hasSize(16).isNotEqualTo(first.getSalt());
  }

  @Test
  void aReceiptProvesItsEntryToAnAnalyst() {
    List<VerifyingKey> keys = NodeCard.read(home.card()).chain().keys();
    LogEntry entry = append(fetch());
    append(fetch());
    ReleasePart.Trailer trailer = ledger.read(transaction -> transaction.receipt(entry));
    Checkpoint log = Checkpoint.open(trailer.getCheckpoint(), "site-a", keys);

    assertThat(Dsse.RECEIPT.open(trailer.getReceipt(), keys, LogEntry.parser())).isEqualTo(entry);
    assertThatNoException()
        .isThrownBy(
            () -> log.verifyInclusion(entry.toByteString(), 1, trailer.getInclusionProofList()));
  }

  @Test
  void aTransactionThatFailsLeavesNothing() {
    assertRefused(
        ACCESS_DENIED,
        () ->
            ledger.write(
                transaction -> {
                  transaction.append(entry(LogEntry.Event.GRANT, "trial"));
                  throw ACCESS_DENIED.error("No.");
                }));

    assertThat(ledger.state().grants()).isEmpty();
    assertThat(Homes.verify(ledger)).isEqualTo(1);
  }

  @Test
  void twoWritersMakeOneLog() {
    try (Ledger other = Homes.open(home)) {
      CompletableFuture<Void> beside =
          CompletableFuture.runAsync(
              () ->
                  IntStream.range(0, 10)
                      .forEach(unused -> other.write(transaction -> transaction.append(fetch()))));
      IntStream.range(0, 10).forEach(unused -> append(fetch()));
      beside.join();
    }

    assertThat(Homes.verify(ledger)).isEqualTo(21);
  }

  @Test
  void aRevocationElsewhereIsSeenAtOnceAndEndsOnlyItsOwnGrant() {
    append(entry(LogEntry.Event.GRANT, "trial"));
    append(entry(LogEntry.Event.GRANT, "other"));
    NodeState before = ledger.state();
    try (Ledger other = Homes.open(home)) {
      other.write(transaction -> transaction.append(entry(LogEntry.Event.REVOKE, "trial")));
    }

    assertThat(ledger.state().grantsOf("alice")).extracting(Grant::study).containsExactly("other");
    assertThat(before.grants()).hasSize(2);
  }

  @Test
  void aSecondGrantReplacesTheFirst() {
    append(entry(LogEntry.Event.GRANT, "trial"));
    append(entry(LogEntry.Event.GRANT, "trial").setExpires("2027-12-31"));

    assertThat(ledger.state().grants())
        .containsExactly(
            new Grant("alice", "trial", "icu", Optional.of(LocalDate.of(2027, 12, 31))));
    assertThat(ledger.state().holder(ALICE.certificate())).contains(ALICE);
    assertThat(ledger.state().holder(ByteString.EMPTY)).isEmpty();
  }

  @Test
  void aPolicyIsLoggedOnlyWhenItChanges() {
    for (int i = 0; i < 2; i++) {
      ledger.write(
          transaction -> {
            transaction.notePolicy(Policy.defaults());
            return true;
          });
    }

    assertThat(Homes.verify(ledger)).isEqualTo(2);
  }

  @Test
  void aWithdrawalHoldsUntilTheNextVersion() {
    ApprovedRelease release = Tables.release(Tables.draft(Tables.patients(400, 1), ""));
    ledger.write(
        transaction ->
            transaction.publish(release, new Circumstances(Optional.empty(), List.of())));
    append(entry(LogEntry.Event.WITHDRAW, "").setVersion(1));
    assertThat(ledger.state().current("icu")).isEmpty();

    ledger.write(
        transaction ->
            transaction.publish(release, new Circumstances(Optional.empty(), List.of())));
    LogEntry current = ledger.state().current("icu").orElseThrow();
    StoredRelease stored = ledger.read(transaction -> transaction.release(current));

    assertThat(stored.manifest().version()).isEqualTo(2);
    assertThat(stored.measures()).isEqualTo(release.measures());
    assertThat(ledger.chunk(stored, 0)).isEqualTo(SampleChunks.encode(release.sample()).get(0));
  }

  @Test
  void aKeyChangeHoldsThoughTheCardOnDiskIsStillTheOldOne() {
    NodeCard old = ledger.state().card();
    SigningKey next = SigningKey.generate();
    NodeCard card = Homes.rotated(old, ledger.signingKey(old), next);
    ledger.write(transaction -> transaction.changeKey(card, next));

    try (Ledger reopened = Homes.open(home)) {
      assertThat(reopened.state().card().fingerprint()).isEqualTo(card.fingerprint());
    }
  }

  @Test
  void aKeyChangeThatWasNotEndorsedIsRefused() {
    SigningKey stranger = SigningKey.generate();
    ledger.write(transaction -> transaction.changeKey(Homes.card(stranger), stranger));

    assertUnusable(DAMAGED_RECORDS);
  }

  @Test
  void aLogOlderThanTheCardIsRefused() {
    NodeCard old = ledger.state().card();
    Homes.writeCard(home, Homes.rotated(old, ledger.signingKey(old), SigningKey.generate()));

    assertUnusable(DAMAGED_RECORDS);
  }

  @Test
  void anotherNodesLogIsRefused() {
    Homes.writeCard(home, Homes.card(SigningKey.generate()));

    assertUnusable(DAMAGED_RECORDS);
  }

  @Test
  void aKeyThatIsNotTheCardsSignsNothing() {
    SigningKey.generate().write(home.signingKey(ledger.state().card()), Homes.NO_PASSPHRASE);

    assertUnusable(DAMAGED_RECORDS);
  }

  @Test
  void readingNeedsNoKeyAndWritingDoes() throws IOException {
    Files.delete(home.signingKey(ledger.state().card()));

    assertThat(Homes.verify(ledger)).isEqualTo(1);
    assertUnusable(FILE_ACCESS);
  }

  @Test
  void aDatabaseOfANewerVersionIsRefused() {
    Homes.edit(home, "PRAGMA user_version = 99");

    assertUnusable(NEWER_FORMAT);
  }

  @Test
  void aFileThatIsNoDatabaseIsRefused() throws IOException {
    ledger.close();
    Files.writeString(home.database(), "text ".repeat(1_000));

    assertUnusable(DAMAGED_RECORDS);
  }

  @Test
  void aFolderWithNoDatabaseIsNoHome() {
    assertRefused(NOT_A_HOME, () -> Homes.open(new NodeHome(folder.resolve("keys"))));
  }
}
