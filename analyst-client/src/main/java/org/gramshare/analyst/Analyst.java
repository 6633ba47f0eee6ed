package org.gramshare.analyst;

import static org.gramshare.shared.Reason.BAD_OPTION;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gramshare.analyst.fetch.NodeClient;
import org.gramshare.analyst.trust.Address;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.analyst.verify.Release;
import org.gramshare.analyst.verify.Roster;
import org.gramshare.analyst.verify.Verifier;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.GsrFile;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.ReleasePart;
import org.jspecify.annotations.Nullable;

/**
 * An analyst's home, open for fetching and verifying. Safe for many threads. Every failure is a
 * {@link GramshareException}.
 *
 * <pre>{@code
 * try (var analyst = Analyst.open(home)) {
 *   var a = analyst.fetch("site-a", "icu", "sepsis-2027");
 *   var b = analyst.fetch("site-b", "icu", "sepsis-2027");
 *   Fit fit = Glm.of("sepsis ~ age + hr", Family.binomial()).fit(a, b);
 *   System.out.println(fit.summary());
 * }
 * }</pre>
 */
public final class Analyst implements AutoCloseable {
  private final Path home;
  private final Passphrase passphrase;
  private final TrustStore trust;
  private volatile Duration timeout = Duration.ofMinutes(10);
  private @Nullable NodeClient client;

  /**
   * A dataset that may be fetched.
   *
   * @param node the node that serves it
   * @param name its name
   * @param version the version being served
   * @param study the study that it is granted for
   * @param expires the grant's last day (UTC) as yyyy-mm-dd, or empty text
   */
  public record Dataset(String node, String name, int version, String study, String expires) {}

  private Analyst(Path home, Passphrase passphrase) {
    Identity.card(home);
    this.home = home;
    this.passphrase = passphrase;
    this.trust = new TrustStore(home);
  }

  /**
   * Makes a new home with a key and a public card.json, and opens it. GRAMSHARE_PASSPHRASE protects
   * the key, if it is set.
   *
   * @throws GramshareException if the name is not allowed, or the folder is in use or cannot be
   *     written
   */
  public static Analyst init(Path home, String name) {
    Identity.create(home, name, Passphrase.fromEnvironment(Identity.PASSPHRASE_VARIABLE));
    return open(home);
  }

  /**
   * Opens a home. A protected key takes its passphrase from GRAMSHARE_PASSPHRASE, or the terminal.
   *
   * @throws GramshareException if the folder is not an analyst's home
   */
  public static Analyst open(Path home) {
    return new Analyst(home, Passphrase.fromEnvironment(Identity.PASSPHRASE_VARIABLE));
  }

  /**
   * Opens a home whose key is protected.
   *
   * @throws GramshareException if the folder is not an analyst's home. A wrong passphrase shows
   *     only when a node is first called.
   */
  public static Analyst open(Path home, char[] passphrase) {
    return new Analyst(home, Passphrase.of(passphrase));
  }

  /**
   * Sets how long one fetch may take, by default ten minutes, and returns this analyst.
   *
   * @throws GramshareException unless it is above zero and at most a year
   */
  public Analyst timeout(Duration limit) {
    if (limit.isNegative() || limit.isZero() || limit.toDays() > 365) {
      throw BAD_OPTION.error("The timeout must be above zero, and under a year.");
    }
    timeout = limit;
    return this;
  }

  /**
   * Pins a node's card, for files alone, and returns the fingerprint to compare with its steward's.
   *
   * @throws GramshareException if the card is unreadable or damaged, or another card is pinned for
   *     the node and did not endorse this one
   */
  public String trust(Path card) {
    return trust.pin(NodeCard.read(card), Optional.empty(), false, false).card().fingerprint();
  }

  /**
   * Pins a node's card with its HOST:PORT, and returns the fingerprint to compare with its
   * steward's.
   *
   * @throws GramshareException if the card is unreadable or damaged, the address is malformed, or
   *     another card is pinned for the node and did not endorse this one
   */
  public String trust(Path card, String address) {
    return trust
        .pin(NodeCard.read(card), Optional.of(Address.parse(address)), false, false)
        .card()
        .fingerprint();
  }

  /**
   * Stops accepting anything signed by a key. Returns the pinned nodes that have it.
   *
   * @throws GramshareException if it is no fingerprint, or the home cannot be written
   */
  public List<String> distrust(String fingerprint) {
    return trust.distrust(fingerprint);
  }

  /**
   * The pinned nodes that have an address.
   *
   * @throws GramshareException if a record in the home is damaged
   */
  public List<String> nodes() {
    return trust.all().stream()
        .filter(node -> node.address().isPresent())
        .map(PinnedNode::name)
        .toList();
  }

  /**
   * What may be fetched from a node.
   *
   * @throws GramshareException of the kind {@code UNREACHABLE} if the node is down or busy; {@code
   *     REFUSED} if it does not know this analyst; {@code UNVERIFIED} if it is not pinned, or its
   *     keys or its log do not check out; or {@code BAD_INPUT} if it has no address, or the
   *     analyst's key does not open
   */
  public List<Dataset> datasets(String node) {
    return client().datasets(node, timeout).stream()
        .map(
            found ->
                new Dataset(
                    node,
                    found.getName(),
                    found.getVersion(),
                    found.getStudy(),
                    found.getExpires()))
        .toList();
  }

  /**
   * Fetches and verifies the newest release of a dataset. The node logs it.
   *
   * @throws GramshareException as {@link #datasets} does; also {@code REFUSED} if there is no
   *     grant, and {@code UNVERIFIED} if the release fails a check or is of a kind that this
   *     version does not read
   */
  public Release fetch(String node, String dataset, String study) {
    return client().fetch(node, dataset, study, timeout, part -> {});
  }

  /**
   * The same, and keeps it as a .gsr file, which appears only if all is well.
   *
   * @throws GramshareException as {@link #fetch(String, String, String)} does, or if the file
   *     cannot be written
   */
  public Release fetch(String node, String dataset, String study, Path file) {
    List<Release> fetched = new ArrayList<>();
    WholeFile.write(
        file,
        out -> {
          GsrFile.start(out);
          fetched.add(
              client().fetch(node, dataset, study, timeout, part -> append(out, part, file)));
        });
    return fetched.get(0);
  }

  private static void append(OutputStream out, ReleasePart part, Path file) {
    try {
      GsrFile.append(out, part);
    } catch (IOException e) {
      throw FileErrors.cannot("write", file, e);
    }
  }

  /**
   * Reads a .gsr file and verifies it against the pinned cards, with no network.
   *
   * @throws GramshareException of the kind {@code UNVERIFIED} if its node is not pinned, it fails a
   *     check, or it is of a kind that this version does not read; or {@code BAD_INPUT} if it
   *     cannot be read
   */
  public Release verify(Path file) {
    Release release = Verifier.verify(file, trust::get).release();
    Roster.check(release, trust);
    return release;
  }

  /**
   * Those of a consortium's members whose cards are pinned, so that their statements are known to
   * be their own.
   *
   * @throws GramshareException if a record in the home is damaged
   */
  @Internal
  public List<String> pinnedMembers(Release release) {
    return Roster.check(release, trust);
  }

  private synchronized NodeClient client() {
    if (client == null) {
      client = new NodeClient(trust, Identity.read(home, passphrase));
    }
    return client;
  }

  @Override
  public synchronized void close() {
    if (client != null) {
      client.close();
    }
  }
}
