package org.gramshare.shared.log;

import com.google.protobuf.ByteString;
import org.gramshare.shared.signing.Sha256;

/** The hashes of an RFC 9162 Merkle tree. Their prefixes keep a leaf from passing for a node. */
public final class TreeHash {
  private TreeHash() {}

  /** The hash of a leaf. */
  public static ByteString leaf(ByteString entry) {
    return Sha256.of(ByteString.copyFrom(new byte[] {0}), entry);
  }

  /** The hash of an inner node. */
  public static ByteString node(ByteString left, ByteString right) {
    return Sha256.of(ByteString.copyFrom(new byte[] {1}), left, right);
  }
}
