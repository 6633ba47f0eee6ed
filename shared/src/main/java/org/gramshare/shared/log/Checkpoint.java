package org.gramshare.shared.log;

import static org.gramshare.shared.Reason.LOG_FORKED;
import static org.gramshare.shared.Reason.MALFORMED_RELEASE;
import static org.gramshare.shared.Reason.NOT_IN_LOG;

import com.google.protobuf.ByteString;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.SignedNote;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;

/**
 * A node's log at one size. Its signed form is a C2SP tlog-checkpoint.
 *
 * @param node whose log it is
 * @param size the number of entries, at least 1
 * @param root the Merkle root
 */
public record Checkpoint(String node, long size, ByteString root) {
  private static final int HASH_BYTES = 32;
  private static final Pattern TEXT =
      Pattern.compile("gramshare/(\\S+)\n([1-9][0-9]{0,17})\n([A-Za-z0-9+/]{43}=)\n");

  /**
   * Reads a signed checkpoint, but only if one of the node's keys signed it.
   *
   * @throws GramshareException if none did, or the text is no checkpoint of that node
   */
  public static Checkpoint open(String note, String node, List<VerifyingKey> keys) {
    Matcher text = TEXT.matcher(SignedNote.open(note, origin(node), keys));
    if (!text.matches() || !text.group(1).equals(node)) {
      throw MALFORMED_RELEASE.error(
          "The checkpoint is malformed, or is not of " + node + "'s log.");
    }
    return new Checkpoint(
        node,
        Long.parseLong(text.group(2)),
        ByteString.copyFrom(Base64.getDecoder().decode(text.group(3))));
  }

  /** The signed form. */
  public String sign(Signer key) {
    String hash = Base64.getEncoder().encodeToString(root.toByteArray());
    return SignedNote.sign(origin(node) + "\n" + size + "\n" + hash + "\n", origin(node), key);
  }

  /**
   * Returns only if the entry is at that index of this log (RFC 9162, 2.1.3.2).
   *
   * @throws GramshareException if the proof does not show it
   */
  public void verifyInclusion(ByteString entry, long index, List<ByteString> proof) {
    ByteString leaf = TreeHash.leaf(entry);
    if (index < 0
        || index >= size
        || climb(index, size - 1, leaf, proof)
            .filter(roots -> roots.whole().equals(root))
            .isEmpty()) {
      throw NOT_IN_LOG
          .error("Entry " + index + " is not in the log that " + node + " signed.")
          .with("node", node);
    }
  }

  /**
   * Returns only if this log starts with the earlier one (RFC 9162, 2.1.4.2).
   *
   * @throws GramshareException if the proof does not show it, as after a rollback or a fork
   */
  public void verifyExtends(Checkpoint earlier, List<ByteString> proof) {
    if (!extendsBy(earlier, proof)) {
      throw LOG_FORKED
          .error(
              "The log of %s at %d entries does not continue the one it signed at %d: it was rolled back or forked."
                  .formatted(node, size, earlier.size))
          .with("node", node);
    }
  }

  private boolean extendsBy(Checkpoint earlier, List<ByteString> proof) {
    if (earlier.size >= size || earlier.size < 1 || proof.isEmpty()) {
      return equals(earlier) && proof.isEmpty();
    }
    int level = Long.numberOfTrailingZeros(earlier.size);
    boolean complete = Long.bitCount(earlier.size) == 1;
    ByteString start = complete ? earlier.root : proof.get(0);
    List<ByteString> path = complete ? proof : proof.subList(1, proof.size());
    return climb((earlier.size - 1) >> level, (size - 1) >> level, start, path)
        .equals(Optional.of(new Roots(earlier.root, root)));
  }

  /** The root of the leaves up to the end of the starting node, and that of the whole tree. */
  private record Roots(ByteString prefix, ByteString whole) {}

  /** Hashes from a node up to the root. Empty if the path is too short or too long. */
  private static Optional<Roots> climb(
      long position, long last, ByteString start, List<ByteString> path) {
    ByteString prefix = start;
    ByteString whole = start;
    for (ByteString sibling : path) {
      if (last == 0 || sibling.size() != HASH_BYTES) {
        return Optional.empty();
      }
      if ((position & 1) == 1 || position == last) {
        prefix = TreeHash.node(sibling, prefix);
        whole = TreeHash.node(sibling, whole);
        int unpaired = Long.numberOfTrailingZeros(position);
        position >>= unpaired;
        last >>= unpaired;
      } else {
        whole = TreeHash.node(whole, sibling);
      }
      position >>= 1;
      last >>= 1;
    }
    return last == 0 ? Optional.of(new Roots(prefix, whole)) : Optional.empty();
  }

  private static String origin(String node) {
    return "gramshare/" + node;
  }
}
