package org.gramshare.example.host;

import jakarta.inject.Singleton;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.gramshare.custodian.spi.AccessDecisions;
import org.gramshare.custodian.spi.Grant;

/**
 * The platform's own records of who is approved for what. Being a bean, it replaces the node's
 * grants.
 */
@Singleton
public final class Approvals implements AccessDecisions {
  private final Map<X509Certificate, String> people = new ConcurrentHashMap<>();
  private final List<Grant> approved = new CopyOnWriteArrayList<>();

  /** Registers the certificate from an analyst's card. */
  public void register(String analyst, X509Certificate certificate) {
    people.put(certificate, analyst);
  }

  /** Records a committee's decision. */
  public void approve(Grant grant) {
    approved.add(grant);
  }

  @Override
  public Optional<String> identify(X509Certificate certificate) {
    return Optional.ofNullable(people.get(certificate));
  }

  @Override
  public List<Grant> grants(String analyst) {
    return approved.stream().filter(grant -> grant.analyst().equals(analyst)).toList();
  }
}
