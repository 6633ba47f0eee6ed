package org.gramshare.custodian.source;

import static org.gramshare.shared.GramshareException.badInput;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gramshare.shared.GramshareException;

/** Decompressed bytes, up to a limit that ordinary tables stay far below. */
final class Expansion extends FilterInputStream {
  private static final int MAX_RATIO = 200;
  private static final long ALWAYS_ALLOWED = 32L << 20;

  private final Path file;
  private long left;

  Expansion(InputStream decompressed, Path file) throws IOException {
    super(decompressed);
    this.file = file;
    this.left = limit(file);
  }

  static long limit(Path file) throws IOException {
    return Math.max(ALWAYS_ALLOWED, MAX_RATIO * Files.size(file));
  }

  static GramshareException exceeded(Path file) {
    return badInput(
        "%s expands to over %d times its size, which is the limit. If it is genuine, save it as plain CSV."
            .formatted(file, MAX_RATIO));
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    left -= Math.max(0, count);
    if (left < 0) {
      throw exceeded(file);
    }
    return count;
  }
}
