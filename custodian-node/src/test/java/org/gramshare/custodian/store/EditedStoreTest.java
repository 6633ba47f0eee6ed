package org.gramshare.custodian.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.custodian.Refusals.assertRefused;
import static org.gramshare.shared.Reason.ALTERED_SAMPLE;
import static org.gramshare.shared.Reason.DAMAGED_RECORDS;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Somebody who can write the database, but has no key, edits the home of {@link Homes#stored}. */
class EditedStoreTest {
  @TempDir Path folder;
  private NodeHome home;

  @BeforeEach
  void copy() throws IOException {
    home = Homes.stored(folder);
  }

  private void assertDamaged(Consumer<Ledger> use) {
    try (Ledger ledger = Homes.open(home)) {
      assertRefused(DAMAGED_RECORDS, () -> use.accept(ledger));
    }
  }

  private static StoredRelease release(Ledger ledger) {
    return ledger.read(
        transaction -> transaction.release(transaction.state().current("icu").orElseThrow()));
  }

  @Test
  void untouchedItVerifies() {
    try (Ledger ledger = Homes.open(home)) {
      assertThat(Homes.verify(ledger)).isEqualTo(9);
    }
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      a deleted revocation  | DELETE FROM entries WHERE id = 5
      a hidden revocation   | UPDATE entries SET is_change = 0 WHERE id = 5
      an edited grant       | UPDATE entries SET entry = CAST(replace(entry, 'trial', 'other') AS BLOB) WHERE id IN (3, 4)
      a grant for a revocation | UPDATE entries SET entry = (SELECT entry FROM entries WHERE id = 4) WHERE id = 5
      a moved revocation    | UPDATE entries SET id = 9 WHERE id = 5
      a replayed grant      | INSERT INTO entries SELECT 9, 1, entry FROM entries WHERE id = 4
      a fetch marked as a change | UPDATE entries SET is_change = 1 WHERE id = 7
      a garbled change      | UPDATE entries SET entry = x'ff' WHERE id = 3
      no head               | DELETE FROM head
      a garbled head        | UPDATE head SET envelope = x'ff'
      no hashes             | DELETE FROM subtrees
      other hashes          | UPDATE subtrees SET hash = zeroblob(32)
      """)
  void anEditOfWhatDecidesAccessIsNeitherActedOnNorSignedOver(String edit, String sql) {
    Homes.edit(home, sql);

    assertDamaged(Ledger::state);
    assertDamaged(ledger -> ledger.write(Transaction::signedCheckpoint));
  }

  @Test
  void aHeadThatAnotherKeySignedIsRefused() {
    try (Database database = Database.open(home.database())) {
      new AuditLog(database).seal(9, 7, SigningKey.generate());
    }

    assertDamaged(Ledger::state);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      no manifest           | DELETE FROM releases
      an empty manifest     | UPDATE releases SET manifest = x''
      a padded manifest     | UPDATE releases SET manifest = unhex(concat(hex(manifest), '7801'))
      other findings        | UPDATE releases SET findings = x''
      no chunk              | DELETE FROM chunks
      """)
  void anEditedReleaseIsNotServed(String edit, String sql) {
    Homes.edit(home, sql);

    assertDamaged(ledger -> ledger.chunk(release(ledger), 0));
  }

  @Test
  void anEditedChunkIsNotServed() {
    Homes.edit(home, "UPDATE chunks SET chunk = zeroblob(length(chunk))");

    try (Ledger ledger = Homes.open(home)) {
      assertRefused(ALTERED_SAMPLE, () -> ledger.chunk(release(ledger), 0));
    }
    assertDamaged(Homes::verify);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      a deleted fetch       | DELETE FROM entries WHERE id = 7
      a deleted last fetch  | DELETE FROM entries WHERE id = 8
      an edited fetch       | UPDATE entries SET entry = CAST(replace(entry, 'alice', 'alize') AS BLOB) WHERE id = 7
      an added fetch        | INSERT INTO entries SELECT 9, 0, entry FROM entries WHERE id = 8
      an entry before the first | INSERT INTO entries SELECT -1, 0, entry FROM entries WHERE id = 8
      an added hash         | INSERT INTO subtrees VALUES (1000000, zeroblob(32))
      an added release      | INSERT INTO releases SELECT 3, findings, manifest FROM releases
      an added chunk        | INSERT INTO chunks SELECT entry, 1, chunk FROM chunks
      """)
  void theAuditFindsAnyOtherEdit(String edit, String sql) {
    Homes.edit(home, sql);

    assertDamaged(Homes::verify);
  }
}
