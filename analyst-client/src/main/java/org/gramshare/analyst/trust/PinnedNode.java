package org.gramshare.analyst.trust;

import static org.gramshare.shared.Reason.DISTRUSTED_KEY;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.KeyChain;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.Envelope;

/**
 * All that an analyst believes about one node.
 *
 * @param card the card that they pinned
 * @param chain its keys, and those that they have endorsed since
 * @param checkpoint the newest signed checkpoint seen, or empty
 * @param distrusted the fingerprints of keys that they no longer accept
 */
public record PinnedNode(
    NodeCard card,
    Optional<Address> address,
    KeyChain chain,
    String checkpoint,
    Set<String> distrusted) {

  /** A card taken at its word, with no history. */
  public static PinnedNode of(NodeCard card, Set<String> distrusted) {
    return new PinnedNode(card, Optional.empty(), card.chain(), "", distrusted);
  }

  /** The node's name. */
  public String name() {
    return card.name();
  }

  /**
   * This node, with the key changes that it presents.
   *
   * @throws GramshareException if they are not endorsed, or contradict those already seen
   */
  public PinnedNode following(List<Envelope> endorsements) {
    return new PinnedNode(card, address, chain.follow(endorsements), checkpoint, distrusted);
  }

  /** The keys to accept. One that is not on the card stands only while all that led to it stand. */
  public List<VerifyingKey> keys() {
    List<VerifyingKey> all = chain.keys();
    int pinned = card.chain().keys().size();
    List<VerifyingKey> accepted = new ArrayList<>();
    for (int i = 0; i < all.size() && (i < pinned || accepted.contains(all.get(i - 1))); i++) {
      if (!distrusted.contains(all.get(i).fingerprint())) {
        accepted.add(all.get(i));
      }
    }
    return accepted;
  }

  /**
   * Explains the refusal of a key that is the node's own, but not accepted.
   *
   * @throws GramshareException if it is distrusted, or only a distrusted key vouches for it
   */
  public void checkAccepted(String fingerprint) {
    if (distrusted.contains(fingerprint)) {
      throw DISTRUSTED_KEY
          .error(
              "It is signed by "
                  + fingerprint
                  + ", a key that you distrust. Ask the steward to publish again under a new key.")
          .with("key", fingerprint);
    }
    Predicate<VerifyingKey> same = key -> key.fingerprint().equals(fingerprint);
    if (chain.keys().stream().anyMatch(same) && keys().stream().noneMatch(same)) {
      throw DISTRUSTED_KEY
          .error(
              "Only a key that you distrust vouches for "
                  + name()
                  + "'s new key. Get its new card, and run 'gramshare trust'.")
          .with("node", name());
    }
  }

  /**
   * Opens a checkpoint that the node has just sent, which a retired key must not have signed.
   *
   * @throws GramshareException unless the key in use signed it, and is accepted
   */
  public Checkpoint openFresh(String note) {
    checkAccepted(chain.current().fingerprint());
    return Checkpoint.open(note, name(), List.of(chain.current()));
  }

  /**
   * The newest checkpoint seen.
   *
   * @throws GramshareException if its record was altered
   */
  public Optional<Checkpoint> remembered() {
    return checkpoint.isEmpty()
        ? Optional.empty()
        : Optional.of(Checkpoint.open(checkpoint, name(), chain.keys()));
  }

  /** This node, with a newer checkpoint. */
  public PinnedNode remembering(String note) {
    return new PinnedNode(card, address, chain, note, distrusted);
  }
}
