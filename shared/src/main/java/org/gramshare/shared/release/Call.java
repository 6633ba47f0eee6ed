package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.BAD_ROSTER;
import static org.gramshare.shared.Reason.NEWER_FORMAT;

import com.google.protobuf.ByteString;
import com.google.protobuf.DiscardUnknownFieldsParser;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Nonces;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.CallMessage;
import org.gramshare.v1.Envelope;

/**
 * A consortium's roster and its plan's id, as the lead signed them. There is no other kind.
 * Immutable.
 */
public final class Call {
  /** With two, each would get the other's Gram matrix by subtracting its own. */
  public static final int FEWEST_SITES = 3;

  /** Every release holds each member's card and statement, and its header has a limit. */
  private static final int MOST_SITES = 1_000;

  private final Envelope signed;
  private final ByteString id;
  private final ByteString planId;
  private final List<NodeCard> roster;

  private Call(Envelope signed, ByteString planId, List<NodeCard> roster) {
    this.signed = signed;
    this.id = Sha256.of(signed.getPayload());
    this.planId = planId;
    this.roster = roster;
  }

  /**
   * Signs a new call. The lead's card is first on the roster.
   *
   * @throws GramshareException if no member would accept the roster
   */
  public static Call sign(SignedPlan plan, List<NodeCard> roster, Instant now, Signer lead) {
    CallMessage message =
        CallMessage.newBuilder()
            .setPlanId(plan.id())
            .addAllRoster(roster.stream().map(card -> card.toJson().toString()).toList())
            .setSignedAt(now.getEpochSecond())
            .setNonce(Nonces.fresh())
            .build();
    return open(Dsse.CALL.sign(message.toByteString(), lead), List.of(lead.verifyingKey()));
  }

  /**
   * Reads a call, but only if one of the keys signed it.
   *
   * @throws GramshareException if none did, or the roster is not one that hides its members
   */
  public static Call open(Envelope signed, List<VerifyingKey> keys) {
    CallMessage message =
        Dsse.CALL.open(signed, keys, DiscardUnknownFieldsParser.wrap(CallMessage.parser()));
    if (!message.toByteString().equals(signed.getPayload())) {
      throw NEWER_FORMAT.error(
          "The call asks for something that this Gramshare does not know. Upgrade it.");
    }
    if (message.getRosterCount() < FEWEST_SITES || message.getRosterCount() > MOST_SITES) {
      throw BAD_ROSTER.error(
          "The roster has %,d sites, the lead included, and needs from %d to %,d. Of two sites, each would get the other's Gram matrix from their sum."
              .formatted(message.getRosterCount(), FEWEST_SITES, MOST_SITES));
    }
    List<NodeCard> roster =
        message.getRosterList().stream()
            .map(card -> NodeCard.parse(card, "A card on the roster"))
            .toList();
    checkDistinct(roster);
    if (!roster.get(0).chain().current().fingerprint().equals(Dsse.CALL.signer(signed))) {
      throw BAD_ROSTER.error("The roster does not start with the lead that signed it.");
    }
    return new Call(signed, message.getPlanId(), roster);
  }

  /** One site under two names would make a roster look larger than it is. */
  private static void checkDistinct(List<NodeCard> roster) {
    Set<String> names = new HashSet<>();
    Map<ByteString, String> owners = new HashMap<>();
    for (NodeCard card : roster) {
      String name = card.name();
      if (!names.add(name)) {
        throw BAD_ROSTER
            .error(
                "The roster has %s twice. Give each member's card once; the lead's is added by itself."
                    .formatted(name))
            .with("node", name);
      }
      ByteString agreement =
          card.agreementKey()
              .orElseThrow(
                  () ->
                      BAD_ROSTER
                          .error(
                              "The card of %s has no agreement key. Ask its steward to run 'gramshare-node card', and to send it again. Its fingerprint will not change."
                                  .formatted(name))
                          .with("node", name));
      for (ByteString key :
          Stream.concat(
                  Stream.of(agreement, card.certificate()),
                  card.chain().keys().stream().map(VerifyingKey::bytes))
              .toList()) {
        String other = owners.put(key, name);
        if (other != null) {
          throw BAD_ROSTER
              .error(
                  "The roster has one key twice, as %s and as %s. Each member needs a home of its own."
                      .formatted(other, name))
              .with("node", name);
        }
      }
    }
  }

  /** The signed bytes. */
  public Envelope signed() {
    return signed;
  }

  /** The hash of what was signed. */
  public ByteString id() {
    return id;
  }

  /** Enough of the id for people to tell calls apart. */
  public String shortId() {
    return Sha256.hex(id).substring(0, 12);
  }

  /** The id of the plan that it asks for. */
  public ByteString planId() {
    return planId;
  }

  /** The members' cards, the lead's first. */
  public List<NodeCard> roster() {
    return roster;
  }

  /** The lead's card. */
  public NodeCard lead() {
    return roster.get(0);
  }

  /** The card of the member with this name, if there is one. */
  public Optional<NodeCard> member(String name) {
    return roster.stream().filter(card -> card.name().equals(name)).findFirst();
  }
}
