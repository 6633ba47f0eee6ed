package org.gramshare.custodian.cli;

import java.nio.file.Path;
import org.gramshare.shared.cli.Subcommand;
import picocli.CommandLine.Option;

/** A subcommand of {@code gramshare-node}. */
abstract class NodeSubcommand extends Subcommand {
  @Option(
      names = "--home",
      paramLabel = "DIR",
      order = 100,
      defaultValue = "${env:GRAMSHARE_NODE_HOME:-${sys:user.home}/.gramshare-node}",
      description = "The node's home (default: GRAMSHARE_NODE_HOME, or ~/.gramshare-node).")
  Path home;
}
