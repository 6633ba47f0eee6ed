package org.gramshare.custodian.store;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.gramshare.shared.log.TreeHash;
import org.gramshare.shared.signing.Sha256;

/**
 * An RFC 9162 Merkle tree, read through its complete subtrees, so that any proof takes O(log n).
 */
public interface MerkleTree {

  /** The hash of the 2^level leaves that start at leaf {@code index} × 2^level. */
  ByteString completeSubtree(int level, long index);

  /** The root of the first {@code size} leaves. */
  default ByteString root(long size) {
    return size == 0 ? Sha256.of() : hash(0, size);
  }

  /**
   * The proof that a leaf is in the tree of the given size.
   *
   * @throws IndexOutOfBoundsException if it has no such leaf
   */
  default List<ByteString> inclusionProof(long index, long size) {
    Objects.checkIndex(index, size);
    List<ByteString> proof = new ArrayList<>();
    long from = 0;
    long to = size;
    while (to - from > 1) {
      long middle = split(from, to);
      if (index < middle) {
        proof.add(0, hash(middle, to));
        to = middle;
      } else {
        proof.add(0, hash(from, middle));
        from = middle;
      }
    }
    return proof;
  }

  /**
   * The proof that the tree of one size, at least 1, is a prefix of the tree of another.
   *
   * @throws IndexOutOfBoundsException unless 1 ≤ {@code oldSize} ≤ {@code newSize}
   */
  default List<ByteString> consistencyProof(long oldSize, long newSize) {
    Objects.checkIndex(oldSize - 1, newSize);
    List<ByteString> proof = new ArrayList<>();
    long from = 0;
    long to = newSize;
    while (to != oldSize) {
      long middle = split(from, to);
      if (oldSize <= middle) {
        proof.add(0, hash(middle, to));
        to = middle;
      } else {
        proof.add(0, hash(from, middle));
        from = middle;
      }
    }
    if (from > 0) {
      proof.add(0, hash(from, to));
    }
    return proof;
  }

  private ByteString hash(long from, long to) {
    if (Long.bitCount(to - from) == 1) {
      int level = Long.numberOfTrailingZeros(to - from);
      return completeSubtree(level, from >> level);
    }
    long middle = split(from, to);
    return TreeHash.node(hash(from, middle), hash(middle, to));
  }

  private static long split(long from, long to) {
    return from + Long.highestOneBit(to - from - 1);
  }
}
