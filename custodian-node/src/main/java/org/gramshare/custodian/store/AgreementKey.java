package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Optional;
import org.bouncycastle.crypto.AsymmetricCipherKeyPair;
import org.bouncycastle.crypto.DataLengthException;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.agreement.X25519Agreement;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.hpke.HPKE;
import org.bouncycastle.crypto.params.HKDFParameters;
import org.bouncycastle.crypto.params.X25519PrivateKeyParameters;
import org.bouncycastle.crypto.params.X25519PublicKeyParameters;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.PrivateKeyInfoFactory;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.signing.KeyFile;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.v1.Sealed;

/**
 * The node's X25519 private key, with which it agrees masks and opens what is sealed to it.
 * Immutable.
 */
public final class AgreementKey {
  private final X25519PrivateKeyParameters secret;

  AgreementKey(X25519PrivateKeyParameters secret) {
    this.secret = secret;
  }

  /** A new random key. */
  public static AgreementKey generate() {
    return new AgreementKey(new X25519PrivateKeyParameters(new SecureRandom()));
  }

  /**
   * Reads a key file.
   *
   * @throws GramshareException if it holds no X25519 key, or the passphrase is missing or wrong
   */
  public static AgreementKey read(Path file, Passphrase passphrase) {
    try {
      if (PrivateKeyFactory.createKey(KeyFile.read(file, passphrase))
          instanceof X25519PrivateKeyParameters secret) {
        return new AgreementKey(secret);
      }
      throw WRONG_FILE
          .error(file + " is not an X25519 key. Restore it from a backup.")
          .with("file", file);
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    }
  }

  /**
   * Writes a key file that only its owner can read.
   *
   * @throws GramshareException if the file cannot be written, or the passphrase lost letters in
   *     decoding
   */
  public void write(Path file, Passphrase passphrase) {
    try {
      KeyFile.write(file, PrivateKeyInfoFactory.createPrivateKeyInfo(secret), passphrase);
    } catch (IOException e) {
      throw FileErrors.cannot("write", file, e);
    }
  }

  /** The public half. */
  public ByteString publicKey() {
    return ByteString.copyFrom(secret.generatePublicKey().getEncoded());
  }

  /**
   * 32 secret bytes that the holder of another key gets too: HKDF-SHA256 of their X25519 secret.
   * Empty if that key is of small order, so that anyone would get them.
   */
  public Optional<ByteString> agree(ByteString otherKey, ByteString salt, ByteString info) {
    X25519Agreement agreement = new X25519Agreement();
    agreement.init(secret);
    byte[] shared = new byte[agreement.getAgreementSize()];
    try {
      agreement.calculateAgreement(
          new X25519PublicKeyParameters(otherKey.toByteArray()), shared, 0);
    } catch (IllegalStateException smallOrder) {
      return Optional.empty();
    }
    HKDFBytesGenerator derivation = new HKDFBytesGenerator(new SHA256Digest());
    derivation.init(new HKDFParameters(shared, salt.toByteArray(), info.toByteArray()));
    byte[] key = new byte[32];
    derivation.generateBytes(key, 0, key.length);
    return Optional.of(ByteString.copyFrom(key));
  }

  /**
   * Seals bytes so that only the holder of a key can open them, and only with the same {@code
   * info}.
   */
  public static Sealed seal(ByteString publicKey, ByteString info, ByteString plain) {
    try {
      byte[][] parts =
          suite()
              .seal(
                  new X25519PublicKeyParameters(publicKey.toByteArray()),
                  info.toByteArray(),
                  new byte[0],
                  plain.toByteArray(),
                  null,
                  null,
                  null);
      return Sealed.newBuilder()
          .setCiphertext(UnsafeByteOperations.unsafeWrap(parts[0]))
          .setEncapsulatedKey(ByteString.copyFrom(parts[1]))
          .build();
    } catch (InvalidCipherTextException e) {
      throw new IllegalStateException("Sealing checks no ciphertext", e);
    }
  }

  /**
   * What was sealed to this key with this {@code info}. Empty if it was not, or was altered since.
   */
  public Optional<ByteString> open(Sealed sealed, ByteString info) {
    try {
      return Optional.of(
          UnsafeByteOperations.unsafeWrap(
              suite()
                  .open(
                      sealed.getEncapsulatedKey().toByteArray(),
                      new AsymmetricCipherKeyPair(secret.generatePublicKey(), secret),
                      info.toByteArray(),
                      new byte[0],
                      sealed.getCiphertext().toByteArray(),
                      null,
                      null,
                      null)));
    } catch (InvalidCipherTextException
        | IllegalArgumentException
        | IllegalStateException
        | DataLengthException e) {
      return Optional.empty();
    }
  }

  private static HPKE suite() {
    return new HPKE(
        HPKE.mode_base, HPKE.kem_X25519_SHA256, HPKE.kdf_HKDF_SHA256, HPKE.aead_CHACHA20_POLY1305);
  }
}
