package org.gramshare.custodian.consortium;

import static org.gramshare.shared.Reason.BAD_OPTION;
import static org.gramshare.shared.Reason.BAD_ROSTER;
import static org.gramshare.shared.Reason.CALL_ANSWERED;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.node.Publisher;
import org.gramshare.custodian.publish.Progress;
import org.gramshare.shared.GramshareException;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;

/** Takes a member's table to its share. */
public final class Contributing {
  /** What came of it. */
  public enum Outcome {
    /** The share is stored, logged and written. */
    CONTRIBUTED,
    /** The node had answered before, so its table was not read, and the same share is written. */
    REPEATED,
    /** Nothing was stored or written. */
    DRY_RUN
  }

  private final Custodian custodian;
  private final CallRequest request;
  private final Progress progress;

  private Contributing(Custodian custodian, CallRequest request, Progress progress) {
    this.custodian = custodian;
    this.request = request;
    this.progress = progress;
  }

  /**
   * Reviews the table, logs the share, and only then writes it. Two shares under the same masks
   * could be subtracted, so a call gets one. If the process dies, run it again.
   *
   * @param out where to write the share. A dry run needs none
   * @throws GramshareException if the node is no member or has refused, the table is not as called
   *     for, or the policy keeps it out
   */
  public static Outcome run(
      Custodian custodian, CallRequest request, Optional<Path> out, Progress progress) {
    Stream.concat(out.stream(), request.site().report().stream())
        .forEach(file -> WholeFile.checkOutput(file, request.site().inputs()));
    Contributing contributing = new Contributing(custodian, request, progress);
    NodeCard listed = request.call().ownCard(custodian.card());
    if (request.isDryRun()) {
      return contributing.dryRun(listed);
    }
    Path file =
        out.orElseThrow(
            () -> BAD_OPTION.error("Name the share's file with --out, or add --dry-run."));
    return custodian
        .publisher()
        .inTurn(
            turn -> {
              Optional<ByteString> given = custodian.calls().share(request.call().call());
              WholeFile.write(
                  file, given.orElseGet(() -> contributing.contribute(listed, turn))::writeTo);
              return given.isPresent() ? Outcome.REPEATED : Outcome.CONTRIBUTED;
            });
  }

  private Outcome dryRun(NodeCard listed) {
    if (custodian.calls().share(request.call().call()).isPresent()) {
      throw CALL_ANSWERED.error(
          "This node has already contributed to call "
              + request.call().call().shortId()
              + ". Without --dry-run, it writes that same share again.");
    }
    Contribution contribution = review(listed, custodian.publisher().grounds());
    if (contribution.share().isEmpty()) {
      throw contribution.refusal();
    }
    return Outcome.DRY_RUN;
  }

  private ByteString contribute(NodeCard listed, Publisher.Turn turn) {
    Contribution contribution = review(listed, turn.grounds());
    if (contribution.share().isEmpty()) {
      turn.refuseContribution(
          request.site().dataset(), contribution.findings(), contribution.circumstances());
      throw contribution.refusal();
    }
    ByteString share =
        contribution.masked(custodian, listed).seal(request.call(), custodian.calls().signer());
    turn.contribute(contribution.table(), share);
    return share;
  }

  private Contribution review(NodeCard listed, Publisher.Grounds grounds) {
    if (!listed.chain().current().equals(custodian.card().chain().current())) {
      throw BAD_ROSTER
          .error(
              "The roster has a card of this node whose key is retired. Run 'gramshare-node refuse', and send the lead that refusal with the new card.")
          .with("node", listed.name());
    }
    custodian.grants().checkAnalyst(request.call().plan().plan());
    Contribution contribution =
        Contribution.of(custodian, request, request.site().newSpec(), grounds, progress);
    request.tell(contribution.review(), progress);
    return contribution;
  }
}
