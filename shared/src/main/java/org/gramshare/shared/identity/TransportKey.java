package org.gramshare.shared.identity;

import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Instant;
import java.util.Date;
import javax.net.ssl.KeyManagerFactory;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.KeyFile;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Passphrase;

/** An ECDSA P-256 key with its self-signed TLS certificate. */
public final class TransportKey {
  /** The DNS name in every node's certificate, for clients that insist on checking one. */
  public static final String NODE_HOST_NAME = "gramshare-node";

  /** The only protocol that either side speaks. */
  public static final String PROTOCOL = "TLSv1.3";

  private static final String SIGNATURE = "SHA256withECDSA";

  private final PrivateKey key;
  private final ByteString certificate;

  private TransportKey(PrivateKey key, ByteString certificate) {
    this.key = key;
    this.certificate = certificate;
  }

  /** A new key for a node. */
  public static TransportKey forNode(String name) {
    return generate(name, NODE_HOST_NAME);
  }

  /** A new key for an analyst. */
  public static TransportKey forAnalyst(String name) {
    return generate(name, "gramshare-analyst");
  }

  /** The certificate never expires (RFC 5280, 4.1.2.5): a pin or a grant ends trust, not a date. */
  private static TransportKey generate(String name, String hostName) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
      generator.initialize(new ECGenParameterSpec("secp256r1"));
      KeyPair pair = generator.generateKeyPair();
      X500Name subject = new X500Name("CN=" + name);
      byte[] der =
          new JcaX509v3CertificateBuilder(
                  subject,
                  new BigInteger(1, Nonces.fresh().toByteArray()),
                  Date.from(Instant.parse("2020-01-01T00:00:00Z")),
                  Date.from(Instant.parse("9999-12-31T23:59:59Z")),
                  subject,
                  pair.getPublic())
              .addExtension(
                  Extension.subjectAlternativeName,
                  false,
                  new GeneralNames(new GeneralName(GeneralName.dNSName, hostName)))
              .build(new JcaContentSignerBuilder(SIGNATURE).build(pair.getPrivate()))
              .getEncoded();
      return new TransportKey(pair.getPrivate(), ByteString.copyFrom(der));
    } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
      throw new IllegalStateException("Cannot make a P-256 certificate", e);
    }
  }

  /**
   * Reads the key that goes with a card's certificate.
   *
   * @throws GramshareException if the file holds no such key, or the passphrase is missing or wrong
   */
  public static TransportKey read(Path file, ByteString certificate, Passphrase passphrase) {
    try {
      PKCS8EncodedKeySpec spec =
          new PKCS8EncodedKeySpec(KeyFile.read(file, passphrase).getEncoded());
      return new TransportKey(KeyFactory.getInstance("EC").generatePrivate(spec), certificate);
    } catch (GeneralSecurityException | IOException e) {
      throw WRONG_FILE
          .error(file + " is not a P-256 key. Restore it from a backup.")
          .with("file", file)
          .because(e);
    }
  }

  /**
   * Writes a key file that only its owner can read.
   *
   * @throws GramshareException if the file cannot be written, or the passphrase lost letters in
   *     decoding
   */
  public void write(Path file, Passphrase passphrase) {
    KeyFile.write(file, PrivateKeyInfo.getInstance(key.getEncoded()), passphrase);
  }

  /** The certificate, as DER. */
  public ByteString certificate() {
    return certificate;
  }

  /**
   * The ECDSA signature of these bytes. Sign only through DSSE: what TLS 1.3 signs starts with 64
   * spaces, so neither can pass for the other.
   */
  public ByteString sign(ByteString message) {
    try {
      Signature signer = Signature.getInstance(SIGNATURE);
      signer.initSign(key);
      signer.update(message.toByteArray());
      return ByteString.copyFrom(signer.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Cannot sign with a P-256 key", e);
    }
  }

  /**
   * Returns only if the certificate's key made the signature.
   *
   * @throws GramshareException if it did not, or the certificate is damaged
   */
  public static void verify(ByteString certificate, ByteString message, ByteString signature) {
    try {
      Signature verifier = Signature.getInstance(SIGNATURE);
      verifier.initVerify(
          CertificateFactory.getInstance("X.509")
              .generateCertificate(certificate.newInput())
              .getPublicKey());
      verifier.update(message.toByteArray());
      if (!verifier.verify(signature.toByteArray())) {
        throw new SignatureException("It does not match");
      }
    } catch (GeneralSecurityException e) {
      throw BAD_SIGNATURE.error("The signature is not that of the card's key.").because(e);
    }
  }

  /**
   * Presents this key in a handshake.
   *
   * @throws GramshareException if the certificate is damaged
   */
  public KeyManagerFactory keyManagers() {
    try {
      Certificate[] chain = {
        CertificateFactory.getInstance("X.509").generateCertificate(certificate.newInput())
      };
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("key", key, new char[0], chain);
      KeyManagerFactory factory = KeyManagerFactory.getInstance("SunX509");
      factory.init(store, new char[0]);
      return factory;
    } catch (GeneralSecurityException | IOException e) {
      throw WRONG_FILE
          .error("The certificate in card.json is damaged. Restore it from a backup.")
          .because(e);
    }
  }
}
