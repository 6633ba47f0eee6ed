package org.gramshare.shared.signing;

import com.google.protobuf.ByteString;

/** Whoever holds the private half of an Ed25519 key. Safe for many threads. */
public interface Signer {
  /** The public half. */
  VerifyingKey verifyingKey();

  /**
   * The RFC 8032 signature of exactly these bytes. Sign through {@link Dsse} or {@link SignedNote},
   * which keep one kind of message from passing for another.
   */
  ByteString sign(ByteString message);
}
