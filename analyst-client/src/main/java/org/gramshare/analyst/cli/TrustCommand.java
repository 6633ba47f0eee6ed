package org.gramshare.analyst.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.gramshare.analyst.Analyst;
import org.gramshare.analyst.trust.Address;
import org.gramshare.analyst.trust.PinnedNode;
import org.gramshare.analyst.trust.TrustStore;
import org.gramshare.shared.identity.NodeCard;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "trust",
    description = "Pins a node's card.",
    footer = "%nExample: gramshare trust site-a.json --address node.example.org:7443")
final class TrustCommand extends HomeSubcommand {
  @Parameters(paramLabel = "CARD", description = "The node's card.json.")
  private Path card;

  @Option(
      names = "--address",
      paramLabel = "HOST:PORT",
      description = "Where it serves. Files need none.")
  private @Nullable String address;

  @Option(
      names = "--replace",
      description = "Replace a pinned card that does not endorse this one.")
  private boolean replace;

  @Option(
      names = "--forget-log",
      description = "Accept the node's log afresh, after its steward restored a backup.")
  private boolean forgetLog;

  @Override
  void run(Analyst analyst) {
    PinnedNode node =
        new TrustStore(home)
            .pin(
                NodeCard.read(card),
                Optional.ofNullable(address).map(Address::parse),
                replace,
                forgetLog);
    answer(unused -> Answer.texts("node", node.name(), "fingerprint", node.card().fingerprint()));
    out()
        .println(
            "Pinned " + node.name() + node.address().map(where -> " at " + where).orElse("") + ".");
    out().println("Check this fingerprint with its steward: " + node.card().fingerprint());
  }
}
