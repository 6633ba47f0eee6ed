package org.gramshare.shared.signing;

import static org.gramshare.shared.GramshareException.unverified;

import com.google.protobuf.ByteString;
import java.util.Base64;
import java.util.List;

/** A C2SP signed note with one Ed25519 signature. */
public final class SignedNote {
  private static final byte ED25519 = 1;
  private static final int KEY_ID_BYTES = 4;

  private SignedNote() {}

  /** Signs text that ends in a line break. */
  public static String sign(String text, String keyName, SigningKey key) {
    return render(text, keyName, key.verifyingKey(), key.sign(ByteString.copyFromUtf8(text)));
  }

  /** The note's text, but only if one of the keys signed it and it is spelled as we would. */
  public static String open(String note, String keyName, List<VerifyingKey> keys) {
    int end = note.lastIndexOf("\n\n");
    ByteString blob = signatureBlob(note);
    if (end >= 0 && blob.size() > KEY_ID_BYTES) {
      String text = note.substring(0, end + 1);
      ByteString signature = blob.substring(KEY_ID_BYTES);
      for (VerifyingKey key : keys) {
        if (note.equals(render(text, keyName, key, signature))) {
          key.verify(ByteString.copyFromUtf8(text), signature, "checkpoint");
          return text;
        }
      }
    }
    throw unverified("The checkpoint is not signed by a trusted key of " + keyName + ".");
  }

  private static ByteString signatureBlob(String note) {
    try {
      return ByteString.copyFrom(
          Base64.getDecoder().decode(note.substring(note.lastIndexOf(' ') + 1).strip()));
    } catch (IllegalArgumentException e) {
      throw unverified("The checkpoint's signature is malformed.").because(e);
    }
  }

  private static String render(
      String text, String keyName, VerifyingKey key, ByteString signature) {
    ByteString id =
        Sha256.of(
                ByteString.copyFromUtf8(keyName + "\n"),
                ByteString.copyFrom(new byte[] {ED25519}),
                key.bytes())
            .substring(0, KEY_ID_BYTES);
    String blob = Base64.getEncoder().encodeToString(id.concat(signature).toByteArray());
    return text + "\n— " + keyName + " " + blob + "\n";
  }
}
