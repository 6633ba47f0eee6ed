package org.gramshare.shared.signing;

import static org.gramshare.shared.Reason.BAD_SIGNATURE;
import static org.gramshare.shared.Reason.UNTRUSTED_KEY;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;

/** A C2SP signed note. Gramshare signs with Ed25519, and others such as witnesses may sign too. */
public final class SignedNote {

  /** The format's code for the type of key, which goes into the key's id. */
  private static final byte ED25519 = 1;

  private static final int KEY_ID_BYTES = 4;

  /** The format asks for a limit, of at least 16. */
  private static final int MAX_SIGNATURES = 100;

  private static final Pattern LINE = Pattern.compile("— ([^\\p{Z}\\p{Cc}+]+) ([A-Za-z0-9+/=]+)");

  private SignedNote() {}

  /** One signature line. */
  private record Signature(String keyName, ByteString keyId, ByteString bytes) {
    /** Takes only the one spelling of the bytes, so that no changed character goes unnoticed. */
    static Signature parse(String line) {
      Matcher parts = LINE.matcher(line);
      try {
        ByteString blob =
            ByteString.copyFrom(Base64.getDecoder().decode(parts.matches() ? parts.group(2) : ""));
        if (blob.size() > KEY_ID_BYTES) {
          Signature signature =
              new Signature(
                  parts.group(1), blob.substring(0, KEY_ID_BYTES), blob.substring(KEY_ID_BYTES));
          if (signature.line().equals(line)) {
            return signature;
          }
        }
        throw malformed();
      } catch (IllegalArgumentException e) {
        throw malformed().because(e);
      }
    }

    String line() {
      return "— "
          + keyName
          + " "
          + Base64.getEncoder().encodeToString(keyId.concat(bytes).toByteArray());
    }
  }

  /** Signs text that ends in a line break. */
  public static String sign(String text, String keyName, Signer key) {
    ByteString signature = key.sign(ByteString.copyFromUtf8(text));
    return text
        + "\n"
        + new Signature(keyName, keyId(keyName, key.verifyingKey()), signature).line()
        + "\n";
  }

  /**
   * The note's text, but only if one of the keys signed it, and no signature that claims one of
   * them is wrong. Signatures of other keys are ignored, as the format demands.
   *
   * @throws GramshareException otherwise, or if the note is malformed
   */
  public static String open(String note, String keyName, List<VerifyingKey> keys) {
    List<Signature> signatures = signatures(note);
    String text = note.substring(0, note.lastIndexOf("\n\n") + 1);
    boolean signed = false;
    for (VerifyingKey key : keys) {
      ByteString id = keyId(keyName, key);
      for (Signature signature : signatures) {
        if (signature.keyName().equals(keyName) && signature.keyId().equals(id)) {
          key.verify(ByteString.copyFromUtf8(text), signature.bytes(), "checkpoint");
          signed = true;
        }
      }
    }
    if (!signed) {
      throw UNTRUSTED_KEY.error(
          "The checkpoint is not signed by a trusted key of " + keyName + ".");
    }
    return text;
  }

  /**
   * The key name on each signature. Nothing has vouched for them.
   *
   * @throws GramshareException if the note is malformed
   */
  public static List<String> claimedSigners(String note) {
    return signatures(note).stream().map(Signature::keyName).toList();
  }

  private static List<Signature> signatures(String note) {
    int gap = note.lastIndexOf("\n\n");
    if (gap < 0 || gap + 2 == note.length() || !note.endsWith("\n")) {
      throw malformed();
    }
    String[] lines = note.substring(gap + 2, note.length() - 1).split("\n", MAX_SIGNATURES + 1);
    if (lines.length > MAX_SIGNATURES) {
      throw BAD_SIGNATURE.error("The checkpoint has more than " + MAX_SIGNATURES + " signatures.");
    }
    return Arrays.stream(lines).map(Signature::parse).toList();
  }

  private static ByteString keyId(String keyName, VerifyingKey key) {
    return Sha256.of(
            ByteString.copyFromUtf8(keyName + "\n"),
            ByteString.copyFrom(new byte[] {ED25519}),
            key.bytes())
        .substring(0, KEY_ID_BYTES);
  }

  private static GramshareException malformed() {
    return BAD_SIGNATURE.error("The checkpoint's signature is malformed.");
  }
}
