package org.gramshare.analyst.fetch;

import static org.gramshare.shared.Reason.UNKNOWN_ANALYST;
import static org.gramshare.shared.Reason.WRONG_NODE;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import org.gramshare.analyst.trust.Identity;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.identity.PinnedTrust;
import org.gramshare.shared.identity.TransportKey;

/**
 * Tells a wrong pin from a dead node. In TLS 1.3 a server rejects a client's certificate after the
 * client has begun to write, so gRPC may see only a reset. A second, silent connection sees the
 * alert.
 */
final class Handshake {
  private static final int PATIENCE_MILLIS = 3_000;

  private Handshake() {}

  /** The failure, if one side does not accept the other's certificate or a proxy declines. */
  static Optional<GramshareException> diagnose(NodeCard card, Route route, Identity identity) {
    try (Socket plain = route.connect(PATIENCE_MILLIS);
        SSLSocket socket =
            (SSLSocket)
                context(card, identity)
                    .getSocketFactory()
                    .createSocket(plain, TransportKey.NODE_HOST_NAME, route.node().port(), true)) {
      SSLParameters parameters = socket.getSSLParameters();
      parameters.setApplicationProtocols(new String[] {"h2"});
      socket.setSSLParameters(parameters);
      socket.startHandshake();
      socket.getInputStream().read();
      return Optional.empty();
    } catch (SSLException e) {
      if (e.getCause() instanceof PinnedTrust.NotPinnedException) {
        return Optional.of(
            WRONG_NODE
                .error(
                    "The node at %s is not the %s that you pinned. Check the address; if its keys changed, get its new card and run 'gramshare trust'."
                        .formatted(route, card.name()))
                .with("node", card.name()));
      }
      return TransportWording.peerRejectedCertificate(e)
          ? Optional.of(
              UNKNOWN_ANALYST
                  .error(
                      "%s does not know your card, so you have no grant there. Send its steward your card.json (%s), and ask for one."
                          .formatted(card.name(), identity.card().fingerprint()))
                  .with("node", card.name()))
          : Optional.empty();
    } catch (GramshareException declinedByProxy) {
      return Optional.of(declinedByProxy);
    } catch (IOException | GeneralSecurityException e) {
      return Optional.empty();
    }
  }

  private static SSLContext context(NodeCard card, Identity identity)
      throws GeneralSecurityException {
    SSLContext context = SSLContext.getInstance(TransportKey.PROTOCOL);
    context.init(
        identity.key().keyManagers().getKeyManagers(),
        new TrustManager[] {new PinnedTrust(card.certificate()::equals)},
        null);
    return context;
  }
}
