package org.gramshare.custodian.cli;

import java.nio.file.Path;
import org.gramshare.custodian.node.Custodian;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "backup",
    description =
        "Copies the home, private keys included, to a new folder. The node may be serving.",
    footer = "%nExample: gramshare-node backup --out backups/2027-01-31")
final class BackupCommand extends CustodianSubcommand {
  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "A new folder. It can be used as a home.")
  private Path folder;

  @Override
  void run(Custodian custodian) {
    out()
        .printf(
            "Backed up to %s, and verified its %,d log entries.%n",
            folder, custodian.keys().backUp(folder).size());
  }
}
