package org.gramshare.custodian.node;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.custodian.store.AgreementKey;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.custodian.store.SigningKey;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.signing.KeyFile;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.text.JsonFile;

/** Using, rotating and backing up the node's private keys. */
public final class Keys {
  private final Ledger ledger;
  private final NodeHome home;

  Keys(Ledger ledger) {
    this.ledger = ledger;
    this.home = ledger.home();
  }

  /**
   * The TLS key.
   *
   * @throws GramshareException if it cannot be read, or the passphrase does not open it
   */
  public TransportKey transport() {
    NodeCard card = ledger.state().card();
    return TransportKey.read(home.transportKey(card), card.certificate(), ledger.passphrase());
  }

  /**
   * Replaces the signing key with one that it endorses, and the agreement key. Protected keys stay
   * protected.
   *
   * @param transportToo whether the TLS key changes as well, so that analysts must pin the new card
   * @param protect whether to protect keys that have no passphrase yet
   * @throws GramshareException if the present keys cannot be opened, or the new ones written
   */
  public NodeCard rotate(boolean transportToo, boolean protect) {
    return home.exclusively(
        () -> {
          NodeCard old = ledger.state().card();
          SigningKey retiring = ledger.signingKey(old);
          Passphrase passphrase =
              protect || KeyFile.isProtected(home.signingKey(old))
                  ? ledger.passphrase().required()
                  : ledger.passphrase();
          SigningKey signing = SigningKey.generate();
          TransportKey transport = transportToo ? TransportKey.forNode(old.name()) : transport();
          AgreementKey agreement = AgreementKey.generate();
          NodeCard card =
              new NodeCard(
                      old.name(),
                      transport.certificate(),
                      old.chain()
                          .endorse(retiring, signing.verifyingKey(), transport.certificate()))
                  .withAgreementKey(agreement.publicKey(), signing);
          // The log entry is the switch. A crash on either side of it leaves a working home.
          signing.write(home.signingKey(card), passphrase);
          transport.write(home.transportKey(card), passphrase);
          agreement.write(home.agreementKey(card.chain().keys().size()), passphrase);
          agreementGenerations(old)
              .forEach(
                  generation ->
                      ledger
                          .agreementKey(generation)
                          .write(home.agreementKey(generation), passphrase));
          ledger.write(transaction -> transaction.changeKey(card, signing));
          WholeFile.write(home.card(), JsonFile.format(card.toJson()));
          deleteKeysBut(List.of(home.signingKey(card), home.transportKey(card)));
          ledger.passphrase().keysReplaced();
          return card;
        });
  }

  /**
   * The card, which first gains an agreement key if the home is older than those. Its fingerprint
   * stays.
   *
   * @throws GramshareException if the signing key cannot be opened, or the home written
   */
  public NodeCard cardForConsortia() {
    return home.exclusively(
        () -> {
          NodeCard old = ledger.state().card();
          if (old.agreement().isEmpty()) {
            SigningKey signing = ledger.signingKey(old);
            AgreementKey agreement = AgreementKey.generate();
            agreement.write(
                home.agreementKey(old.chain().keys().size()),
                KeyFile.isProtected(home.signingKey(old))
                    ? ledger.passphrase().required()
                    : ledger.passphrase());
            ledger.write(
                transaction ->
                    transaction.changeKey(
                        old.withAgreementKey(agreement.publicKey(), signing), signing));
          }
          NodeCard card = ledger.state().card();
          if (!NodeCard.read(home.card()).toJson().equals(card.toJson())) {
            WholeFile.write(home.card(), JsonFile.format(card.toJson()));
          }
          return card;
        });
  }

  private List<Integer> agreementGenerations(NodeCard card) {
    return IntStream.rangeClosed(1, card.chain().keys().size())
        .filter(generation -> Files.exists(home.agreementKey(generation)))
        .boxed()
        .toList();
  }

  private void deleteKeysBut(List<Path> current) {
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(home.keys(), "{signing,transport}-*.pem")) {
      for (Path file : files) {
        if (!current.contains(file)) {
          Files.delete(file);
        }
      }
    } catch (IOException e) {
      throw FileErrors.cannot("remove the retired keys in", home.keys(), e);
    }
  }

  /**
   * Copies the home, keys included, to a new folder, and verifies the copy. The node may be
   * serving.
   *
   * @throws GramshareException if the folder is taken or cannot be written, or the copy does not
   *     verify
   */
  public Checkpoint backUp(Path folder) {
    return home.exclusively(
        () -> {
          NodeCard card = ledger.state().card();
          List<Checkpoint> copied = new ArrayList<>();
          WholeFile.writePrivateFolder(
              folder,
              draft -> {
                NodeHome copy = new NodeHome(draft);
                Files.createDirectory(copy.keys());
                WholeFile.writePrivate(
                    copy.signingKey(card), Files.readString(home.signingKey(card)));
                WholeFile.writePrivate(
                    copy.transportKey(card), Files.readString(home.transportKey(card)));
                for (int generation : agreementGenerations(card)) {
                  WholeFile.writePrivate(
                      copy.agreementKey(generation),
                      Files.readString(home.agreementKey(generation)));
                }
                Files.copy(home.policy(), copy.policy());
                WholeFile.write(copy.card(), JsonFile.format(card.toJson()));
                WholeFile.writePrivate(copy.database(), "");
                ledger.copyDatabaseTo(copy.database());
                try (Custodian restored = Custodian.open(draft)) {
                  copied.add(restored.audit().verify(List.of()));
                }
              });
          return copied.get(0);
        });
  }
}
