package org.gramshare.custodian.cli;

import static org.gramshare.shared.Reason.WOULD_OVERWRITE;

import java.nio.file.Files;
import java.nio.file.Path;
import org.gramshare.custodian.table.Inspection;
import org.gramshare.shared.file.WholeFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "inspect",
    description = "Reads a table, and prints a spec to edit. Its comments say what was read.",
    footer = "%nExample: gramshare-node inspect icu.xlsx --out icu.yaml")
final class InspectCommand extends NodeSubcommand {
  @Mixin private SourceOptions source;

  @Option(names = "--out", paramLabel = "FILE", description = "Write the spec to this new file.")
  private @Nullable Path file;

  @Override
  public void run() {
    if (file != null && Files.exists(file)) {
      throw WOULD_OVERWRITE
          .error(file + " exists, and may hold your edits. Choose another --out.")
          .with("file", file);
    }
    String yaml =
        Inspection.propose(source.location, source.spec(), SourceOptions.counting(this::progress));
    progress("");
    if (file == null) {
      out().print(yaml);
    } else {
      WholeFile.writePrivate(file, yaml);
      out()
          .println(
              "Wrote " + file + ". Edit it, then run 'publish --spec " + file + " --dry-run'.");
    }
  }
}
