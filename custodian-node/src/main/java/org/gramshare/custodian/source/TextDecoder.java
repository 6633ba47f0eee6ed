package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.gramshare.shared.Reason.BAD_SETTING;
import static org.gramshare.shared.Reason.MALFORMED_TABLE;
import static org.gramshare.shared.Reason.UNSUPPORTED_SOURCE;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Bytes as text: by the byte-order mark, else by the spec, else UTF-16 if it looks so, else UTF-8.
 * If the first byte beyond ASCII is not UTF-8, the file is read as Windows-1252, and that is said.
 */
final class TextDecoder extends Reader {
  private final InputStream in;
  private final Path file;
  private final Consumer<String> remarks;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
  private final CharBuffer chars = CharBuffer.allocate(1 << 16).flip();
  private CharsetDecoder decoder = UTF_8.newDecoder();
  private boolean mayFallBack;
  private boolean drained;

  private TextDecoder(InputStream in, Path file, Consumer<String> remarks) {
    this.in = in;
    this.file = file;
    this.remarks = remarks;
  }

  /** Reads the first bytes, and chooses the encoding. */
  static TextDecoder open(
      InputStream in, Path file, @Nullable String declared, Consumer<String> remarks)
      throws IOException {
    TextDecoder text = new TextDecoder(in, file, remarks);
    text.refill();
    Charset marked = text.byteOrderMark();
    Charset charset = marked != null ? marked : declared != null ? charset(declared) : text.guess();
    text.decoder = charset.newDecoder();
    text.mayFallBack = marked == null && declared == null && charset.equals(UTF_8);
    return text;
  }

  static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw BAD_SETTING
          .error(
              "The spec's encoding '" + name + "' is unknown. Try utf-8, utf-16le or windows-1252.")
          .because(e);
    }
  }

  private @Nullable Charset byteOrderMark() {
    for (String name : List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")) {
      ByteBuffer mark = Charset.forName(name).encode(String.valueOf((char) 0xfeff));
      if (bytes.remaining() >= mark.remaining() && bytes.slice(0, mark.remaining()).equals(mark)) {
        bytes.position(mark.remaining());
        return Charset.forName(name);
      }
    }
    return null;
  }

  private Charset guess() {
    int[] zeros = new int[2];
    int length = Math.min(bytes.limit(), 1024);
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += bytes.get(i) == 0 ? 1 : 0;
    }
    if (zeros[0] + zeros[1] == 0) {
      return UTF_8;
    }
    if (Math.max(zeros[0], zeros[1]) > length / 4 && Math.min(zeros[0], zeros[1]) < length / 16) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    throw UNSUPPORTED_SOURCE
        .error(
            file
                + " is not text. Gramshare reads CSV, TSV, xlsx, Parquet, and SAS, SPSS and Stata files.")
        .with("file", file);
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (drained && !bytes.hasRemaining()) {
        return -1;
      }
      decode();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(buffer, offset, count);
    return count;
  }

  private void decode() throws IOException {
    refill();
    int available = bytes.remaining();
    CoderResult result = decoder.decode(bytes, chars.clear(), drained);
    chars.flip();
    mayFallBack &= chars.remaining() == available - bytes.remaining();
    if (!result.isError()) {
      return;
    }
    if (!mayFallBack) {
      throw MALFORMED_TABLE
          .error(
              "%s is not valid %s throughout. Save it as UTF-8, or set 'source: {encoding: ...}' in the spec."
                  .formatted(file, decoder.charset()))
          .with("file", file);
    }
    mayFallBack = false;
    decoder = fallBack(remarks);
  }

  /** The decoder for text that names no encoding and is not UTF-8. */
  static CharsetDecoder fallBack(Consumer<String> remarks) {
    remarks.accept(
        "It is not UTF-8, so it was read as Windows-1252. If letters look wrong, set 'source: {encoding: ...}'.");
    return Charset.forName("windows-1252").newDecoder();
  }

  private void refill() throws IOException {
    bytes.compact();
    int wanted = bytes.remaining();
    int count = in.readNBytes(bytes.array(), bytes.position(), wanted);
    drained = count < wanted;
    bytes.position(bytes.position() + count).flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
