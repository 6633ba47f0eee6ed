package org.gramshare.custodian.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.assertThatNoException;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.stream.IntStream;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.log.TreeHash;
import org.gramshare.shared.signing.Sha256;
import org.junit.jupiter.api.Test;

/** Only one proof verifies for each claim, and the verifier is tested against RFC 9162. */
class MerkleTreeTest {
  private static final List<ByteString> LEAVES =
      IntStream.range(0, 64).mapToObj(i -> ByteString.copyFromUtf8("entry " + i)).toList();
  private static final MerkleTree TREE =
      (level, index) -> naiveRoot(LEAVES.subList((int) index << level, ((int) index + 1) << level));

  /** The recursive definition of RFC 9162, section 2.1.1. */
  private static ByteString naiveRoot(List<ByteString> leaves) {
    if (leaves.size() == 1) {
      return TreeHash.leaf(leaves.get(0));
    }
    int left = Integer.highestOneBit(leaves.size() - 1);
    return TreeHash.node(
        naiveRoot(leaves.subList(0, left)), naiveRoot(leaves.subList(left, leaves.size())));
  }

  private static Checkpoint at(int size) {
    return new Checkpoint("a", size, naiveRoot(LEAVES.subList(0, size)));
  }

  @Test
  void theRootOfNoLeavesIsTheHashOfNothing() {
    assertThat(Sha256.hex(TREE.root(0)))
        .isEqualTo("e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855");
  }

  @Test
  void everyRootIsTheRfcs() {
    for (int size = 1; size <= LEAVES.size(); size++) {
      assertThat(TREE.root(size)).isEqualTo(at(size).root());
    }
  }

  @Test
  void everyProofVerifies() {
    for (int size = 1; size <= LEAVES.size(); size++) {
      Checkpoint log = at(size);
      for (int i = 0; i < size; i++) {
        int index = i;
        assertThatNoException()
            .isThrownBy(
                () -> {
                  log.verifyInclusion(
                      LEAVES.get(index), index, TREE.inclusionProof(index, log.size()));
                  log.verifyExtends(at(index + 1), TREE.consistencyProof(index + 1, log.size()));
                });
      }
    }
  }

  @Test
  void thereIsNoProofOutOfRange() {
    assertThatIndexOutOfBoundsException().isThrownBy(() -> TREE.inclusionProof(5, 5));
    assertThatIndexOutOfBoundsException().isThrownBy(() -> TREE.consistencyProof(0, 5));
    assertThatIndexOutOfBoundsException().isThrownBy(() -> TREE.consistencyProof(6, 5));
  }
}
