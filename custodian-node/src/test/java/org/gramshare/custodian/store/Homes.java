package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.NO_PASSPHRASE;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.KeyChain;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.Passphrase;

/** Nodes' homes for tests, and edits to them behind the store's back. */
final class Homes {
  static final Passphrase NO_PASSPHRASE = Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET");
  static final Instant NOW = Instant.parse("2027-01-01T00:00:00Z");
  private static final Clock CLOCK = Clock.fixed(NOW, ZoneOffset.UTC);

  private Homes() {}

  /** A home whose log has one entry, its card. */
  static NodeHome create(Path folder) throws IOException {
    NodeHome home = new NodeHome(folder);
    SigningKey key = SigningKey.generate();
    NodeCard card = card(key);
    Files.createDirectories(home.keys());
    key.write(home.signingKey(card), NO_PASSPHRASE);
    writeCard(home, card);
    Ledger.create(home, card, key, CLOCK);
    return home;
  }

  /**
   * A copy of the home that version 0.1 stored. Of its nine entries, 2 publishes "icu", 3 and 4
   * grant it, 5 revokes a grant, 6 changes the key, and 7 and 8 are fetches.
   */
  static NodeHome stored(Path folder) throws IOException {
    Path original = Path.of(System.getProperty("gramshare.root"), "testdata/stored/0.1/node");
    Files.createDirectory(folder.resolve("keys"));
    for (String name : List.of("card.json", "node.db", "keys/signing-2.pem")) {
      Files.write(folder.resolve(name), Files.readAllBytes(original.resolve(name)));
    }
    return new NodeHome(folder);
  }

  static NodeCard card(SigningKey key) {
    return new NodeCard(
        "site-a", ByteString.EMPTY, new KeyChain("site-a", key.verifyingKey(), List.of()));
  }

  /** The card after one key has endorsed another. */
  static NodeCard rotated(NodeCard card, SigningKey current, SigningKey next) {
    return new NodeCard(
        card.name(),
        card.certificate(),
        card.chain().endorse(current, next.verifyingKey(), card.certificate()));
  }

  static void writeCard(NodeHome home, NodeCard card) {
    WholeFile.write(home.card(), card.toJson().toString());
  }

  static Ledger open(NodeHome home) {
    return Ledger.open(home, NO_PASSPHRASE, CLOCK);
  }

  static void edit(NodeHome home, String sql, Object... parameters) {
    try (Database database = Database.open(home.database())) {
      database.update(sql, parameters);
    }
  }

  /** Checks the whole store, and returns the size of its log. */
  static long verify(Ledger ledger) {
    return ledger.read(
        transaction -> {
          transaction.verifyAll();
          return transaction.checkpoint().size();
        });
  }
}
