package org.gramshare.plugins.spark;

import static org.gramshare.shared.Reason.QUERY_FAILED;

import com.google.common.collect.Iterators;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.gramshare.custodian.engine.Blocks;
import org.gramshare.custodian.engine.Piece;
import org.gramshare.custodian.engine.Pieces;
import org.gramshare.shared.GramshareException;

/**
 * One piece as Spark keeps it: a seal, and then the blocks. Spark reads a piece again when a worker
 * is lost, and the seal shows whether it then got the same rows.
 */
final class KeptPiece {
  /** The rest of a piece waits in a temporary file, until Spark takes it. */
  private static final long BYTES_IN_MEMORY = 32 << 20;

  private KeptPiece() {}

  /** What Spark keeps. */
  sealed interface Part extends Serializable {}

  /** The checksum of a piece's blocks, and what came of reading them. */
  record Seal<T>(long checksum, Outcome<T> outcome) implements Part {}

  /**
   * Cells are kept as bytes, because Java's serialization loses the bits of a NaN, which spell a
   * text.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Bytes(byte[][] columns) implements Part, Pieces.Block {
    static Bytes of(double[][] block) {
      byte[][] columns = new byte[block.length][Blocks.ROWS * Double.BYTES];
      for (int j = 0; j < block.length; j++) {
        numbers(columns[j]).put(block[j]);
      }
      return new Bytes(columns);
    }

    private static DoubleBuffer numbers(byte[] column) {
      return ByteBuffer.wrap(column).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
    }

    @Override
    public double[] cells(int place, int rows) {
      double[] cells = new double[rows];
      numbers(columns[place]).get(cells);
      return cells;
    }
  }

  /** Reads a piece, within a task. */
  static Iterator<Part> read(Piece piece, Pieces.Reader<?> reader) {
    Blocks blocks = new Blocks(BYTES_IN_MEMORY);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> blocks.close());
    CRC32C checksum = new CRC32C();
    Outcome<?> outcome =
        Outcome.of(
            () ->
                reader.read(
                    piece,
                    block -> {
                      Arrays.stream(Bytes.of(block).columns()).forEach(checksum::update);
                      blocks.add(block);
                    }));
    return Iterators.concat(
        List.of(new Seal<>(checksum.getValue(), outcome)).iterator(),
        IntStream.range(0, blocks.count())
            .mapToObj(index -> Bytes.of(blocks.get(index)))
            .iterator());
  }

  /** The seal of a piece that a reader of {@code T} has read. */
  @SuppressWarnings("unchecked")
  static <T> Seal<T> seal(Iterator<Part> parts) {
    return (Seal<T>) parts.next();
  }

  /**
   * The blocks of a piece.
   *
   * @throws GramshareException if they are not those that were first read
   */
  static Iterator<Pieces.Block> blocks(Iterator<Part> parts, long checksum) {
    if (seal(parts).checksum() != checksum) {
      throw QUERY_FAILED.error(
          "Spark lost part of the table, and read other rows in its place: the table is being changed, or the query's"
              + " rows have no fixed order. Run it again, on a table that is at rest.");
    }
    return Iterators.transform(parts, part -> (Bytes) part);
  }
}
