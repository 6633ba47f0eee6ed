package org.gramshare.shared.signing;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HexFormat;

/** SHA-256, and the fingerprints that people compare. */
public final class Sha256 {
  private Sha256() {}

  /** The hash of the parts, one after another. */
  public static ByteString of(ByteString... parts) {
    MessageDigest digest = digest();
    for (ByteString part : parts) {
      digest.update(part.asReadOnlyByteBuffer());
    }
    return ByteString.copyFrom(digest.digest());
  }

  /**
   * The hash of a stream.
   *
   * @throws IOException if the stream does
   */
  public static ByteString of(InputStream in) throws IOException {
    MessageDigest digest = digest();
    in.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
    return ByteString.copyFrom(digest.digest());
  }

  private static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256", e);
    }
  }

  /** The hash in the form that SSH shows. */
  public static String fingerprint(ByteString... parts) {
    return "SHA256:" + Base64.getEncoder().withoutPadding().encodeToString(of(parts).toByteArray());
  }

  /** A hash in lower-case hexadecimal. */
  public static String hex(ByteString hash) {
    return HexFormat.of().formatHex(hash.toByteArray());
  }
}
