package org.gramshare.custodian.node;

import static org.gramshare.shared.Reason.UNKNOWN_DATASET;
import static org.gramshare.shared.Reason.WOULD_OVERWRITE;
import static org.gramshare.shared.WarningReason.WEAK_KEYS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.custodian.policy.GramRule;
import org.gramshare.custodian.policy.Limit;
import org.gramshare.custodian.policy.Policy;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.custodian.store.AgreementKey;
import org.gramshare.custodian.store.Ledger;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.custodian.store.NodeState;
import org.gramshare.custodian.store.SigningKey;
import org.gramshare.custodian.store.StoredRelease;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Warning;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.KeyChain;
import org.gramshare.shared.identity.Names;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.identity.TransportKey;
import org.gramshare.shared.release.Manifest;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.text.JsonFile;
import org.gramshare.v1.LogEntry;

/** An open node. Safe for many threads, beside other processes on the same home. */
public final class Custodian implements AutoCloseable {
  private static final String SERVED = "served";

  private final Ledger ledger;

  /**
   * Opens a home, with an explicit passphrase and clock.
   *
   * @throws GramshareException if the folder is not a home, or is damaged
   */
  public Custodian(Path home, Passphrase passphrase, Clock clock) {
    this.ledger = Ledger.open(new NodeHome(home), passphrase, clock);
  }

  /**
   * Opens a home. A passphrase, if one is needed, comes from the environment or the terminal.
   *
   * @throws GramshareException if the folder is not a home, or is damaged
   */
  public static Custodian open(Path home) {
    return new Custodian(
        home, Passphrase.fromEnvironment(NodeHome.PASSPHRASE_VARIABLE), Clock.systemUTC());
  }

  /**
   * Makes a new home: keys, the default policy, the log and the public card.
   *
   * @throws GramshareException if no node can have that name, or the folder is taken or cannot be
   *     written
   */
  public static NodeCard init(Path folder, String name, Passphrase passphrase) {
    Names.check("a node", name);
    if (Files.exists(new NodeHome(folder).card())) {
      throw WOULD_OVERWRITE
          .error(folder + " is already a home, and its keys are kept. Give another --home.")
          .with("file", folder);
    }
    SigningKey signing = SigningKey.generate();
    TransportKey transport = TransportKey.forNode(name);
    AgreementKey agreement = AgreementKey.generate();
    NodeCard card =
        new NodeCard(
                name,
                transport.certificate(),
                new KeyChain(name, signing.verifyingKey(), List.of()))
            .withAgreementKey(agreement.publicKey(), signing);
    WholeFile.writePrivateFolder(
        folder,
        draft -> {
          NodeHome home = new NodeHome(draft);
          Files.createDirectory(home.keys());
          signing.write(home.signingKey(card), passphrase);
          transport.write(home.transportKey(card), passphrase);
          agreement.write(home.agreementKey(1), passphrase);
          WholeFile.write(home.policy(), Policy.defaults().toYaml());
          WholeFile.write(home.card(), JsonFile.format(card.toJson()));
          // SQLite keeps the permissions of an empty file, and gives them to its journal too.
          WholeFile.writePrivate(home.database(), "");
          Ledger.create(home, card, signing, Clock.systemUTC());
        });
    return card;
  }

  /** The node's card. */
  public NodeCard card() {
    return ledger.state().card();
  }

  /** What the steward should know about where this home is, and about the keys opened so far. */
  public List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    ledger.home().networkWarning().ifPresent(warnings::add);
    if (ledger.passphrase().openedWeakKey()) {
      warnings.add(
          WEAK_KEYS.warning(
              "The keys were made under a locale that could not read the passphrase, so any letters outside ASCII open them in place of the right ones. Run 'gramshare-node rotate-key' to protect them with the whole passphrase."));
    }
    return warnings;
  }

  /** Publishing. */
  public Publisher publisher() {
    return new Publisher(ledger);
  }

  /** Making and answering consortia's calls. */
  public Calls calls() {
    return new Calls(ledger);
  }

  /** Granting and revoking. */
  public Grants grants() {
    return new Grants(ledger);
  }

  /** Handing out releases, to whom the decisions allow. */
  public Deliveries deliveries(AccessDecisions decisions) {
    return new Deliveries(ledger, decisions);
  }

  /** The audit log. */
  public Audit audit() {
    return new Audit(ledger);
  }

  /** The keys, and backups of them and all else. */
  public Keys keys() {
    return new Keys(ledger);
  }

  /**
   * A release, whether it is served or why not, and how well its Gram matrix tells its members. A
   * private one has no such figure, and has 0.5.
   */
  public record Listing(Manifest manifest, String releaseId, String status, double gramAuc) {}

  /**
   * A warning for each release that is served only because the policy has no max-gram-auc.
   *
   * @throws GramshareException as {@link #releases} does
   */
  public List<Warning> unguardedReleases() {
    Policy policy = Policy.read(ledger.home().policy());
    return releases().stream()
        .filter(listing -> listing.status().equals(SERVED))
        .flatMap(
            listing ->
                GramRule.unguarded(listing.gramAuc(), policy).stream()
                    .map(warning -> warning.about("dataset", listing.manifest().dataset())))
        .toList();
  }

  /**
   * Every release ever made, oldest first.
   *
   * @throws GramshareException if the policy has a mistake, or a stored release is damaged
   */
  public List<Listing> releases() {
    Policy policy = Policy.read(ledger.home().policy());
    return ledger.read(
        transaction ->
            transaction.state().publishes().stream()
                .map(transaction::release)
                .map(
                    release ->
                        new Listing(
                            release.manifest(),
                            Sha256.hex(release.entry().getReleaseId()),
                            status(release, transaction.state(), policy),
                            release.measures().getOrDefault(Limit.MAX_GRAM_AUC.key(), 0.5)))
                .toList());
  }

  private static String status(StoredRelease release, NodeState state, Policy policy) {
    if (state.isWithdrawn(release.entry())) {
      return "withdrawn";
    }
    if (!state.current(release.entry().getDataset()).equals(Optional.of(release.entry()))) {
      return "superseded";
    }
    List<String> broken = policy.brokenBy(release.measures());
    return broken.isEmpty() ? SERVED : "not served: breaks " + String.join(", ", broken);
  }

  /**
   * Stops serving a dataset until a new version is published, and returns the version withdrawn.
   *
   * @throws GramshareException if no such dataset is being served
   */
  public int withdraw(String dataset) {
    return ledger.write(
        transaction -> {
          int version =
              transaction
                  .state()
                  .current(dataset)
                  .orElseThrow(
                      () ->
                          UNKNOWN_DATASET
                              .error(
                                  "No dataset '"
                                      + dataset
                                      + "' is being served. See 'gramshare-node list'.")
                              .with("dataset", dataset))
                  .getVersion();
          transaction.append(
              LogEntry.newBuilder()
                  .setEvent(LogEntry.Event.WITHDRAW)
                  .setDataset(dataset)
                  .setVersion(version));
          return version;
        });
  }

  @Override
  public void close() {
    ledger.close();
  }
}
