package org.gramshare.custodian.spi;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;

/**
 * Who may fetch what. A host platform that embeds the node supplies a bean of this type in place of
 * the node's own grants.
 *
 * <p><b>What it sees.</b> Callers' certificates and names. It sees no release and no row.
 *
 * <p><b>Guarantees.</b> The node keeps no answer, so a revocation holds from the next request.
 * Whatever is granted, the node still applies expiry, withdrawal and the privacy policy, and logs a
 * fetch before it sends a byte. It does not log the host's grants, so the host keeps its own record
 * of them.
 *
 * <p><b>Threads.</b> One instance is called from many threads at once, and must answer quickly.
 * {@link #identify} runs in TLS handshakes, and {@link #grants} may run while the store is locked
 * for writing.
 *
 * <p><b>Failure.</b> An exception never lets anyone in. Each method says what becomes of it.
 *
 * <pre>{@code
 * public Optional<String> identify(X509Certificate certificate) {
 *   return Optional.ofNullable(namesByCertificate.get(certificate));
 * }
 *
 * public List<Grant> grants(String analyst) {
 *   return approved.stream().filter(grant -> grant.analyst().equals(analyst)).toList();
 * }
 * }</pre>
 */
public interface AccessDecisions {
  /**
   * The analyst who holds a TLS certificate. It is asked at each handshake and each request. If it
   * throws, the caller is taken for a stranger.
   *
   * @param certificate what the caller presents. No authority has vouched for it, and anyone can
   *     put any name in it, so compare the whole certificate with one that is known.
   * @return the name for the audit log and for {@link #grants}, or empty for a stranger, who cannot
   *     connect
   */
  Optional<String> identify(X509Certificate certificate);

  /**
   * An analyst's grants. They are asked for at each fetch and each listing. If it throws, the
   * caller is told only that the node has a fault, and the cause goes to the service's log.
   *
   * @param analyst a name that {@link #identify} returned
   * @return this analyst's grants and nobody else's, as the node does not compare the names.
   *     Expired ones may be among them.
   * @throws org.gramshare.shared.GramshareException of the kind {@code REFUSED}, to send its
   *     message to the caller. The audit log records no such refusal, so prefer to return no grant.
   */
  List<Grant> grants(String analyst);
}
