package org.gramshare.custodian.spi;

import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Optional;

/**
 * Who may fetch what. A host platform that embeds the node supplies a bean of this type in place of
 * the node's own grants. Both methods are called on every request, from many threads, and must be
 * quick.
 */
public interface AccessDecisions {
  /** The analyst who holds this TLS certificate, or empty for a stranger, who cannot connect. */
  Optional<String> identify(X509Certificate certificate);

  /** The analyst's grants. The node still applies their expiry. */
  List<Grant> grants(String analyst);
}
