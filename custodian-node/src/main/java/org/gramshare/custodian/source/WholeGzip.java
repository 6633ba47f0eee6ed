package org.gramshare.custodian.source;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;

/**
 * Gzip that must end where its file does. A file may be several gzips joined, and the JDK takes a
 * damaged join for the end.
 */
final class WholeGzip extends GZIPInputStream {
  private final Path file;

  WholeGzip(InputStream compressed, Path file) throws IOException {
    super(compressed, 1 << 16);
    this.file = file;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    if (count < 0 && lastLength() != (int) inf.getBytesWritten()) {
      throw new EOFException();
    }
    return count;
  }

  /** A gzip ends with the length of its content, modulo 2³² (RFC 1952). */
  private int lastLength() throws IOException {
    try (RandomAccessFile end = new RandomAccessFile(file.toFile(), "r")) {
      end.seek(end.length() - Integer.BYTES);
      return Integer.reverseBytes(end.readInt());
    }
  }
}
