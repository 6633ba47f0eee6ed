package org.gramshare.custodian.cli;

import org.gramshare.custodian.node.Custodian;
import org.gramshare.custodian.store.NodeHome;
import org.gramshare.shared.identity.NodeCard;
import org.gramshare.shared.signing.Passphrase;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "init",
    description = "Makes the node's home: keys, policy.yaml, and the public card.json.",
    footer = "%nExample: gramshare-node init --name site-a")
final class InitCommand extends NodeSubcommand {
  @Option(
      names = "--name",
      required = true,
      paramLabel = "NAME",
      description = "What analysts call this node.")
  private String name;

  @Option(
      names = "--passphrase",
      description =
          "Protect the keys with a passphrase, from GRAMSHARE_NODE_PASSPHRASE or the terminal.")
  private boolean protect;

  @Override
  public void run() {
    Passphrase passphrase = Passphrase.fromEnvironment(NodeHome.PASSPHRASE_VARIABLE);
    NodeCard card = Custodian.init(home, name, protect ? passphrase.required() : passphrase);
    out().println("Node " + card.name() + " is ready. Send analysts " + new NodeHome(home).card());
    out().println("Fingerprint: " + card.fingerprint());
    new NodeHome(home).networkWarning().ifPresent(this::warn);
  }
}
