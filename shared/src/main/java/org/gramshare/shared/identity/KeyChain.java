package org.gramshare.shared.identity;

import static org.gramshare.shared.Reason.BAD_KEY_CHAIN;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.Endorsement;
import org.gramshare.v1.Envelope;

/** A node's signing keys, oldest first, each one endorsed by the one before it. Immutable. */
public final class KeyChain {
  private final String node;
  private final List<VerifyingKey> keys;
  private final List<Envelope> endorsements;

  /**
   * Checks every link from the first key on.
   *
   * @throws GramshareException if a link is not signed by the key before it, or is for another node
   */
  public KeyChain(String node, VerifyingKey first, List<Envelope> endorsements) {
    List<VerifyingKey> chain = new ArrayList<>(List.of(first));
    for (Envelope envelope : endorsements) {
      Endorsement link =
          Dsse.ENDORSEMENT.open(
              envelope, List.of(chain.get(chain.size() - 1)), Endorsement.parser());
      if (!link.getNode().equals(node)) {
        throw BAD_KEY_CHAIN.error("A key endorsement is for another node than " + node + ".");
      }
      chain.add(new VerifyingKey(link.getNextKey()));
    }
    this.node = node;
    this.keys = List.copyOf(chain);
    this.endorsements = List.copyOf(endorsements);
  }

  /** The keys, oldest first. */
  public List<VerifyingKey> keys() {
    return keys;
  }

  /** The key in use. */
  public VerifyingKey current() {
    return keys.get(keys.size() - 1);
  }

  /** The signed links, oldest first. */
  public List<Envelope> endorsements() {
    return endorsements;
  }

  /**
   * This chain with one more key, which goes with the given certificate.
   *
   * @throws GramshareException if {@code current} is not the key in use
   */
  public KeyChain endorse(Signer current, VerifyingKey next, ByteString certificate) {
    Endorsement link =
        Endorsement.newBuilder()
            .setNode(node)
            .setNextKey(next.bytes())
            .setCertificateSha256(Sha256.of(certificate))
            .build();
    List<Envelope> longer = new ArrayList<>(endorsements);
    longer.add(Dsse.ENDORSEMENT.sign(link.toByteString(), current));
    return new KeyChain(node, keys.get(0), longer);
  }

  /** Whether the last link names this certificate. */
  public boolean endorses(ByteString certificate) {
    return !endorsements.isEmpty()
        && Dsse.ENDORSEMENT
            .open(endorsements.get(endorsements.size() - 1), keys, Endorsement.parser())
            .getCertificateSha256()
            .equals(Sha256.of(certificate));
  }

  /** Whether this chain is the other, or the other with more keys. */
  public boolean startsWith(KeyChain other) {
    return keys.size() >= other.keys.size()
        && keys.subList(0, other.keys.size()).equals(other.keys);
  }

  /**
   * The longer of this chain and the one that a node presents.
   *
   * @throws GramshareException if a presented link is not valid, or a retired key has endorsed a
   *     second successor
   */
  public KeyChain follow(List<Envelope> presented) {
    KeyChain other = new KeyChain(node, keys.get(0), presented);
    if (startsWith(other)) {
      return this;
    }
    if (other.startsWith(this)) {
      return other;
    }
    throw BAD_KEY_CHAIN.error(
        "A retired key of " + node + " has endorsed two different successors.");
  }
}
