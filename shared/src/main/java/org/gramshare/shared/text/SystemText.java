package org.gramshare.shared.text;

import static org.gramshare.shared.Reason.UNDECODABLE_TEXT;

import java.util.Optional;
import org.gramshare.shared.GramshareException;

/**
 * Text from arguments, variables and the terminal. Java decodes it by the locale, and silently puts
 * one mark in place of whatever it cannot decode, so different texts can arrive as the same one.
 */
public final class SystemText {
  /** What Java puts in place of bytes that it cannot decode. */
  public static final char REPLACEMENT = '\uFFFD';

  private SystemText() {}

  /** Whether nothing was lost in decoding. */
  public static boolean isWhole(CharSequence text) {
    return text.chars().noneMatch(character -> character == REPLACEMENT);
  }

  /**
   * The text, if it is whole. It may be a secret, so the failure gives only {@code what} it is.
   *
   * @throws GramshareException if it is not
   */
  public static String check(String what, String text) {
    if (!isWhole(text)) {
      throw undecodable(what);
    }
    return text;
  }

  /**
   * An environment variable that is set, not empty, and whole.
   *
   * @throws GramshareException if it is set, and not whole
   */
  public static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name))
        .filter(text -> !text.isEmpty())
        .map(text -> check(name, text));
  }

  /** The failure for text that is not whole. */
  public static GramshareException undecodable(String what) {
    return UNDECODABLE_TEXT.error(
        "%s has characters that could not be read as %s. Set LC_ALL to an installed locale with the text's encoding ('locale -a' lists them), or use only ASCII."
            .formatted(what, System.getProperty("native.encoding")));
  }
}
