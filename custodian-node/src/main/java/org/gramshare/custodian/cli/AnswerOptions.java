package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.gramshare.custodian.consortium.CallFile;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.identity.NodeCard;
import picocli.CommandLine.Option;

/** The options that say which call a member answers. */
final class AnswerOptions {
  @Option(
      names = "--call",
      required = true,
      paramLabel = "F.call",
      description = "The lead's call.")
  private Path call;

  @Option(
      names = "--lead",
      required = true,
      paramLabel = "CARD",
      description = "The lead's card.json. Confirm its fingerprint by another route.")
  private Path lead;

  /** Reads the call, once it is sure that no output would replace it or the card. */
  CallFile read(Stream<Path> outputs) {
    outputs.forEach(file -> WholeFile.checkOutput(file, List.of(call.toString(), lead.toString())));
    return CallFile.read(call, NodeCard.read(lead));
  }
}
