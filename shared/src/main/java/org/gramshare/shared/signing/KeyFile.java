package org.gramshare.shared.signing;

import static org.gramshare.shared.Reason.WRONG_FILE;
import static org.gramshare.shared.Reason.WRONG_PASSPHRASE;

import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.util.io.pem.PemWriter;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.file.WholeFile;

/** A private key as PKCS #8 in PEM, with or without a passphrase. */
public final class KeyFile {
  private KeyFile() {}

  /**
   * Writes a key that only its owner can read.
   *
   * @throws GramshareException if the file cannot be written, or the passphrase lost letters in
   *     decoding
   */
  public static void write(Path file, PrivateKeyInfo key, Passphrase passphrase) {
    StringWriter text = new StringWriter();
    try (PemWriter pem = new PemWriter(text)) {
      pem.writeObject(
          new PKCS8Generator(
              key, passphrase.protectsNewKeys() ? KeyCipher.fresh(passphrase.forNewKey()) : null));
    } catch (IOException e) {
      throw new IllegalStateException("Cannot encode a private key", e);
    }
    WholeFile.writePrivate(file, text.toString());
  }

  /**
   * Reads a key, and asks for the passphrase only if the file has one.
   *
   * @throws GramshareException if the file cannot be read or holds no key, or the passphrase is
   *     missing or wrong
   */
  public static PrivateKeyInfo read(Path file, Passphrase passphrase) {
    Object content = parse(file);
    if (content instanceof PrivateKeyInfo plain) {
      return plain;
    }
    if (!(content instanceof PKCS8EncryptedPrivateKeyInfo encrypted)) {
      throw damaged(file);
    }
    return passphrase
        .unlock(secret -> decrypt(encrypted, secret))
        .orElseThrow(
            () ->
                WRONG_PASSPHRASE
                    .error("The passphrase does not open " + file + ". Check it, and try again.")
                    .with("file", file));
  }

  /**
   * Whether the file needs a passphrase.
   *
   * @throws GramshareException if the file cannot be read, or is damaged
   */
  public static boolean isProtected(Path file) {
    return parse(file) instanceof PKCS8EncryptedPrivateKeyInfo;
  }

  private static Object parse(Path file) {
    try (PEMParser parser = new PEMParser(new StringReader(text(file)))) {
      Object content = parser.readObject();
      if (content == null) {
        throw WRONG_FILE
            .error(file + " holds no key. Restore it from a backup.")
            .with("file", file);
      }
      return content;
    } catch (IOException e) {
      throw damaged(file).because(e);
    }
  }

  /** Any bytes can be read this way, so that only the file system can fail it. */
  private static String text(Path file) {
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  private static Optional<PrivateKeyInfo> decrypt(
      PKCS8EncryptedPrivateKeyInfo encrypted, char[] secret) {
    try {
      return Optional.of(
          encrypted.decryptPrivateKeyInfo(algorithm -> KeyCipher.of(algorithm, secret)));
    } catch (PKCSException e) {
      return Optional.empty();
    }
  }

  private static GramshareException damaged(Path file) {
    return WRONG_FILE.error(file + " is damaged. Restore it from a backup.").with("file", file);
  }
}
