package org.gramshare.custodian.source;

import static org.gramshare.custodian.source.BinaryInput.require;
import static org.gramshare.custodian.source.SpssVariable.SLOT;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.InflaterInputStream;

/**
 * Unpacks the rows of an SPSS file. Compressed rows have a code for each slot, in groups of eight,
 * and a zsav file deflates those in blocks.
 */
final class SpssRows implements Closeable {
  private static final int PADDING = 0;
  private static final int END = 252;
  private static final int FOLLOWS = 253;
  private static final int SPACES = 254;
  private static final int MISSING = 255;

  private final InputStream in;
  private final boolean coded;
  private final double bias;
  private final ByteBuffer codes = ByteBuffer.allocate(SLOT);
  private int next = SLOT;

  /** The compression is 0 for none, 1 for codes, and 2 for deflated codes. */
  SpssRows(Path file, BinaryInput input, int compression, double bias) throws IOException {
    this.in =
        compression == 2
            ? new BufferedInputStream(new Expansion(file).of(new DeflatedBlocks(input)))
            : input;
    this.coded = compression > 0;
    this.bias = bias;
  }

  /** Fills the row, or returns false after the last. */
  boolean next(ByteBuffer row) throws IOException {
    for (int offset = 0; offset < row.capacity(); offset += SLOT) {
      if (!(coded ? decode(row, offset) : readSlot(row, offset))) {
        require(offset == 0);
        return false;
      }
    }
    return true;
  }

  private boolean readSlot(ByteBuffer into, int offset) throws IOException {
    int count = in.readNBytes(into.array(), into.arrayOffset() + offset, SLOT);
    require(count == 0 || count == SLOT);
    return count > 0;
  }

  private boolean decode(ByteBuffer row, int offset) throws IOException {
    int code = PADDING;
    while (code == PADDING) {
      if (next == SLOT && !readSlot(codes, 0)) {
        return false;
      }
      next %= SLOT;
      code = Byte.toUnsignedInt(codes.get(next++));
    }
    switch (code) {
      case END -> {
        // A block's checksum is at its end.
        in.transferTo(OutputStream.nullOutputStream());
        return false;
      }
      case FOLLOWS -> require(readSlot(row, offset));
      case SPACES -> row.putLong(offset, 0x2020202020202020L);
      case MISSING -> row.putDouble(offset, SpssVariable.SYSTEM_MISSING);
      default -> row.putDouble(offset, code - bias);
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** The blocks as one stream. A list at the file's end says where each begins. */
  private static final class DeflatedBlocks extends InputStream {
    private static final int ENTRY_BYTES = 24;

    private final BinaryInput input;
    private final BinaryInput list;
    private InputStream block = InputStream.nullInputStream();

    DeflatedBlocks(BinaryInput input) throws IOException {
      this.input = input;
      input.pass(Long.BYTES);
      list = input.at(input.unsigned(Long.BYTES));
      require(input.unsigned(Long.BYTES) == list.remaining());
      list.pass(ENTRY_BYTES);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      int count = block.read(bytes, offset, length);
      while (count < 0 && list.remaining() > 0) {
        block.close();
        input.seek(list.block(ENTRY_BYTES).getLong(Long.BYTES));
        block = new InflaterInputStream(input);
        count = block.read(bytes, offset, length);
      }
      return count;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public void close() throws IOException {
      block.close();
    }
  }
}
