package org.gramshare.analyst.verify;

import static org.gramshare.shared.Reason.DISTRUSTED_KEY;
import static org.gramshare.shared.Reason.WRONG_NODE;

import java.util.ArrayList;
import java.util.List;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.Internal;
import org.gramshare.shared.identity.NodeCard;

/**
 * Holds a consortium's members to what the analyst believes of them. The verifier has checked each
 * statement only against the card that the lead listed.
 */
@Internal
public final class Roster {
  private Roster() {}

  /**
   * Returns the members whose card is pinned, the lead apart. Any other kind of release has none.
   *
   * @throws GramshareException if a member signed with a distrusted key, or is not the node that is
   *     pinned under its name
   */
  public static List<String> check(Release release, TrustStore trust) {
    List<NodeCard> members =
        release.consortium().stream().flatMap(sum -> sum.call().roster().stream().skip(1)).toList();
    List<String> pinned = new ArrayList<>();
    for (NodeCard card : members) {
      String key = card.chain().current().fingerprint();
      if (trust.distrusted().contains(key)) {
        throw DISTRUSTED_KEY
            .error(
                "Its member %s signed with %s, a key that you distrust. Ask the lead for a new call."
                    .formatted(card.name(), key))
            .with("key", key)
            .with("node", card.name());
      }
      trust
          .find(card.name())
          .ifPresent(
              node -> {
                if (!node.chain().startsWith(card.chain())
                    && !card.chain().startsWith(node.chain())) {
                  throw WRONG_NODE
                      .error(
                          "The member that the roster calls %s is not the node that you pinned under that name. Ask its steward whether it contributed."
                              .formatted(card.name()))
                      .with("node", card.name());
                }
                node.following(card.chain().endorsements()).checkAccepted(key);
                pinned.add(card.name());
              });
    }
    return pinned;
  }
}
