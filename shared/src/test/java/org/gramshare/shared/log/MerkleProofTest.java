package org.gramshare.shared.log;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.gramshare.shared.Reason.LOG_FORKED;
import static org.gramshare.shared.Reason.NOT_IN_LOG;
import static org.gramshare.shared.Refusals.assertRefused;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gramshare.shared.signing.Sha256;
import org.junit.jupiter.api.Test;

/** Every proof up to 33 leaves, made by the recursive definitions of RFC 9162, section 2.1. */
class MerkleProofTest {
  private static final List<ByteString> LEAVES =
      IntStream.range(0, 33).mapToObj(i -> ByteString.copyFromUtf8("entry " + i)).toList();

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
      spoiled.add(proof.subList(0, proof.size() - 1));
    }
    for (int i = 0; i < proof.size(); i++) {
      List<ByteString> altered = new ArrayList<>(proof);
      altered.set(i, Sha256.of());
      spoiled.add(altered);
    }
    return spoiled;
  }

  private static void forEachLeaf(BiConsumer<Integer, Integer> indexAndSize) {
    for (int size = 1; size <= LEAVES.size(); size++) {
      for (int index = 0; index < size; index++) {
        indexAndSize.accept(index, size);
      }
    }
  }

  private static List<ByteString> path(int index, int size) {
    return naivePath(index, LEAVES.subList(0, size));
  }

  private static List<ByteString> consistency(int oldSize, int size) {
    return naiveSubproof(oldSize, LEAVES.subList(0, size), true);
  }

  @Test
  void everyLeafIsProvedToBeInTheLog() {
    forEachLeaf(
        (index, size) ->
            assertThatNoException()
                .isThrownBy(
                    () -> at(size).verifyInclusion(LEAVES.get(index), index, path(index, size))));
  }

  @Test
  void anotherEntryIsNotInTheLog() {
    forEachLeaf(
        (index, size) ->
            assertRefused(
                NOT_IN_LOG,
                () -> at(size).verifyInclusion(ByteString.EMPTY, index, path(index, size))));
  }

  @Test
  void anEntryIsNotAtAnotherIndex() {
    forEachLeaf(
        (index, size) -> {
          for (long wrong :
              new long[] {-1, index - 1L, index + 1L, size, index + 64L, index - 64L}) {
            assertRefused(
                NOT_IN_LOG,
                () -> at(size).verifyInclusion(LEAVES.get(index), wrong, path(index, size)));
          }
        });
  }

  @Test
  void aSpoiledProofOfInclusionIsRefused() {
    forEachLeaf(
        (index, size) -> {
          for (List<ByteString> proof : spoiled(path(index, size))) {
            assertRefused(
                NOT_IN_LOG, () -> at(size).verifyInclusion(LEAVES.get(index), index, proof));
          }
        });
  }

  /** The hashes all match, so only the count of them can tell. */
  @Test
  void aProofForATreeOfAnotherHeightIsRefused() {
    assertRefused(
        NOT_IN_LOG,
        () -> new Checkpoint("a", 8, at(4).root()).verifyInclusion(LEAVES.get(0), 0, path(0, 4)));
    assertRefused(
        NOT_IN_LOG,
        () -> new Checkpoint("a", 1, at(2).root()).verifyInclusion(LEAVES.get(1), 0, path(1, 2)));
    assertRefused(
        LOG_FORKED,
        () -> new Checkpoint("a", 8, at(4).root()).verifyExtends(at(2), consistency(2, 4)));
  }

  @Test
  void aSiblingThatIsNoHashIsRefusedThoughTheRootFollows() {
    ByteString sibling = Sha256.of().substring(1);
    Checkpoint checkpoint = new Checkpoint("a", 2, TreeHash.node(at(1).root(), sibling));

    assertRefused(NOT_IN_LOG, () -> checkpoint.verifyInclusion(LEAVES.get(0), 0, List.of(sibling)));
  }

  @Test
  void aLogExtendsEachOfItsPrefixes() {
    forEachLeaf(
        (index, size) ->
            assertThatNoException()
                .isThrownBy(
                    () -> at(size).verifyExtends(at(index + 1), consistency(index + 1, size))));
  }

  @Test
  void aSpoiledProofOfConsistencyIsRefused() {
    forEachLeaf(
        (index, size) -> {
          for (List<ByteString> proof : spoiled(consistency(index + 1, size))) {
            assertRefused(LOG_FORKED, () -> at(size).verifyExtends(at(index + 1), proof));
          }
        });
  }

  @Test
  void aForkIsRefused() {
    forEachLeaf(
        (index, size) -> {
          List<ByteString> proof = consistency(index + 1, size);
          assertRefused(
              LOG_FORKED,
              () -> at(size).verifyExtends(new Checkpoint("a", index + 1, Sha256.of()), proof));
          assertRefused(
              LOG_FORKED,
              () -> new Checkpoint("a", size, Sha256.of()).verifyExtends(at(index + 1), proof));
        });
  }

  @Test
  void aLogThatWasRolledBackIsRefused() {
    assertRefused(LOG_FORKED, () -> at(3).verifyExtends(at(7), consistency(3, 7)));
    assertRefused(LOG_FORKED, () -> at(3).verifyExtends(at(7), List.of()));
  }

  @Test
  void aLongerLogNeedsAProof() {
    assertRefused(LOG_FORKED, () -> at(7).verifyExtends(at(3), List.of()));
    assertRefused(
        LOG_FORKED, () -> new Checkpoint("a", 7, at(4).root()).verifyExtends(at(4), List.of()));
  }

  @Test
  void aLogDoesNotExtendItselfByAProof() {
    assertRefused(
        LOG_FORKED,
        () -> at(3).verifyExtends(at(3), List.of(TreeHash.leaf(LEAVES.get(2)), at(2).root())));
  }

  @Test
  void nothingExtendsAnEmptyLog() {
    assertRefused(
        LOG_FORKED,
        () -> at(1).verifyExtends(new Checkpoint("a", 0, Sha256.of()), List.of(at(1).root())));
  }
}
