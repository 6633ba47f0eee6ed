package org.gramshare.custodian.sum;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bouncycastle.util.BigIntegers;

/**
 * Whole numbers modulo 2¹⁹², in which masks cancel exactly. A product of two values has 120 bits,
 * so the rest is room for any number of rows. Immutable.
 */
public final class Residues {
  /** The size of one number. */
  public static final int BYTES = 24;

  private static final BigInteger MODULUS = BigInteger.ONE.shiftLeft(Byte.SIZE * BYTES);

  /** From 0 up to the modulus. */
  private final List<BigInteger> values;

  private Residues(List<BigInteger> values) {
    this.values = values;
  }

  static Residues of(Stream<BigInteger> values) {
    return new Residues(values.map(value -> value.mod(MODULUS)).toList());
  }

  /** Reads big-endian numbers, one after another. */
  public static Residues fromBytes(ByteString bytes) {
    byte[] all = bytes.toByteArray();
    return new Residues(
        IntStream.range(0, all.length / BYTES)
            .mapToObj(i -> new BigInteger(1, all, i * BYTES, BYTES))
            .toList());
  }

  /** The bytes that {@link #fromBytes} reads. */
  public ByteString toBytes() {
    byte[] all = new byte[values.size() * BYTES];
    for (int i = 0; i < values.size(); i++) {
      BigIntegers.asUnsignedByteArray(values.get(i), all, i * BYTES, BYTES);
    }
    return UnsafeByteOperations.unsafeWrap(all);
  }

  /** How many there are. */
  public int size() {
    return values.size();
  }

  /** The sum, place by place. */
  public Residues plus(Residues other) {
    return of(IntStream.range(0, size()).mapToObj(i -> values.get(i).add(other.values.get(i))));
  }

  /** The difference, place by place. */
  public Residues minus(Residues other) {
    return of(
        IntStream.range(0, size()).mapToObj(i -> values.get(i).subtract(other.values.get(i))));
  }

  /** Each as the number nearest to zero that it stands for. */
  List<BigInteger> signed() {
    return values.stream()
        .map(value -> value.testBit(Byte.SIZE * BYTES - 1) ? value.subtract(MODULUS) : value)
        .toList();
  }
}
