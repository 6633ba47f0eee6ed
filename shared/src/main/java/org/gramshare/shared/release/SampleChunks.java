package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.ALTERED_SAMPLE;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.SampleChunk;

/** A sample to and from the chunks in which it is stored and streamed. */
public final class SampleChunks {
  private static final int CHUNK_VALUES = 16_384;

  private SampleChunks() {}

  /** Serialised chunks of about 128 kB. */
  public static List<ByteString> encode(Rows sample) {
    int columns = sample.schema().columns().size();
    int step = Math.max(1, CHUNK_VALUES / columns);
    List<ByteString> chunks = new ArrayList<>();
    for (int from = 0; from < sample.count(); from += step) {
      Rows rows = sample.slice(from, Math.min(sample.count(), from + step));
      ByteBuffer bytes = ByteBuffer.allocate(rows.count() * columns * Double.BYTES);
      DoubleBuffer values = bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
      for (int j = 0; j < columns; j++) {
        values.put(rows.column(j));
      }
      chunks.add(
          SampleChunk.newBuilder()
              .setRows(rows.count())
              .setValues(ByteString.copyFrom(bytes))
              .build()
              .toByteString());
    }
    return chunks;
  }

  /**
   * Returns only if the chunk is the one that the manifest pins at that index.
   *
   * @throws GramshareException if it is not
   */
  public static void verify(Manifest manifest, int index, ByteString chunk) {
    if (!Sha256.of(chunk).equals(manifest.chunkHashes().get(index))) {
      throw ALTERED_SAMPLE.error(
          "Chunk " + (index + 1) + " of the sample is not the one that was signed.");
    }
  }

  /**
   * Takes the manifest's chunks in order, checking each hash before parsing.
   *
   * @throws GramshareException if a chunk is not the one that was signed, or the rows do not match
   *     the manifest
   */
  public static Rows decode(Manifest manifest, Supplier<ByteString> chunks) {
    double[][] columns = new double[manifest.schema().columns().size()][0];
    int filled = 0;
    for (int index = 0; index < manifest.chunkHashes().size(); index++) {
      ByteString bytes = chunks.get();
      verify(manifest, index, bytes);
      SampleChunk chunk = parse(bytes);
      int rows = chunk.getRows();
      if (rows < 1
          || rows > manifest.sampleRows() - filled
          || chunk.getValues().size() != (long) rows * columns.length * Double.BYTES) {
        throw MALFORMED_RELEASE.error(
            "Chunk " + (index + 1) + " of the sample has the wrong size.");
      }
      DoubleBuffer values =
          chunk.getValues().asReadOnlyByteBuffer().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
      for (int j = 0; j < columns.length; j++) {
        if (columns[j].length < filled + rows) {
          // Memory follows the bytes that have arrived, not the size that the manifest claims.
          columns[j] =
              Arrays.copyOf(columns[j], Math.min(manifest.sampleRows(), 8 * (filled + rows)));
        }
        values.get(columns[j], filled, rows);
      }
      filled += rows;
    }
    if (filled != manifest.sampleRows()) {
      throw MALFORMED_RELEASE.error("The sample has fewer rows than its manifest says.");
    }
    try {
      return Rows.wrap(manifest.schema(), columns);
    } catch (GramshareException e) {
      throw MALFORMED_RELEASE
          .error("The sample is signed, but unusable. " + e.getMessage())
          .because(e);
    }
  }

  private static SampleChunk parse(ByteString bytes) {
    try {
      return SampleChunk.parseFrom(bytes);
    } catch (InvalidProtocolBufferException e) {
      throw MALFORMED_RELEASE.error("A chunk of the sample is signed, but malformed.").because(e);
    }
  }
}
