package org.gramshare.shared.signing;

import com.google.protobuf.ByteString;
import java.security.SecureRandom;

/** Unpredictable bytes, for nonces and salts. */
public final class Nonces {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Nonces() {}

  /** Sixteen fresh bytes. */
  public static ByteString fresh() {
    byte[] bytes = new byte[16];
    RANDOM.nextBytes(bytes);
    return ByteString.copyFrom(bytes);
  }
}
