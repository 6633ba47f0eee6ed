package org.gramshare.shared.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Refusals.assertRefused;

import java.net.Socket;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509KeyManager;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.gramshare.shared.signing.Passphrase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PinnedTlsTest {
  private static final Passphrase NONE = Passphrase.fromEnvironment("GRAMSHARE_TEST_UNSET");
  private static final TransportKey NODE = TransportKey.forNode("site-a");
  private static final TransportKey NAMESAKE = TransportKey.forNode("site-a");
  private static final PinnedTrust TRUST = new PinnedTrust(NODE.certificate()::equals);

  @TempDir Path folder;

  private static X509Certificate certificate(TransportKey key) throws CertificateException {
    return (X509Certificate)
        CertificateFactory.getInstance("X.509").generateCertificate(key.certificate().newInput());
  }

  private static X509KeyManager presented(TransportKey key) {
    return (X509KeyManager) key.keyManagers().getKeyManagers()[0];
  }

  /** Every way in which the JDK may ask. */
  private static List<ThrowingCallable> checks(X509Certificate... chain) {
    return List.of(
        () -> TRUST.checkClientTrusted(chain, "EC"),
        () -> TRUST.checkClientTrusted(chain, "EC", (Socket) null),
        () -> TRUST.checkClientTrusted(chain, "EC", (SSLEngine) null),
        () -> TRUST.checkServerTrusted(chain, "EC"),
        () -> TRUST.checkServerTrusted(chain, "EC", (Socket) null),
        () -> TRUST.checkServerTrusted(chain, "EC", (SSLEngine) null));
  }

  private static void assertNotPinned(X509Certificate... chain) {
    checks(chain)
        .forEach(
            check -> assertThatThrownBy(check).isInstanceOf(PinnedTrust.NotPinnedException.class));
  }

  @Test
  void aPinnedCertificateIsAccepted() throws CertificateException {
    checks(certificate(NODE)).forEach(check -> assertThatNoException().isThrownBy(check));
  }

  @Test
  void anotherKeyWithTheSameNameIsRefused() throws CertificateException {
    assertNotPinned(certificate(NAMESAKE));
  }

  @Test
  void aPinnedCertificateFurtherUpTheChainDoesNotCount() throws CertificateException {
    assertNotPinned(certificate(NAMESAKE), certificate(NODE));
  }

  @Test
  void aPeerWithNoCertificateIsRefused() {
    assertNotPinned();
  }

  @Test
  void aStrangerIsNotToldWhoIsKnown() {
    assertThat(TRUST.getAcceptedIssuers()).isEmpty();
  }

  @Test
  void aNodesCertificateIsSelfSignedAndNeverExpires() throws CertificateException {
    X509Certificate certificate = certificate(NODE);

    assertThatNoException().isThrownBy(() -> certificate.verify(certificate.getPublicKey()));
    assertThat(certificate.getSubjectX500Principal().getName()).isEqualTo("CN=site-a");
    assertThat(certificate.getSubjectAlternativeNames())
        .containsExactly(List.of(2, "gramshare-node"));
    assertThat(certificate.getNotAfter()).isEqualTo(Instant.parse("9999-12-31T23:59:59Z"));
  }

  @Test
  void aKeyIsReadBackFromItsFile() {
    NODE.write(folder.resolve("key.pem"), NONE);
    TransportKey read = TransportKey.read(folder.resolve("key.pem"), NODE.certificate(), NONE);

    assertThat(presented(read).getPrivateKey("key"))
        .isNotNull()
        .isEqualTo(presented(NODE).getPrivateKey("key"));
  }

  @Test
  void aSigningKeyIsNotATlsKey() {
    Path file =
        Path.of(
            System.getProperty("gramshare.root"), "testdata/stored/0.1/node/keys/signing-2.pem");

    assertRefused(WRONG_FILE, () -> TransportKey.read(file, NODE.certificate(), NONE));
  }

  @Test
  void aDamagedCertificateIsRefused() {
    NODE.write(folder.resolve("key.pem"), NONE);
    TransportKey read =
        TransportKey.read(folder.resolve("key.pem"), NODE.certificate().substring(1), NONE);

    assertRefused(WRONG_FILE, read::keyManagers);
  }
}
