package org.gramshare.shared.signing;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.IntStream;

/** The smallest changes to some bytes. */
public final class Bits {
  private Bits() {}

  /** One copy for each bit, with that bit flipped. */
  public static List<ByteString> eachFlipped(ByteString bytes) {
    return IntStream.range(0, Byte.SIZE * bytes.size())
        .mapToObj(
            bit -> {
              byte[] copy = bytes.toByteArray();
              copy[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
              return ByteString.copyFrom(copy);
            })
        .toList();
  }
}
