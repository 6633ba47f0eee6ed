package org.gramshare.shared.identity;

import com.google.protobuf.ByteString;
import java.net.Socket;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.function.Predicate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedTrustManager;

/**
 * Accepts a TLS peer only if its certificate is pinned. No authority, name or date has a say. It
 * extends the "extended" class because the JDK adds its own name check to any other.
 */
public final class PinnedTrust extends X509ExtendedTrustManager {
  private final Predicate<ByteString> pinned;

  /** Takes the test for a certificate's DER bytes, which runs at each handshake. */
  public PinnedTrust(Predicate<ByteString> pinned) {
    this.pinned = pinned;
  }

  /** The peer's certificate is not pinned. */
  public static final class NotPinnedException extends CertificateException {
    private static final long serialVersionUID = 1L;

    NotPinnedException() {
      super("The peer's certificate is not pinned");
    }
  }

  private void check(X509Certificate[] chain) throws CertificateException {
    if (chain.length == 0 || !pinned.test(ByteString.copyFrom(chain[0].getEncoded()))) {
      throw new NotPinnedException();
    }
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type) throws CertificateException {
    check(chain);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    check(chain);
  }

  @Override
  public void checkClientTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    check(chain);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type) throws CertificateException {
    check(chain);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, Socket socket)
      throws CertificateException {
    check(chain);
  }

  @Override
  public void checkServerTrusted(X509Certificate[] chain, String type, SSLEngine engine)
      throws CertificateException {
    check(chain);
  }

  /** None, so that a handshake does not tell a stranger who the analysts are. */
  @Override
  public X509Certificate[] getAcceptedIssuers() {
    return new X509Certificate[0];
  }
}
