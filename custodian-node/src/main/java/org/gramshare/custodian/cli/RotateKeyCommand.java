package org.gramshare.custodian.cli;

import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.VerifyingKey;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "rotate-key",
    description =
        "Replaces the signing key. The old key endorses the new one, so analysts follow by themselves.",
    footer = "%nExample: gramshare-node rotate-key")
final class RotateKeyCommand extends CustodianSubcommand {
  @Option(
      names = "--transport",
      description =
          "Replace the TLS key too. Then restart the node, and send analysts the new card.")
  private boolean transport;

  @Option(
      names = "--passphrase",
      description = "Protect the new keys with a passphrase, if the old ones had none.")
  private boolean protect;

  @Override
  void run(Custodian custodian) {
    VerifyingKey retired = custodian.card().chain().current();
    NodeCard card = custodian.keys().rotate(transport, protect);
    out().println("Retired signing key: " + retired.fingerprint());
    out().println("New signing key:     " + card.chain().current().fingerprint());
    out().println("Card's fingerprint:  " + card.fingerprint());
    if (transport) {
      out().println("Restart the node, and send analysts the new card.json.");
    }
  }
}
