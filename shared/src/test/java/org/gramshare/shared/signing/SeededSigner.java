package org.gramshare.shared.signing;

import com.google.protobuf.ByteString;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** A key that follows from a word, so that a test fails the same way each time. */
public record SeededSigner(String seed) implements Signer {
  @Override
  public VerifyingKey verifyingKey() {
    byte[] key = new byte[Ed25519.PUBLIC_KEY_SIZE];
    Ed25519.generatePublicKey(secret(), 0, key, 0);
    return new VerifyingKey(ByteString.copyFrom(key));
  }

  @Override
  public ByteString sign(ByteString message) {
    byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
    Ed25519.sign(secret(), 0, message.toByteArray(), 0, message.size(), signature, 0);
    return ByteString.copyFrom(signature);
  }

  private byte[] secret() {
    return Sha256.of(ByteString.copyFromUtf8(seed)).toByteArray();
  }
}
