package org.gramshare.shared.signing;

import static org.gramshare.shared.Reason.BAD_KEY_CHAIN;
import static org.gramshare.shared.Reason.BAD_SIGNATURE;

import com.google.protobuf.ByteString;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.gramshare.shared.GramshareException;

/**
 * An Ed25519 public key.
 *
 * @param bytes its 32 bytes
 */
public record VerifyingKey(ByteString bytes) {
  /**
   * Checks the length.
   *
   * @throws GramshareException if it is not 32 bytes
   */
  public VerifyingKey {
    if (bytes.size() != Ed25519.PUBLIC_KEY_SIZE) {
      throw BAD_KEY_CHAIN.error(
          "A signing key is not 32 bytes long. Ask the steward for a new card.");
    }
  }

  /** The key's fingerprint. */
  public String fingerprint() {
    return Sha256.fingerprint(bytes);
  }

  /**
   * Returns only if this key signed the message, which {@code what} names in the failure.
   *
   * @throws GramshareException otherwise, and always for a key of small order
   */
  public void verify(ByteString message, ByteString signature, String what) {
    if (signature.size() != Ed25519.SIGNATURE_SIZE
        || !Ed25519.verify(
            signature.toByteArray(),
            0,
            bytes.toByteArray(),
            0,
            message.toByteArray(),
            0,
            message.size())) {
      throw BAD_SIGNATURE.error("The signature on the " + what + " is wrong.");
    }
  }
}
