package org.gramshare.shared.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gramshare.shared.Reason.ALTERED_SAMPLE;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Refusals.assertRefused;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.gramshare.shared.data.Column;
import org.gramshare.shared.data.Rows;
import org.gramshare.shared.data.Schema;
import org.gramshare.shared.signing.Bits;
import org.gramshare.v1.SampleChunk;
import org.junit.jupiter.api.Test;

class SampleChunksTest {
  private static final Schema SCHEMA = Manifests.numbers(2);
  private static final Rows LONG =
      Rows.of(
          SCHEMA,
          new double[][] {
            new Random(1).doubles(20_000).toArray(), new Random(2).doubles(20_000).toArray()
          });
  private static final List<ByteString> CHUNKS = SampleChunks.encode(LONG);
  private static final Manifest MANIFEST = Manifests.of(SCHEMA, LONG.count(), CHUNKS);

  private static ByteString chunk(int rows, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * Double.BYTES);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    return SampleChunk.newBuilder()
        .setRows(rows)
        .setValues(ByteString.copyFrom(bytes))
        .build()
        .toByteString();
  }

  private static void assertMalformed(Schema schema, int rows, ByteString... signed) {
    List<ByteString> chunks = List.of(signed);
    Manifest manifest = Manifests.of(schema, rows, chunks);

    assertRefused(MALFORMED_RELEASE, () -> SampleChunks.decode(manifest, chunks.iterator()::next));
  }

  @Test
  void aChunkIsLittleEndianDoublesColumnByColumn() {
    assertThat(SampleChunks.encode(Rows.of(SCHEMA, new double[][] {{1, 2}, {3, 4}})))
        .containsExactly(chunk(2, 1, 2, 3, 4));
  }

  @Test
  void aSampleOfSeveralChunksComesBack() {
    Rows read = SampleChunks.decode(MANIFEST, CHUNKS.iterator()::next);

    assertThat(CHUNKS).hasSizeGreaterThan(2);
    assertThat(read.column(0)).isEqualTo(LONG.column(0));
    assertThat(read.column(1)).isEqualTo(LONG.column(1));
  }

  @Test
  void chunksInAnotherOrderAreRefused() {
    List<ByteString> swapped = new ArrayList<>(CHUNKS);
    Collections.swap(swapped, 0, 1);

    assertRefused(ALTERED_SAMPLE, () -> SampleChunks.decode(MANIFEST, swapped.iterator()::next));
  }

  /** Some of these do not parse, so the reason also shows that the hash comes first. */
  @Test
  void anyFlippedBitIsRefused() {
    ByteString signed = chunk(1, 1, 2);
    Manifest manifest = Manifests.of(SCHEMA, 1, List.of(signed));

    Bits.eachFlipped(signed)
        .forEach(
            chunk ->
                assertRefused(ALTERED_SAMPLE, () -> SampleChunks.decode(manifest, () -> chunk)));
  }

  @Test
  void aSignedChunkThatDoesNotParseIsRefused() {
    assertMalformed(SCHEMA, 1, ByteString.fromHex("ff"));
  }

  @Test
  void aSignedChunkOfNoRowsIsRefused() {
    assertMalformed(SCHEMA, 2, chunk(0), chunk(2, 1, 2, 3, 4));
  }

  @Test
  void aSignedChunkWhoseValuesDoNotFitItsRowsIsRefused() {
    assertMalformed(SCHEMA, 1, chunk(1, 1));
    assertMalformed(SCHEMA, 1, chunk(1, 1, 2, 3));
  }

  @Test
  void moreOrFewerRowsThanTheManifestSaysAreRefused() {
    assertMalformed(SCHEMA, 2, chunk(1, 1, 2), chunk(2, 1, 2, 3, 4));
    assertMalformed(SCHEMA, 2, chunk(1, 1, 2));
  }

  @Test
  void aSignedValueThatItsColumnCannotHoldIsRefused() {
    assertMalformed(SCHEMA, 1, chunk(1, 1, Double.NaN));
    assertMalformed(
        new Schema(List.of(Column.factor("ward", List.of("east", "west")))), 1, chunk(1, 2));
  }
}
