package org.gramshare.custodian.consortium;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.signing.Dsse;
import org.gramshare.shared.signing.Signer;
import org.gramshare.v1.AnswerMessage;
import org.gramshare.v1.RefusalFileMessage;

/**
 * A member's signed word that it has not contributed to a call, and never will. Its masks then
 * never cancel, so that sum stays closed, and the others may answer another call.
 *
 * @param member its card when it refused
 */
record Refusal(NodeCard member, ByteString callId, RefusalFileMessage message) {
  static RefusalFileMessage sign(Call call, NodeCard own, Instant when, Signer key) {
    AnswerMessage answer =
        AnswerMessage.newBuilder()
            .setNode(own.name())
            .setCallId(call.id())
            .setSignedAt(when.getEpochSecond())
            .build();
    return RefusalFileMessage.newBuilder()
        .setCard(own.toJson().toString())
        .setRefusal(Dsse.REFUSAL.sign(answer.toByteString(), key))
        .build();
  }

  static Refusal read(Path file) {
    return open(CallFormat.REFUSAL.read(file, RefusalFileMessage.parser()), file);
  }

  static Refusal open(RefusalFileMessage message, Path file) {
    try {
      NodeCard member = NodeCard.parse(message.getCard(), "Its card");
      AnswerMessage answer =
          Dsse.REFUSAL.open(
              message.getRefusal(), List.of(member.chain().current()), AnswerMessage.parser());
      if (answer.getNode().equals(member.name())) {
        return new Refusal(member, answer.getCallId(), message);
      }
    } catch (GramshareException e) {
      throw CallFormat.REFUSAL.altered(file).because(e);
    }
    throw CallFormat.REFUSAL.altered(file);
  }

  /** The lead's refusal would prove nothing, since it can open a sum without sending a share. */
  boolean voids(Call earlier) {
    return earlier.id().equals(callId)
        && !earlier.lead().name().equals(member.name())
        && earlier.member(member.name()).filter(member::continues).isPresent();
  }
}
