package org.gramshare.custodian.store;

import static org.gramshare.shared.Reason.WRONG_FILE;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import org.bouncycastle.crypto.params.Ed25519PrivateKeyParameters;
import org.bouncycastle.crypto.signers.Ed25519Signer;
import org.bouncycastle.crypto.util.PrivateKeyFactory;
import org.bouncycastle.crypto.util.PrivateKeyInfoFactory;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.FileErrors;
import org.gramshare.shared.signing.KeyFile;
import org.gramshare.shared.signing.Passphrase;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;

/** The node's Ed25519 private key. Immutable and safe to share between threads. */
public final class SigningKey implements Signer {
  private final Ed25519PrivateKeyParameters secret;
  private final VerifyingKey verifyingKey;

  SigningKey(Ed25519PrivateKeyParameters secret) {
    this.secret = secret;
    this.verifyingKey =
        new VerifyingKey(ByteString.copyFrom(secret.generatePublicKey().getEncoded()));
  }

  /** A new random key. */
  public static SigningKey generate() {
    return new SigningKey(new Ed25519PrivateKeyParameters(new SecureRandom()));
  }

  /**
   * Reads a key file.
   *
   * @throws GramshareException if it holds no Ed25519 key, or the passphrase is missing or wrong
   */
  public static SigningKey read(Path file, Passphrase passphrase) {
    try {
      if (PrivateKeyFactory.createKey(KeyFile.read(file, passphrase))
          instanceof Ed25519PrivateKeyParameters secret) {
        return new SigningKey(secret);
      }
      throw WRONG_FILE
          .error(file + " is not an Ed25519 key. Restore it from a backup.")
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

  @Override
  public VerifyingKey verifyingKey() {
    return verifyingKey;
  }

  @Override
  public ByteString sign(ByteString message) {
    Ed25519Signer signer = new Ed25519Signer();
    signer.init(true, secret);
    signer.update(message.toByteArray(), 0, message.size());
    return ByteString.copyFrom(signer.generateSignature());
  }
}
