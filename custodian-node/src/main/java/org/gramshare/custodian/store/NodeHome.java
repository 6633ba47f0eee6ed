package org.gramshare.custodian.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.file.FileLocks;
import org.gramshare.shared.identity.NodeCard;

/** The files in a node's home. */
public record NodeHome(Path folder) {
  /** The variable that holds the passphrase of the node's keys. */
  public static final String PASSPHRASE_VARIABLE = "GRAMSHARE_NODE_PASSPHRASE";

  /** The public card. */
  public Path card() {
    return folder.resolve("card.json");
  }

  /** The privacy policy. */
  public Path policy() {
    return folder.resolve("policy.yaml");
  }

  /** The database. */
  public Path database() {
    return folder.resolve("node.db");
  }

  /** The folder of private keys. */
  public Path keys() {
    return folder.resolve("keys");
  }

  /** The signing key of a card. Each generation has its own file, so a rotation cannot lose one. */
  public Path signingKey(NodeCard card) {
    return keys().resolve("signing-" + card.chain().keys().size() + ".pem");
  }

  /** The TLS key of a card. */
  public Path transportKey(NodeCard card) {
    return keys().resolve("transport-" + card.chain().keys().size() + ".pem");
  }

  /**
   * The agreement key of the card with so many signing keys. A retired one is kept, since what the
   * node has contributed is sealed to it.
   */
  public Path agreementKey(int generation) {
    return keys().resolve("agreement-" + generation + ".pem");
  }

  /** A warning, if the database is written on a network file system. */
  public Optional<Warning> networkWarning() {
    return Files.isWritable(database()) ? NetworkFileSystems.warning(folder) : Optional.empty();
  }

  /**
   * Runs work that no other publish, key change or backup may overlap, in any process.
   *
   * @throws GramshareException if the lock file cannot be made or locked
   */
  public <T> T exclusively(Supplier<T> work) {
    return FileLocks.holding(folder.resolve("steward.lock"), work);
  }
}
