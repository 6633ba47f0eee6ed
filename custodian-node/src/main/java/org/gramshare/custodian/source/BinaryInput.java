package org.gramshare.custodian.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/**
 * A place in a binary file. A length or an offset that the file states is checked against its size
 * before anything is allocated, and one that lies outside is an {@link EOFException}.
 */
final class BinaryInput extends InputStream {
  /** No name, label or list of labels comes near this. */
  private static final int MAX_BLOCK = 1 << 26;

  private final FileChannel channel;
  private final long size;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).limit(0);

  /** Where in the file the buffer begins. */
  private long start;

  /** The caller closes the channel. */
  BinaryInput(FileChannel channel) throws IOException {
    this.channel = channel;
    this.size = channel.size();
  }

  /** Throws unless the file is as its format says. */
  static void require(boolean wellFormed) throws EOFException {
    if (!wellFormed) {
      throw new EOFException();
    }
  }

  /** Another reader of the same file, in the same byte order. */
  BinaryInput at(long position) throws IOException {
    BinaryInput other = new BinaryInput(channel);
    other.order(order());
    other.seek(position);
    return other;
  }

  ByteOrder order() {
    return buffer.order();
  }

  void order(ByteOrder order) {
    buffer.order(order);
  }

  long position() {
    return start + buffer.position();
  }

  long remaining() {
    return size - position();
  }

  void seek(long position) throws EOFException {
    require(position >= 0 && position <= size);
    if (position >= start && position <= start + buffer.limit()) {
      buffer.position((int) (position - start));
    } else {
      start = position;
      buffer.limit(0);
    }
  }

  void pass(long count) throws EOFException {
    require(count >= 0);
    seek(position() + count);
  }

  /** The buffer, with at least so many bytes left in it. */
  private ByteBuffer holding(int count) throws IOException {
    if (buffer.remaining() < count) {
      start = position();
      buffer.clear();
      while (buffer.position() < count) {
        require(channel.read(buffer, start + buffer.position()) > 0);
      }
      buffer.flip();
    }
    return buffer;
  }

  @Override
  public int read() throws IOException {
    return remaining() == 0 ? -1 : Byte.toUnsignedInt(holding(1).get());
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    if (remaining() == 0) {
      return length == 0 ? 0 : -1;
    }
    int count = Math.min(length, holding(1).remaining());
    buffer.get(bytes, offset, count);
    return count;
  }

  /** A whole number of up to eight bytes, which is negative only if it fills all eight. */
  long unsigned(int bytes) throws IOException {
    long value = unsigned(holding(bytes), buffer.position(), bytes);
    pass(bytes);
    return value;
  }

  static long unsigned(ByteBuffer from, int offset, int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      int next = from.order() == ByteOrder.BIG_ENDIAN ? i : bytes - 1 - i;
      value = (value << 8) | Byte.toUnsignedInt(from.get(offset + next));
    }
    return value;
  }

  int int32() throws IOException {
    return holding(Integer.BYTES).getInt();
  }

  double float64() throws IOException {
    return holding(Double.BYTES).getDouble();
  }

  ByteBuffer block(long length) throws IOException {
    require(length >= 0 && length <= Math.min(remaining(), MAX_BLOCK));
    ByteBuffer block = ByteBuffer.allocate((int) length).order(order());
    fill(block);
    return block;
  }

  void fill(ByteBuffer block) throws IOException {
    require(readNBytes(block.array(), block.arrayOffset(), block.capacity()) == block.capacity());
  }

  /** Bytes as the characters of ISO 8859-1, which is how {@link StoredText} takes them. */
  String text(long length) throws IOException {
    return text(block(length));
  }

  static String text(ByteBuffer block) {
    return new String(block.array(), block.arrayOffset(), block.capacity(), ISO_8859_1);
  }

  /** Passes over these characters if they come next. */
  boolean takes(String mark) throws IOException {
    long before = position();
    if (remaining() >= mark.length() && text(mark.length()).equals(mark)) {
      return true;
    }
    seek(before);
    return false;
  }
}
