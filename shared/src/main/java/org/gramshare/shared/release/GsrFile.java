package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.UNSUPPORTED_RELEASE;

import com.google.protobuf.DiscardUnknownFieldsParser;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.v1.ReleasePart;

/**
 * The framing of a .gsr file. Reading accepts only the one spelling that writing produces, so no
 * byte of a file escapes verification, apart from a witness's signature on the checkpoint.
 */
public final class GsrFile {
  private static final byte[] MAGIC = {'G', 'S', 'R'};
  private static final int VERSION = 1;
  private static final Parser<ReleasePart> PARSER =
      DiscardUnknownFieldsParser.wrap(ReleasePart.parser());

  private GsrFile() {}

  /** Starts a file. */
  public static void start(OutputStream out) throws IOException {
    out.write(MAGIC);
    out.write(VERSION);
  }

  /** Adds a part. */
  public static void append(OutputStream out, ReleasePart part) throws IOException {
    byte[] bytes = part.toByteArray();
    out.write(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    out.write(bytes);
  }

  /**
   * A part without fields that this version does not know, so that it can be written and read back.
   *
   * @throws GramshareException if it is malformed
   */
  public static ReleasePart canonical(ReleasePart part) {
    try {
      return part.hasChunk() && part.getUnknownFields().asMap().isEmpty()
          ? part
          : PARSER.parseFrom(part.toByteString());
    } catch (InvalidProtocolBufferException e) {
      throw MALFORMED_RELEASE.error("A part of it is malformed.").because(e);
    }
  }

  /**
   * The parts of a file, unverified. An I/O failure surfaces as {@link UncheckedIOException}.
   *
   * @throws GramshareException if it is no .gsr file of this format; and from the iterator, if a
   *     part is cut short, too large or malformed
   */
  public static Iterator<ReleasePart> read(InputStream in) throws IOException {
    if (!Arrays.equals(in.readNBytes(MAGIC.length), MAGIC)) {
      throw MALFORMED_RELEASE.error("It is not a .gsr file.");
    }
    if (in.read() != VERSION) {
      throw UNSUPPORTED_RELEASE.error("Its format is damaged, or is from a newer Gramshare.");
    }
    return Stream.generate(() -> next(in))
        .takeWhile(Optional::isPresent)
        .map(Optional::get)
        .iterator();
  }

  private static Optional<ReleasePart> next(InputStream in) {
    try {
      byte[] prefix = in.readNBytes(Integer.BYTES);
      if (prefix.length == 0) {
        return Optional.empty();
      }
      if (prefix.length < Integer.BYTES) {
        throw MALFORMED_RELEASE.error("It is cut short.");
      }
      int length = ByteBuffer.wrap(prefix).getInt();
      if (length < 0 || length > ReleaseLimits.MAX_PART_BYTES) {
        throw MALFORMED_RELEASE.error(
            "A part of it is over the limit of %,d bytes.".formatted(ReleaseLimits.MAX_PART_BYTES));
      }
      byte[] bytes = new byte[length];
      if (in.readNBytes(bytes, 0, length) < length) {
        throw MALFORMED_RELEASE.error("It is cut short.");
      }
      ReleasePart part = PARSER.parseFrom(bytes);
      // A chunk is one field, which has no other spelling as short as its own.
      if (part.hasChunk()
          ? part.getSerializedSize() != length
          : !Arrays.equals(part.toByteArray(), bytes)) {
        throw MALFORMED_RELEASE.error("A part of it is malformed.");
      }
      return Optional.of(part);
    } catch (InvalidProtocolBufferException e) {
      throw MALFORMED_RELEASE.error("A part of it is malformed.").because(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
