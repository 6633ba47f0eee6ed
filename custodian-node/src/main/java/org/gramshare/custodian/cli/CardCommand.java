package org.gramshare.custodian.cli;

import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.shared.identity.NodeCard;
import picocli.CommandLine.Command;

@Command(
    name = "card",
    description =
        "Shows the card to send to a consortium's lead. An older home first gains an agreement key, and keeps its fingerprint.",
    footer = "%nExample: gramshare-node card")
final class CardCommand extends CustodianSubcommand {
  @Override
  void run(Custodian custodian) {
    NodeCard card = custodian.keys().cardForConsortia();
    out().println("Send the lead " + new NodeHome(home).card());
    out().println("Fingerprint: " + card.fingerprint());
  }
}
