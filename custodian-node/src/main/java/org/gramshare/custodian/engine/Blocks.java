package org.gramshare.custodian.engine;

import static java.util.Objects.requireNonNull;
import static org.gramshare.shared.Reason.FILE_ACCESS;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gramshare.shared.GramshareException;
import org.jspecify.annotations.Nullable;

/**
 * Blocks of doubles: in memory up to a share of the heap, and beyond that in a temporary file that
 * only its owner can read. On Unix the file loses its name at once, so even a crash leaves nothing.
 */
public final class Blocks implements AutoCloseable {
  /** A column of a block is 32 kB, which stays in the processor's cache while it is worked on. */
  public static final int ROWS = 4096;

  private final List<double[][]> inMemory = new ArrayList<>();
  private final long memoryBudget;
  private @Nullable FileChannel spill;
  private int width;
  private int count;

  /** The budget is in bytes. */
  public Blocks(long memoryBudget) {
    this.memoryBudget = memoryBudget;
  }

  /** How many have been added. */
  public int count() {
    return count;
  }

  /** Keeps a block, whose columns each have {@link #ROWS} values. */
  public void add(double[][] block) {
    width = block.length;
    if (count == inMemory.size() && (count + 1L) * blockBytes() <= memoryBudget) {
      inMemory.add(block);
    } else {
      ByteBuffer bytes = ByteBuffer.allocate(blockBytes()).order(ByteOrder.nativeOrder());
      DoubleBuffer values = bytes.asDoubleBuffer();
      Arrays.stream(block).forEach(values::put);
      try {
        if (spill == null) {
          spill =
              FileChannel.open(
                  Files.createTempFile("gramshare", ".rows"),
                  StandardOpenOption.READ,
                  StandardOpenOption.WRITE,
                  StandardOpenOption.DELETE_ON_CLOSE);
        }
        while (bytes.hasRemaining()) {
          spill.write(bytes);
        }
      } catch (IOException e) {
        throw failure(e);
      }
    }
    count++;
  }

  /** A block, which the caller must not change. */
  public double[][] get(int index) {
    if (index < inMemory.size()) {
      return inMemory.get(index);
    }
    ByteBuffer bytes = ByteBuffer.allocate(blockBytes()).order(ByteOrder.nativeOrder());
    long start = (long) (index - inMemory.size()) * blockBytes();
    try {
      while (bytes.hasRemaining()) {
        if (requireNonNull(spill).read(bytes, start + bytes.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    DoubleBuffer values = bytes.flip().asDoubleBuffer();
    double[][] block = new double[width][ROWS];
    Arrays.stream(block).forEach(values::get);
    return block;
  }

  private int blockBytes() {
    return width * ROWS * Double.BYTES;
  }

  private static GramshareException failure(IOException cause) {
    return FILE_ACCESS
        .error(
            "Cannot keep the table in %s: %s. Free some space, or set JAVA_OPTS=-Djava.io.tmpdir=DIR."
                .formatted(System.getProperty("java.io.tmpdir"), cause.getMessage()))
        .because(cause);
  }

  @Override
  public void close() {
    try {
      if (spill != null) {
        spill.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
