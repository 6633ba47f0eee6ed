package org.gramshare.shared.log;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.Sha256;
import org.junit.jupiter.api.Test;

/** Compares every proof up to 64 leaves with the recursive definitions of RFC 9162, section 2.1. */
class MerkleProofTest {
  private static final List<ByteString> LEAVES =
      IntStream.range(0, 64).mapToObj(i -> ByteString.copyFromUtf8("entry " + i)).toList();
  private static final MerkleTree TREE =
      (level, index) -> naiveRoot(LEAVES.subList((int) index << level, ((int) index + 1) << level));

  private static ByteString naiveRoot(List<ByteString> leaves) {
    int n = leaves.size();
    if (n == 1) {
      return Sha256.of(ByteString.copyFromUtf8("\0"), leaves.get(0));
    }
    int k = Integer.highestOneBit(n - 1);
    return Sha256.of(
        ByteString.copyFromUtf8("\1"),
        naiveRoot(leaves.subList(0, k)),
        naiveRoot(leaves.subList(k, n)));
  }

  private static List<ByteString> naivePath(int m, List<ByteString> leaves) {
    int n = leaves.size();
    if (n == 1) {
      return List.of();
    }
    int k = Integer.highestOneBit(n - 1);
    return m < k
        ? with(naivePath(m, leaves.subList(0, k)), naiveRoot(leaves.subList(k, n)))
        : with(naivePath(m - k, leaves.subList(k, n)), naiveRoot(leaves.subList(0, k)));
  }

  private static List<ByteString> naiveSubproof(int m, List<ByteString> leaves, boolean whole) {
    int n = leaves.size();
    if (m == n) {
      return whole ? List.of() : List.of(naiveRoot(leaves));
    }
    int k = Integer.highestOneBit(n - 1);
    return m <= k
        ? with(naiveSubproof(m, leaves.subList(0, k), whole), naiveRoot(leaves.subList(k, n)))
        : with(naiveSubproof(m - k, leaves.subList(k, n), false), naiveRoot(leaves.subList(0, k)));
  }

  private static List<ByteString> with(List<ByteString> proof, ByteString last) {
    return Stream.concat(proof.stream(), Stream.of(last)).toList();
  }

  private static Checkpoint at(int size) {
    return new Checkpoint("a", size, naiveRoot(LEAVES.subList(0, size)));
  }

  private static List<List<ByteString>> spoiled(List<ByteString> proof) {
    List<List<ByteString>> spoiled = new ArrayList<>(List.of(with(proof, Sha256.of())));
    if (!proof.isEmpty()) {
      List<ByteString> shorter = proof.subList(0, proof.size() - 1);
      spoiled.addAll(List.of(shorter, with(shorter, Sha256.of())));
    }
    return spoiled;
  }

  @Test
  void inclusion() {
    for (int size = 1; size <= LEAVES.size(); size++) {
      Checkpoint checkpoint = at(size);
      assertThat(TREE.root(size)).isEqualTo(checkpoint.root());
      for (int i = 0; i < size; i++) {
        int index = i;
        ByteString leaf = LEAVES.get(index);
        List<ByteString> proof = TREE.inclusionProof(index, size);
        assertThat(proof).isEqualTo(naivePath(index, LEAVES.subList(0, size)));
        checkpoint.verifyInclusion(leaf, index, proof);
        for (List<ByteString> bad : spoiled(proof)) {
          assertThatThrownBy(() -> checkpoint.verifyInclusion(leaf, index, bad))
              .isInstanceOf(GramshareException.class);
        }
        for (long wrong : new long[] {-1, index + 1L, size, index + 64L}) {
          assertThatThrownBy(() -> checkpoint.verifyInclusion(leaf, wrong, proof))
              .isInstanceOf(GramshareException.class);
        }
      }
    }
  }

  @Test
  void consistency() {
    for (int size = 1; size <= LEAVES.size(); size++) {
      Checkpoint later = at(size);
      for (int old = 1; old <= size; old++) {
        Checkpoint earlier = at(old);
        Checkpoint forked = new Checkpoint("a", old, Sha256.of());
        List<ByteString> proof = TREE.consistencyProof(old, size);
        assertThat(proof).isEqualTo(naiveSubproof(old, LEAVES.subList(0, size), true));
        later.verifyExtends(earlier, proof);
        for (List<ByteString> bad : spoiled(proof)) {
          assertThatThrownBy(() -> later.verifyExtends(earlier, bad))
              .isInstanceOf(GramshareException.class);
        }
        assertThatThrownBy(() -> later.verifyExtends(forked, proof)).hasMessageContaining("forked");
        if (old < size) {
          assertThatThrownBy(() -> earlier.verifyExtends(later, proof))
              .hasMessageContaining("rolled back");
        }
      }
    }
  }

  @Test
  void noProofOutOfRange() {
    assertThatThrownBy(() -> TREE.inclusionProof(5, 5))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> TREE.consistencyProof(0, 5))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> TREE.consistencyProof(6, 5))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }
}
