package org.gramshare.custodian.consortium;

import static org.gramshare.shared.Reason.FOREIGN_SHARE;
import static org.gramshare.shared.Reason.MISSING_SHARE;
import static org.gramshare.shared.Reason.REPEATED_SHARE;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.release.Call;
import org.gramshare.shared.signing.Sha256;
import org.gramshare.v1.ShareFileMessage;

/** Matches the files that the lead was given to the roster, before any is opened. */
final class ShareFiles {
  private ShareFiles() {}

  /**
   * Each member's file, by its name.
   *
   * @throws GramshareException if one is missing, repeated, or for another call
   */
  static Map<String, Path> of(Call call, List<Path> files) {
    Set<String> members =
        call.roster().stream()
            .skip(1)
            .map(NodeCard::name)
            .collect(Collectors.toCollection(LinkedHashSet::new));
    Map<String, Path> byMember = new HashMap<>();
    for (Path file : files) {
      ShareFileMessage message = CallFormat.SHARE.read(file, ShareFileMessage.parser());
      String node = message.getNode();
      if (!message.hasSealed()) {
        throw CallFormat.SHARE.altered(file);
      }
      if (!message.getCallId().equals(call.id())) {
        throw FOREIGN_SHARE
            .error(
                "%s answers call %.12s, and this is call %s. Ask %.64s for its share of this one."
                    .formatted(file, Sha256.hex(message.getCallId()), call.shortId(), node))
            .with("file", file);
      }
      if (!members.contains(node)) {
        throw FOREIGN_SHARE
            .error(
                "%s says that it is from '%.64s', which is not a member of call %s."
                    .formatted(file, node, call.shortId()))
            .with("file", file);
      }
      Path other = byMember.put(node, file);
      if (other != null) {
        throw REPEATED_SHARE
            .error(
                "The share of %s is given twice, as %s and as %s. Give it once."
                    .formatted(node, other, file))
            .with("node", node)
            .with("file", file);
      }
    }
    members.removeAll(byMember.keySet());
    if (!members.isEmpty()) {
      throw MISSING_SHARE
          .error(
              ("There is no share from %s, and the masks cancel only with every one. A member that will not contribute runs 'gramshare-node refuse'."
                      + " Then call again without it, and give its refusal with --refusal.")
                  .formatted(String.join(", ", members)))
          .with("nodes", members);
    }
    return byMember;
  }
}
