package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the text of SAS, SPSS and Stata files so that different bytes never become the same
 * level. They cut text at its column's width, even inside a letter, so a bad byte is kept as an
 * escape and not refused.
 */
final class StoredText {
  private final Consumer<String> remarks;
  private CharsetDecoder decoder;
  private boolean mayFallBack;
  private boolean escaped;

  /** With no encoding, the first text beyond ASCII chooses between UTF-8 and Windows-1252. */
  private StoredText(@Nullable Charset encoding, Consumer<String> remarks) {
    this.remarks = remarks;
    this.decoder = (encoding == null ? UTF_8 : encoding).newDecoder();
    this.mayFallBack = encoding == null;
  }

  /**
   * Takes the spec's encoding, or else the one that the file names. A file that says ASCII says
   * nothing of the other bytes.
   */
  static StoredText of(
      @Nullable String declared, @Nullable String named, Consumer<String> remarks) {
    return new StoredText(declared != null ? TextDecoder.charset(declared) : known(named), remarks);
  }

  private static @Nullable Charset known(@Nullable String name) {
    try {
      return name == null || Charset.forName(name).equals(US_ASCII) ? null : Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }

  /** Takes bytes as the characters of ISO 8859-1, one for one. */
  String decode(String raw) {
    ByteBuffer bytes = ByteBuffer.wrap(raw.getBytes(ISO_8859_1));
    CharBuffer text = CharBuffer.allocate(4 * raw.length());
    while (decoder.reset().decode(bytes, text, true).isError()) {
      if (mayFallBack) {
        mayFallBack = false;
        decoder = TextDecoder.fallBack(remarks);
        return decode(raw);
      }
      if (!escaped) {
        escaped = true;
        remarks.accept(
            "Some bytes are not %s, and are shown as \\xNN. If letters look wrong, set 'source: {encoding: ...}'."
                .formatted(decoder.charset()));
      }
      text.put("\\x%02X".formatted(bytes.get()));
    }
    mayFallBack &= text.position() == raw.length();
    return text.flip().toString();
  }
}
