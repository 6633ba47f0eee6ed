package org.gramshare.shared.release;

import static org.gramshare.shared.Reason.BAD_SIGNATURE;

import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Signer;
import org.gramshare.shared.signing.VerifyingKey;
import org.gramshare.v1.AnswerMessage;
import org.gramshare.v1.Envelope;

/**
 * A member's signed word that it contributed to a call.
 *
 * @param member its card, as the roster has it
 * @param policy its privacy policy at the time, by rule
 */
public record Statement(
    NodeCard member, Instant signedAt, Map<String, String> policy, Envelope signed) {
  /** Signs that a node contributes to a call. */
  public static Envelope sign(
      Call call, String node, Map<String, String> policy, Instant now, Signer key) {
    AnswerMessage.Builder message =
        AnswerMessage.newBuilder()
            .setNode(node)
            .setCallId(call.id())
            .setSignedAt(now.getEpochSecond());
    policy.forEach((rule, limit) -> message.addPolicyBuilder().setRule(rule).setLimit(limit));
    return Dsse.STATEMENT.sign(message.build().toByteString(), key);
  }

  /**
   * Reads a statement, but only if one of the member's keys signed it for this call.
   *
   * @throws GramshareException if none did
   */
  public static Statement open(
      Envelope signed, Call call, NodeCard member, List<VerifyingKey> keys) {
    AnswerMessage message = Dsse.STATEMENT.open(signed, keys, AnswerMessage.parser());
    if (!message.getNode().equals(member.name())
        || !message.getCallId().equals(call.id())
        || message.getSignedAt() < 0
        || message.getSignedAt() > Instant.MAX.getEpochSecond()) {
      throw BAD_SIGNATURE
          .error("The statement of " + member.name() + " is for something else.")
          .with("node", member.name());
    }
    Map<String, String> policy = new LinkedHashMap<>();
    message.getPolicyList().forEach(limit -> policy.put(limit.getRule(), limit.getLimit()));
    return new Statement(
        member,
        Instant.ofEpochSecond(message.getSignedAt()),
        Collections.unmodifiableMap(policy),
        signed);
  }
}
