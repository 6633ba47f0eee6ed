package org.gramshare.custodian.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.gramshare.custodian.node.Custodian;
import org.gramshare.shared.cli.Launcher;
import org.gramshare.shared.file.WholeFile;
import org.gramshare.shared.log.Checkpoint;
import org.gramshare.shared.signing.Sha256;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "audit",
    mixinStandardHelpOptions = true,
    versionProvider = Launcher.Version.class,
    description = "Lists, verifies or checkpoints the audit log.",
    subcommands = {
      AuditListCommand.class,
      AuditCommand.Verify.class,
      AuditCommand.MakeCheckpoint.class
    })
final class AuditCommand {
  @Command(
      name = "verify",
      description = "Checks every entry, hash, signature and stored release.",
      footer = "%nExample: gramshare-node audit verify --checkpoint january.checkpoint")
  static final class Verify extends CustodianSubcommand {
    @Option(
        names = "--checkpoint",
        paramLabel = "FILE",
        description = "A checkpoint kept elsewhere, which the log must continue.")
    private List<Path> kept = new ArrayList<>();

    @Override
    void run(Custodian custodian) {
      Checkpoint now = custodian.audit().verify(kept);
      out()
          .printf(
              "The log of %s verifies: %,d entries, root %s%n",
              now.node(), now.size(), Sha256.hex(now.root()));
      kept.forEach(file -> out().println("It continues " + file));
    }
  }

  @Command(
      name = "checkpoint",
      description = "Prints a signed checkpoint, to keep where the node cannot change it.",
      footer = "%nExample: gramshare-node audit checkpoint --out january.checkpoint")
  static final class MakeCheckpoint extends CustodianSubcommand {
    @Option(names = "--out", paramLabel = "FILE", description = "Write it to this file.")
    private @Nullable Path file;

    @Override
    void run(Custodian custodian) {
      String note = custodian.audit().checkpoint();
      if (file == null) {
        out().print(note);
      } else {
        WholeFile.write(file, note);
      }
    }
  }
}
