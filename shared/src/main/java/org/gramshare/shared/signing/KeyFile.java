package org.gramshare.shared.signing;

import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Reason.WRONG_PASSPHRASE;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Optional;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.DERNull;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.nist.NISTObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.EncryptedPrivateKeyInfo;
import org.bouncycastle.asn1.pkcs.EncryptionScheme;
import org.bouncycastle.asn1.pkcs.KeyDerivationFunc;
import org.bouncycastle.asn1.pkcs.PBES2Parameters;
import org.bouncycastle.asn1.pkcs.PBKDF2Params;
import org.bouncycastle.asn1.pkcs.PKCSObjectIdentifiers;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;
import org.bouncycastle.util.io.pem.PemWriter;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.file.WholeFile;

/**
 * A private key as PKCS #8 in PEM, which OpenSSL also reads. With a passphrase it is PBES2:
 * PBKDF2-HMAC-SHA256 and AES-256-CBC.
 */
public final class KeyFile {
  private static final String PLAIN = "PRIVATE KEY";
  private static final String ENCRYPTED = "ENCRYPTED PRIVATE KEY";
  private static final int ITERATIONS = 600_000;

  private KeyFile() {}

  /** Writes a key that only its owner can read. */
  public static void write(Path file, byte[] pkcs8, Passphrase passphrase) {
    StringWriter text = new StringWriter();
    try (PemWriter pem = new PemWriter(text)) {
      pem.writeObject(
          passphrase.protectsNewKeys()
              ? new PemObject(ENCRYPTED, encrypt(pkcs8, passphrase))
              : new PemObject(PLAIN, pkcs8));
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalStateException("Cannot encode a private key", e);
    }
    WholeFile.writePrivate(file, text.toString());
  }

  /** The key's PKCS #8 bytes. */
  public static byte[] read(Path file, Passphrase passphrase) {
    PemObject pem = readPem(file);
    if (!pem.getType().equals(ENCRYPTED)) {
      return wellFormed(pem.getContent())
          .orElseThrow(
              () ->
                  WRONG_FILE
                      .error(file + " is damaged. Restore it from a backup.")
                      .with("file", file));
    }
    return passphrase
        .unlock(secret -> decrypt(pem.getContent(), secret).flatMap(KeyFile::wellFormed))
        .orElseThrow(
            () ->
                WRONG_PASSPHRASE
                    .error("The passphrase does not open " + file + ". Check it, and try again.")
                    .with("file", file));
  }

  private static Optional<byte[]> wellFormed(byte[] pkcs8) {
    try {
      return Optional.of(PrivateKeyInfo.getInstance(pkcs8).getEncoded());
    } catch (IOException | IllegalArgumentException | IllegalStateException e) {
      return Optional.empty();
    }
  }

  /** Whether the file needs a passphrase. */
  public static boolean isProtected(Path file) {
    return readPem(file).getType().equals(ENCRYPTED);
  }

  private static PemObject readPem(Path file) {
    try (PemReader reader = new PemReader(Files.newBufferedReader(file))) {
      PemObject pem = reader.readPemObject();
      if (pem == null) {
        throw WRONG_FILE
            .error(file + " holds no key. Restore it from a backup.")
            .with("file", file);
      }
      return pem;
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  private static byte[] encrypt(byte[] pkcs8, Passphrase passphrase)
      throws GeneralSecurityException, IOException {
    AlgorithmIdentifier hmac =
        new AlgorithmIdentifier(PKCSObjectIdentifiers.id_hmacWithSHA256, DERNull.INSTANCE);
    PBES2Parameters parameters =
        new PBES2Parameters(
            new KeyDerivationFunc(
                PKCSObjectIdentifiers.id_PBKDF2,
                new PBKDF2Params(Nonces.fresh().toByteArray(), ITERATIONS, hmac)),
            new EncryptionScheme(
                NISTObjectIdentifiers.id_aes256_CBC,
                new DEROctetString(Nonces.fresh().toByteArray())));
    return new EncryptedPrivateKeyInfo(
            new AlgorithmIdentifier(PKCSObjectIdentifiers.id_PBES2, parameters),
            cipher(Cipher.ENCRYPT_MODE, parameters, passphrase.forNewKey()).doFinal(pkcs8))
        .getEncoded();
  }

  private static Optional<byte[]> decrypt(byte[] der, char[] secret) {
    try {
      EncryptedPrivateKeyInfo info = EncryptedPrivateKeyInfo.getInstance(der);
      PBES2Parameters parameters =
          PBES2Parameters.getInstance(info.getEncryptionAlgorithm().getParameters());
      return Optional.of(
          cipher(Cipher.DECRYPT_MODE, parameters, secret).doFinal(info.getEncryptedData()));
    } catch (GeneralSecurityException | IllegalArgumentException | IllegalStateException e) {
      return Optional.empty();
    }
  }

  private static Cipher cipher(int mode, PBES2Parameters parameters, char[] secret)
      throws GeneralSecurityException {
    PBKDF2Params kdf = PBKDF2Params.getInstance(parameters.getKeyDerivationFunc().getParameters());
    PBEKeySpec spec =
        new PBEKeySpec(secret, kdf.getSalt(), kdf.getIterationCount().intValue(), 256);
    byte[] key =
        SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256").generateSecret(spec).getEncoded();
    byte[] iv =
        ASN1OctetString.getInstance(parameters.getEncryptionScheme().getParameters()).getOctets();
    Cipher cipher = Cipher.getInstance("AES/CBC/PKCS5Padding");
    cipher.init(mode, new SecretKeySpec(key, "AES"), new IvParameterSpec(iv));
    return cipher;
  }
}
